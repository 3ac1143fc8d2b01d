// The Bangle.js app, as it ships, on the simulator and on the firmware of both watches.
import { readdirSync } from "node:fs";
import { beforeAll, beforeEach, describe, expect, it } from "vitest";
import { readLog, unpack } from "../../dist/esm/targets/web/index.mjs";
import { BANGLE_MODELS, bootBangle, hasBangleEmulator } from "../support/bangle-emulator.mjs";
import {
  APP_FOLDER,
  appFile,
  installApp,
  logsOn,
  metadata,
  record,
  recordInSimulator,
} from "./app.mjs";

const START = Date.UTC(2025, 0, 1);
const [SECOND, MINUTE] = [1000, 60_000];

it("ships every file that it names, and every module that it requires", () => {
  const { storage, icon, readme } = metadata;
  const named = [...storage.map(({ url }) => url), icon, readme, metadata.interface];
  expect(readdirSync(APP_FOLDER).sort()).toEqual([...named, "ChangeLog", "metadata.json"].sort());
  const required = storage.flatMap(({ url }) =>
    Array.from(appFile(url).matchAll(/require\("([^"]+)"\)/g), ([, name]) => name),
  );
  const known = ["Storage", "Flash", ...storage.map(({ name }) => name)];
  expect(required.filter((name) => !known.includes(name))).toEqual([]);
});

it("records all four sensors in the simulator, each at its own interval", async () => {
  const names = ["x", "y", "z", "bpm", "pressure", "temperature", "lat", "lon", "alt"];
  const rows = Array.from({ length: 250 }, () => [
    ...[0.25, -0.5, 1],
    ...[72, 1013.25, 21.37],
    ...[51.5, -0.125, 30],
  ]);
  const settings = { accel: 1, hrm: 60, pressure: 30, gps: 10 };
  const { log } = await recordInSimulator(settings, { names, rows, intervalMs: 499 });
  const lines = unpack(log).split("\n");
  expect([lines[0], lines[1], lines[60]]).toEqual([
    "time,x_g,y_g,z_g,bpm,confidence,hPa,celsius,lat,lon,alt_m",
    `${START + SECOND},0.250,-0.500,1.000,,,,,,,`,
    `${START + MINUTE},0.250,-0.500,1.000,72,100,1013.25,21.4,51.500000,-0.125000,30`,
  ]);
  const counts = readLog(log).values.map((channel) => channel.filter(Number.isFinite).length);
  expect(counts).toEqual([124, 124, 124, 2, 2, 4, 4, 12, 12, 12]);
});

describe.skipIf(!hasBangleEmulator).each(BANGLE_MODELS)("on a Bangle.js %i", (model) => {
  let watch;
  let installed;
  beforeAll(async () => {
    watch = await bootBangle({ model });
    installApp(watch);
    installed = watch.flash.slice();
  });
  beforeEach(() => {
    watch.now = START;
    watch.restart(installed);
  });
  const run = (milliseconds) => expect(watch.advance(milliseconds)).toBe("");
  const load = (file) => expect(watch.type(`\x10load("${file}")\n`)).not.toMatch(/error/i);
  const secondsOf = ({ times }) => Array.from(times, (time) => (time - START) / SECOND);
  const settings = () => watch.evaluate('require("bitwring-recorder").settings()');

  it("records each sensor at its own interval", () => {
    record(watch, { accel: 1, hrm: 10, pressure: 5, gps: 5 });
    run(10 * SECOND + 100);
    const lines = unpack(logsOn(watch)[0]).trimEnd().split("\n");
    const pressure = (cells) => (model === 2 ? `${cells},` : "");
    expect([lines.length, lines[0], lines[1], lines[10]]).toEqual([
      11,
      `time,x_g,y_g,z_g,bpm,confidence,${pressure("hPa,celsius")}lat,lon,alt_m`,
      `${START + 1000},0.000,-0.250,0.000,,,${pressure(",")},,`,
      `${START + 10_000},0.009,-0.250,1.000,70,90,${pressure("1013.25,21.4")}51.500009,-0.125000,30`,
    ]);
  });

  it("averages the readings of an interval", () => {
    record(watch, { accel: 5 });
    run(10 * SECOND + 100);
    expect(readLog(logsOn(watch)[0]).values.map((channel) => [...channel])).toEqual([
      [0.002, 0.007],
      [-0.25, -0.25],
      [0.4, 0.6],
    ]);
  });

  it("keeps every reading of the accelerometer, with the others among them", () => {
    record(watch, { accel: 0.08, hrm: 5 });
    run(7 * SECOND);
    const log = readLog(logsOn(watch)[0]);
    expect(secondsOf(log)).toEqual([0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5]);
    expect([...log.values[3]]).toEqual([NaN, NaN, NaN, NaN, NaN, 70, NaN]);
  });

  it("goes on while other apps run, and loses no row between them", () => {
    watch.store("other.app.js", "setInterval(function () { g.clear(); }, 1000);");
    record(watch, { accel: 1 });
    run(100);
    for (let app = 0; app < 3; app++) {
      run(20 * SECOND);
      load("other.app.js");
    }
    run(20 * SECOND);
    const logs = logsOn(watch).map((log) => readLog(log));
    expect(logs).toMatchObject([{ losses: [], restarts: [20, 40, 60] }]);
    expect(secondsOf(logs[0])).toEqual(Array.from({ length: 80 }, (_, row) => row + 1));
  });

  it("goes on after a power cut, which costs at most a minute", () => {
    record(watch, { accel: 1 });
    run(150 * SECOND);
    watch.restart();
    run(10 * SECOND + 100);
    const seconds = secondsOf(readLog(logsOn(watch)[0]));
    expect(seconds.slice(0, 90)).toEqual(Array.from({ length: 90 }, (_, row) => row + 1));
    expect(seconds.slice(-10)).toEqual(Array.from({ length: 10 }, (_, row) => row + 151));
  });

  it("lets slow sensors sleep between rows, but not a GPS that has no fix", () => {
    record(watch, { hrm: 300, gps: 300 });
    const poweredAfter = (seconds) => {
      run(seconds * SECOND);
      return watch.evaluate("[!!powered.HRM, !!powered.GPS]");
    };
    expect(poweredAfter(200)).toEqual([false, false]);
    expect(poweredAfter(20)).toEqual([false, true]);
    expect(poweredAfter(60)).toEqual([true, true]);
    expect(poweredAfter(30)).toEqual([false, false]);
    watch.evaluate("hasFix = false");
    expect(poweredAfter(300)).toEqual([false, true]);
    expect(secondsOf(readLog(logsOn(watch)[0]))).toEqual([300, 600]);
  });

  it("turns everything off when it is stopped, and starts a new log next time", () => {
    record(watch, { accel: 1, hrm: 1, gps: 1 });
    run(MINUTE + 100);
    watch.evaluate("recorder.stop()");
    expect(
      watch.evaluate('[powered.HRM, powered.GPS, (Bangle["#onaccel"] || []).length > 0]'),
    ).toEqual([false, false, false]);
    run(MINUTE);
    record(watch, { accel: 1 });
    run(5 * SECOND);
    expect(logsOn(watch).map((log) => readLog(log).rows)).toEqual([60, 5]);
  });

  it("adds a sensor's columns to the log that is being recorded", () => {
    record(watch, { accel: 1 });
    run(2 * SECOND + 100);
    watch.evaluate("recorder.change({ gps: 1 })");
    run(2 * SECOND);
    const { names, values } = readLog(logsOn(watch)[0]);
    expect([names.at(-1), ...values.at(-1)]).toEqual(["alt_m", NaN, NaN, 30, 30]);
  });

  it("follows a clock that is put back", () => {
    record(watch, { accel: 1 });
    run(2 * SECOND + 100);
    watch.now -= 60 * MINUTE;
    watch.evaluate("clearInterval(); setInterval(sense, 300); recorder.resume()");
    run(2 * SECOND);
    expect(secondsOf(readLog(logsOn(watch)[0]))).toEqual([1, 2, -3597, -3596]);
  });

  it("stops when the log is full, says why, and leaves room for other apps", () => {
    watch.evaluate(`var storage = require("Storage");
      storage.write("filler", "x", 0, storage.getFree() - 20000)`);
    record(watch, { accel: 0.08, hrm: 1 });
    watch.evaluate(`var n = 0, wild = function () { return 1e6 * Math.random(); };
      clearInterval(); recorder.resume();
      setInterval(function () {
        if (recorder.isRecording()) Bangle.emit("accel", { x: wild(), y: wild(), z: wild(), n: n++ });
      }, 80)`);
    run(2 * MINUTE);
    expect(settings()).toMatchObject({ problem: "The log is full" });
    expect(watch.evaluate("[powered.HRM, storage.getFree() > 8000]")).toEqual([false, true]);
    const { rows, losses } = readLog(logsOn(watch)[0]);
    expect([rows, losses]).toEqual([watch.evaluate("n") - 1, []]);
  });

  it("takes no more memory as it goes on", () => {
    record(watch, { accel: 1, hrm: 60, pressure: 60, gps: 10 });
    const usageAfter = (minutes) => {
      run(minutes * MINUTE);
      return watch.evaluate("process.memory().usage");
    };
    const early = usageAfter(2);
    expect(usageAfter(4)).toBeLessThanOrEqual(early + 4);
  });

  it("is set and started from its menu, and shows that in its widget", () => {
    load("bitwring.app.js");
    watch.evaluate(`var menu, showMenu = E.showMenu;
      E.showMenu = function (items) { menu = items; return showMenu(items); };
      eval(require("Storage").read("bitwring.settings.js"))(function () {}); 0`);
    expect(watch.evaluate('"Pressure" in menu')).toBe(model === 2);
    watch.evaluate("menu.GPS.onchange(3); menu.Record.onchange(true)");
    expect(settings()).toMatchObject({ gps: 10, log: "bitwring_2501010000" });
    expect(watch.evaluate("[menu.GPS.format(3), WIDGETS.bitwring.width]")).toEqual(["10 s", 18]);
    watch.evaluate("menu.Record.onchange(false)");
    expect(watch.evaluate("WIDGETS.bitwring.width")).toBe(0);
  });

  it("refuses to record with no sensor on", () => {
    record(watch, {});
    expect([settings().problem, settings().log]).toEqual(["No sensor is on", undefined]);
  });
});
