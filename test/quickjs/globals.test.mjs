import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { createDevice, simulate } from "../../dist/esm/targets/quickjs/index.mjs";
import { bootBangle, hasBangleEmulator } from "../support/bangle-emulator.mjs";
import { inScratchFolder, ROOT, runCli } from "../support/environment.mjs";
import { failuresOf, outputOf, textOf } from "./support.mjs";

const onWatch = (program, options) => createDevice({ program, board: "bangle2", ...options });

describe("a call's result", () => {
  /** As the firmware of a Bangle.js 2 gives them. */
  const RESULTS = [
    ['atob("YQ") + btoa([1, 2]) + btoa("abcd") + atob("Y Q=\\n=")', "aAQI=YWJjZA==a"],
    ['btoa(E.toString(1, "a", [2, 3], { data: 1, count: 2 }))', "AWECAwEB"],
    [
      'E.toString(require("heatshrink").decompress(atob("tFltlst8gAqA")))',
      "hello hello hello hello",
    ],
    ['btoa(require("heatshrink").compress("hello hello hello hello"))', "tFltlst8gAqA"],
    ["[E.sum([1, 2]), E.variance([1, 2, 4], 2), E.convolve([1, 2, 3], [1, 2], 1)]", [3, 5, 10]],
    ["[E.clip(5, 1, 2), E.reverseByte(3), E.CRC32('a')]", [2, 192, 3904355907]],
    [
      "[0, 1, 16].map((format) => E.HSBtoRGB(0.3, 0.5, 0.7, format))",
      [5878379, [107, 178, 89], 28043],
    ],
    ['E.toJS({ a: 1, "b c": [1, "x"], d: undefined })', '{a:1,"b c":[1,"x"]}'],
    [
      "(a = [1, 2, 3, 4], b = [0, 0, 0, 0], E.FFT(a, b), a.concat(b).map((v) => Math.round(v * 10) + 99))",
      [124, 94, 94, 94, 99, 104, 99, 94],
    ],
    [
      "(a = new Uint8Array(4), E.mapInPlace(new Uint8Array([27]), a, [5, 6, 7, 8], 2), a.join())",
      "5,6,7,8",
    ],
    [
      "(E.setTimeZone(2), a = new Date(0), [a.toString(), a + 1, a.getHours(), a.getTimezoneOffset(), a.toLocalISOString()])",
      ["Thu Jan 1 1970 02:00:00 GMT+0200", 1, 2, -120, "1970-01-01T02:00:00.000+0200"],
    ],
    [
      "[new Date('2020-03-04T05:06:07').getTime(), new Date(2020, 1, 1).getTime(), typeof Date()]",
      [1583291167000, 1580508000000, "object"],
    ],
    [
      "(l = require('locale'), a = new Date(1e12), [l.dow(a, 1), l.month(a), l.date(a), l.date(a, 1), l.time(a)])",
      ["Sun", "September", "Sep 9 2001", "09/09/2001", " 3:46.40"],
    ],
    [
      "[l.number(1234.567), l.distance(50), l.distance(5123, 2), l.speed(10), l.temp(20.4)]",
      ["1,234.57", "50m", "5.12km", "6.2mph", "20'C"],
    ],
    [
      '["6x8:2", "12x20", "Vector20", "6x8:2x3"].map((font) => [g.setFont(font).getFont(), g.getFontHeight(), g.stringWidth("0123456789")])',
      [
        ["6x8:2", 16, 120],
        ["Custom", 20, 108],
        ["Vector:20", 20, 120],
        ["6x8:2x3", 24, 120],
      ],
    ],
    [
      'g.setFont("6x8").wrapString("hello big world\\nagain abcdefgh", 40)',
      ["hello", "big", "world", "again", "abcdef", "gh"],
    ],
    [
      '[g.toColor("#f80"), g.toColor(1, 0, 0), g.setColor(-1).getColor(), g.theme.bg2]',
      [64576, 63488, 65535, 49151],
    ],
    [
      'g.imageMetrics("\\x02\\x03\\x81\\0abc")',
      { width: 2, height: 3, bpp: 1, transparent: true, frames: 3 },
    ],
    ["g.transformVertices([1, 2], { x: 3, scale: 2 })", [5, 4]],
    [
      "[Bangle.appRect.h, (Bangle.loadWidgets(), WIDGETS.a = { area: 'tl', width: 9 }, Bangle.appRect)]",
      [176, { x: 0, y: 24, w: 176, h: 152, x2: 175, y2: 175 }],
    ],
    ["Math.round(Bangle.project({ lat: 50, lon: 5 }).y)", 6446276],
    [
      "[BTN + '', VIBRATE | 0, process.env.BOARD, process.env.HWVERSION]",
      ["D17", 19, "BANGLEJS2", 2],
    ],
    [
      '(a = require("Storage"), a.write("j", "{a:1,b:[\\"c:\\"]}"), a.readJSON("j"))',
      { a: 1, b: ["c:"] },
    ],
    ['(a = {}, b = 0, a.on("x", (n) => (b += n)), a.emit("x", 2), b)', 0],
    ["b", 2],
    ["(Bangle.appRect = 1, delete Bangle.appRect, delete Bangle.appRect, Bangle.appRect.w)", 176],
    ["(a = new Uint8Array(3), a.set([1, 2, 3], 1), a.join())", "0,1,2"],
  ];
  const THROWS = [
    'g.setFont("bad")',
    'g.setColor("red")',
    "g.drawImage(undefined, 0, 0)",
    "clearWatch(55)",
    "clearTimeout(undefined)",
    'Bangle.setUI("bad")',
    'Bangle.setLCDMode("doublebuffered")',
    "Graphics.createArrayBuffer(8, 8, 3)",
  ];
  function expectResults(device) {
    for (const [code, result] of RESULTS) expect(device.evaluate(code), code).toEqual(result);
    for (const code of THROWS) expect(() => device.evaluate(code), code).toThrow("Error");
  }

  it("is the firmware's", async () => expectResults(await onWatch("")));
  it.skipIf(!hasBangleEmulator)("is so on the emulator", async () =>
    expectResults(await bootBangle()),
  );
});

describe("the screen", () => {
  it("keeps the text that is on it, and all that was drawn", async () => {
    const program = `var n = 0; g.drawString("gone", 9, 9).clear().drawString("below", 10, 100);
      setInterval(function () { g.clearRect(0, 0, 175, 50).drawString(++n, 10, 10); }, 1000);`;
    expect(await simulate({ program, board: "bangle2", durationMs: 2000 })).toMatchObject({
      screen: ["2", "below"],
      drawn: ["gone", "below", "1", "2"],
    });
  });

  it("has menus and prompts that a test picks from", async () => {
    const watch = await onWatch(`var rate = 5;
      E.showMenu({ "": { title: "Log" },
        Rate: { value: rate, min: 1, max: 9, format: (v) => v + " Hz", onchange: (v) => (rate = v) },
        Erase: () => E.showPrompt("Sure?").then((yes) => E.showMessage(yes ? "Erased" : "Kept")) });`);
    watch.choose("Rate", 8);
    expect([watch.screen, watch.evaluate("rate")]).toEqual([["Log", "Rate: 8 Hz", "Erase"], 8]);
    expect(() => watch.choose("Rate", 10)).toThrow("from 1 to 9");
    expect(() => watch.choose("Quit")).toThrow("the choices are Rate, Erase");
    watch.choose("Erase");
    expect(watch.screen).toEqual(["Sure?", "Yes", "No"]);
    watch.choose("Yes");
    expect(watch.screen).toEqual(["Erased"]);
  });

  it("gives setUI the button, touches and swipes, until it is removed", async () => {
    const watch = await onWatch(
      'Bangle.setUI({ mode: "updown", remove: () => print("off") }, print);',
    );
    watch.swipe("down");
    watch.touch();
    watch.evaluate("Bangle.setUI()");
    watch.press();
    expect(watch.output).toEqual(["1", "", "off"]);
  });

  it("draws widgets and a Layout", async () => {
    const widget =
      'WIDGETS.w = { area: "tr", width: 20, draw() { g.drawString("at " + this.x, this.x, 0); } };';
    const program = `Bangle.loadWidgets(); Bangle.drawWidgets();
      var layout = new (require("Layout"))({ type: "v", c: [{ type: "txt", font: "20%", id: "t", label: "a" },
        { type: "btn", label: "Go", cb() { layout.t.label = "b"; layout.render(); } }] }); layout.render();`;
    const watch = await onWatch(program, { storage: { "w.wid.js": widget } });
    watch.choose("Go");
    expect(watch.screen).toEqual(["at 156", "b", "Go"]);
    expect((await onWatch(widget)).screen).toEqual(["at 156"]);
  });
});

describe("a Puck.js", () => {
  it("has a button, LEDs and pins", async () => {
    const puck = await createDevice({
      program: `setWatch(function (e) { LED1.toggle(); print(Math.round(1000 * (e.time - e.lastTime)), analogRead(D28)); },
        BTN, { edge: "falling", repeat: true }); digitalPulse(LED2, 1, [5, 5, 5]);`,
    });
    puck.setPin("D28", 0.25);
    puck.press("BTN", 700);
    expect([puck.output, puck.pin("LED1")]).toEqual([["700 0.25"], 1]);
    expect(puck.report().pins.LED2).toEqual({ value: 0, changes: 4 });
    expect(() => puck.press("BTN2")).toThrow("no pin BTN2");
  });

  it("advertises, and has services", async () => {
    const puck = await createDevice({
      battery: 80,
      program: `NRF.setAdvertising({ 0x180f: [E.getBattery()] }, { name: "p" });
        NRF.setServices({ 0xbcde: { 0xabcd: { value: "a", notify: true, onWrite(e) {
          NRF.updateServices({ 0xbcde: { 0xabcd: { value: E.toString(e.data, "!"), notify: true } } }); } } } });
        NRF.on("connect", () => print(NRF.getSecurityStatus().connected));`,
    });
    puck.setConnected(true);
    puck.writeCharacteristic(0xabcd, "hi");
    expect([puck.output, puck.packets.map(textOf)]).toEqual([["true"], ["hi!"]]);
    expect(puck.report().bluetooth).toEqual({
      advertisements: [{ elapsedMs: 0, name: "p", services: { "0x180f": [80] } }],
      services: { "0xbcde": { "0xabcd": [104, 105, 33] } },
    });
    expect(() => puck.evaluate("NRF.setAdvertising({ 1: new Uint8Array(25) })")).toThrow(
      "DATA_SIZE",
    );
  });
});

describe("a sensor's columns", () => {
  const feedsOf = async (header, feeds) => {
    const csv = `${header}\n${header.replace(/[^,]+/g, "1.5")}\n`;
    return (await simulate({ program: "", sensor: { csv, feeds } })).feeds;
  };

  it.each([
    ["time,x,accuracy,z", { "accel.x": "x", "accel.z": "z" }],
    ["time,foo,accuracy,max", {}],
    [
      "gyro_x,x,accX,Accel Y (g),az,mag_z",
      {
        "gyro.x": "gyro_x",
        "accel.x": "accX",
        "accel.y": "Accel Y (g)",
        "accel.z": "az",
        "mag.z": "mag_z",
      },
    ],
    [
      "attempt,latency,Heart rate,gps_lat,temp_c",
      { "hrm.bpm": "Heart rate", "gps.lat": "gps_lat", "temperature.celsius": "temp_c" },
    ],
    ["time,a,b", { "accel.x": "a", "accel.y": "b", "temperature.celsius": "a" }],
  ])("%s feed by whole names", async (header, feeds) => {
    expect(await feedsOf(header)).toEqual(feeds);
  });

  it.each([
    ["first-row-ovf.csv", ["[null,null]", "[null,21.5]", "[null,21.6]"]],
    ["units.txt", ["[null,21.04,39.99]", "[null,20.91,40.32]", "[null,20.86,40.15]"]],
  ])("are read from %s", (name, rows) => {
    const args = ["sim", "-", "--json", "--sensor", join(ROOT, "test/tables/cases", name)];
    const { stdout } = runCli(args, { input: 'Device.on("sensor", print);' });
    expect(JSON.parse(stdout).output.slice(0, 3)).toEqual(rows);
  });

  it("must have rows, and are missed with a warning", async () => {
    await expect(simulate({ program: "", sensor: { csv: "x,y\n" } })).rejects.toThrow("no rows");
    const program = "Bangle.getAccel(); E.getTemperature();";
    expect((await simulate({ program, sensor: { csv: "x\n1\n" } })).warnings).toEqual([
      expect.stringContaining("asked for temperature"),
    ]);
  });

  it("feed what the user says", async () => {
    expect(await feedsOf("x,b", { "hrm.bpm": "x" })).toEqual({ "hrm.bpm": "x" });
    await expect(feedsOf("x", { "hrm.bmp": "x" })).rejects.toThrow('no quantity "hrm.bmp"');
    await expect(feedsOf("x", { "hrm.bpm": "y" })).rejects.toThrow('no column "y"');
  });

  it("give a watch's events while each sensor is on, for the rows that have news", async () => {
    const csv = "bpm,lat,lon,pressure,heading,steps\n70,,,1000,,10\n,51.5,-0.1,,90,10\n72,,,,,13\n";
    const program = `Bangle.setHRMPower(1, "a"); Bangle.setGPSPower(1); Bangle.setBarometerPower(1); Bangle.setCompassPower(1);
      Bangle.on("HRM", (e) => { print("HRM", e.bpm); Bangle.setHRMPower(0, "a"); });
      Bangle.on("GPS", (e) => print("GPS", e.lat, e.fix)); Bangle.on("mag", (e) => print("mag", e.heading));
      Bangle.on("pressure", (e) => print("air", e.pressure, Math.round(e.altitude))); Bangle.on("step", print);
      E.on("kill", () => print(Bangle.getHealthStatus("day").steps, Bangle.getGPSFix().lon));`;
    expect(await outputOf(program, { board: "bangle2", sensor: { csv } })).toEqual([
      "HRM 70",
      "air 1000 111",
      "10",
      "mag 90",
      "GPS 51.5 1",
      "13",
      "13 -0.1",
    ]);
  });
});

describe("a program", () => {
  it("starts with init and onInit, and loads another", async () => {
    const program = `var mine = 1; E.on("init", () => print("init")); E.on("kill", () => print("kill"));
      function onInit() { load("next.js"); print("onInit"); }`;
    const storage = { "next.js": "print(__FILE__, typeof mine);" };
    expect(await outputOf(program, { storage })).toEqual([
      "init",
      "onInit",
      "kill",
      "next.js undefined",
    ]);
  });

  it("can wait for the clock in a loop", async () => {
    const program = "var end = Date.now() + 50; while (Date.now() < end);";
    expect(await simulate({ program })).toMatchObject({ ok: true, elapsedMs: 50 });
  });

  it("gets mocks from the test, as functions or as code", async () => {
    const readFrom = vi.fn(() => Uint8Array.of(1, 44));
    const program =
      "I2C1.setup({}); I2C1.writeTo(72, 0); var b = I2C1.readFrom(72, 2); print(b[0] * 256 + b[1], Rig.name);";
    const mocks = { "I2C1.readFrom": readFrom, "Rig.name": "bench" };
    const mockSource = "I2C.prototype.writeTo = print;";
    expect(await outputOf(program, { mocks, mockSource })).toEqual(["72 0", "300 bench"]);
    expect(readFrom.mock.calls).toEqual([[72, 2]]);
    expect(await failuresOf(program)).toEqual([expect.stringMatching(/I2C.writeTo at .* mock/)]);
  });

  it("pays no heap for the globals, nor for code that it loads", async () => {
    const code = Array.from(
      { length: 400 },
      (_, n) => `if (!Math) print("a line of text, ${n}");`,
    ).join("\n");
    const program =
      'eval(require("Storage").read("a")); require("b" + ""); require("locale"); g.clear(); Bangle.getOptions;';
    const { failures, heap } = await simulate({
      program,
      board: "bangle2",
      storage: { a: code, b: code },
    });
    expect([failures, heap.peakBytes < 1000]).toEqual([[], true]);
  });

  it("gains no heap by reading files", async () => {
    const program = `var kept = []; setInterval(function () {
      require("Storage").read("big"); kept.push(new Uint8Array(10000)); print(kept.length); }, 1);`;
    const { failures, output } = await simulate({
      program,
      durationMs: 50,
      storage: { big: "x".repeat(30_000) },
    });
    expect([failures, output.length]).toEqual([[expect.stringContaining("used up")], 3]);
  });

  it("finds no trace of an earlier run", async () => {
    const program = "print(global.left, [].left, Math.random()); left = Array.prototype.left = 1;";
    expect(await simulate({ program })).toEqual(await simulate({ program }));
  });

  it("runs from the command line with a folder of modules, a mock and a capture, in any time zone", () =>
    inScratchFolder((cwd) => {
      mkdirSync(join(cwd, "lib"));
      writeFileSync(
        join(cwd, "lib/probe.min.js"),
        "exports = { read: () => I2C1.readFrom(1, 2) };",
      );
      writeFileSync(join(cwd, "mock.js"), "I2C1.readFrom = () => [171, new Date().getHours()];");
      writeFileSync(join(cwd, "app.js"), 'Device.send(require("probe").read()); Device.send("a");');
      const args = "sim app.js -m lib --mock mock.js --capture -".split(" ");
      const { stdout, stderr } = runCli(args, { cwd, env: { ...process.env, TZ: "Asia/Tokyo" } });
      expect([String(stdout), stderr]).toEqual(["ab00\n61\n", ""]);
    }));
});
