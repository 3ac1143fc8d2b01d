import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { boards, simulate } from "../../dist/esm/targets/quickjs/index.mjs";
import { inScratchFolder, runCli } from "../support/environment.mjs";
import { outputOf } from "./support.mjs";

describe("the heap", () => {
  it.each(Object.keys(boards))("of a %s holds what it should, and no more", async (board) => {
    const program =
      "var kept = []; for (;;) { kept.push(new Uint8Array(10000)); print(kept.length); }";
    const { failures, output } = await simulate({ program, board });
    expect(failures).toEqual([expect.stringContaining("used up")]);
    expect(output.length).toBe(Math.floor(boards[board].heapBytes / 10_150));
  });

  it.each([
    "var k; for (;;) k = { k: k };",
    "var s = 'x'; for (;;) s = (s + s).toUpperCase();",
    "(function f() { f(); })();",
  ])("stops %s", async (program) => {
    expect((await simulate({ program })).failures).toEqual([
      expect.stringMatching(/used up|stack overflow/),
    ]);
  });

  it("is measured by what is live, not by garbage", async () => {
    const program =
      "var kept = new Uint8Array(9000); setInterval(function () { var a = {}; a.self = a; }, 100);";
    const { heap, ok } = await simulate({ program });
    expect([ok, heap.peakBytes > 9000, heap.peakBytes < 15_000]).toEqual([true, true, true]);
  });
});

describe("a program", () => {
  it.each([
    "for (;;);",
    "for (;;) try { for (;;); } catch (e) {}",
    "(function f() { Promise.resolve().then(f); })();",
    "for (;;) getTime();",
  ])("is stopped by the watchdog in %s", async (program) => {
    expect((await simulate({ program, watchdogSteps: 200_000 })).failures).toEqual([
      expect.stringContaining("watchdog"),
    ]);
  });

  it("fails with the place of an uncaught error", async () => {
    const { failures } = await simulate({
      program: "setTimeout(function () {\n  null.x;\n}, 5);",
      programName: "app.js",
    });
    expect(failures).toEqual([expect.stringMatching(/TypeError.*app\.js:2/)]);
  });

  it("reaches nothing of the host", async () => {
    const program = `print(typeof process.exit, typeof process.env.PATH, typeof fetch, typeof std, typeof os, typeof $cap, print.constructor("return typeof Buffer")());
      ["fs", "node:fs", "../../package", "constructor"].forEach(function (name) { try { require(name); } catch (e) { print(e.message); } });`;
    const [globals, ...errors] = await outputOf(program);
    expect(new Set(globals.split(" "))).toEqual(new Set(["undefined"]));
    expect(errors).toEqual(Array(4).fill(expect.stringContaining("not found")));
  });

  it("has timers in order, on a virtual clock", async () => {
    const program = `var start = Date.now(), id = setInterval(function () { print("tick", Date.now() - start); }, 40);
      setTimeout(function (word) { clearInterval(id); print(word, new Date().toISOString()); }, 100, "stop");
      clearTimeout(setTimeout(function () { print("never"); }, 1));`;
    expect(await outputOf(program, { startTime: 0 })).toEqual([
      "tick 40",
      "tick 80",
      "stop 1970-01-01T00:00:00.100Z",
    ]);
  });

  it("requires its own modules, files in Storage, and Bitwring's", async () => {
    const program =
      'print(require("mine").n, typeof require("lzw-encoder").LzwEncoder, require("bitwring").DONE);';
    const options = {
      modules: { mine: 'exports.n = require("stored") + 1;' },
      storage: { stored: "module.exports = 2;" },
    };
    expect(await outputOf(program, options)).toEqual(["3 function 0"]);
  });

  it("gets a sensor's rows from CSV, and packets", async () => {
    const program = `Device.on("sensor", function (row) { print(getTime(), row, E.getTemperature()); });
      Bangle.on("accel", function (a) { print(a.x, a.z); }); Device.on("packet", function (p) { print(p[1]); });`;
    const sensor = { csv: "temp;z;y;x\n20,5;3;NA;1\n", intervalMs: 500 };
    expect(
      await outputOf(program, { sensor, startTime: 0, incoming: [Uint8Array.of(8, 9)] }),
    ).toEqual(["9", "0.5 [20.5,3,null,1] 20.5", "1 3"]);
  });

  it("cannot send more than a packet at once", async () => {
    expect((await simulate({ program: "Device.send(new Uint8Array(21));" })).failures).toEqual([
      expect.stringContaining("over the link's 20"),
    ]);
  });
});

describe("faults", () => {
  it("lose packets and flip bits, the same for the same seed", async () => {
    const run = (seed) =>
      simulate({
        program: "for (var i = 0; i < 500; i++) Device.send(new Uint8Array(20));",
        seed,
        faults: { packetLoss: 0.2, bitErrorRate: 0.01 },
      });
    const [first, again, other] = [await run(1), await run(1), await run(2)];
    const ones = [...Buffer.concat(first.packets)]
      .map((byte) => byte.toString(2).replaceAll("0", ""))
      .join("").length;
    expect(first.link).toEqual({
      sentPackets: 500,
      sentBytes: 10_000,
      lostPackets: 500 - first.packets.length,
      flippedBits: ones,
    });
    expect([Math.round(first.link.lostPackets / 50), Math.round(ones / 320)]).toEqual([2, 2]);
    expect(again).toEqual(first);
    expect(other.packets).not.toEqual(first.packets);
  });

  it("cut the power in mid-write, which the program cannot catch", async () => {
    const program = `var s = require("Storage");
      if (s.read("f")) print("back"); else try { s.write("f", "abcd"); } catch (e) { s.write("g", "x"); print("caught"); }`;
    const { boots, output, storage } = await simulate({ program, faults: { powerCutAtByte: 2 } });
    expect({ boots, output, storage }).toEqual({
      boots: 2,
      output: ["back"],
      storage: { f: Uint8Array.of(97, 98, 255, 255) },
    });
  });
});

it.each(
  [
    { board: "toaster" },
    { board: { heapBytes: 0 } },
    { faults: { packetLoss: 2 } },
    { durationMs: NaN },
    { storage: { big: "x".repeat(50_000) } },
  ].map((options) => [Object.keys(options)[0], options]),
)("refuses a bad %s", async (_, options) => {
  await expect(simulate({ program: "", ...options })).rejects.toMatchObject({ name: "UsageError" });
});

it("runs from the command line, and fails on each broken budget", () =>
  inScratchFolder((cwd) => {
    writeFileSync(join(cwd, "in.csv"), "x\n1\n2\n");
    writeFileSync(
      join(cwd, "app.js"),
      `var log = require("logger").open("x", { channels: 1 });
      Device.on("sensor", function (row) { log.push(row); Device.send(row); });`,
    );
    const run = (line) => runCli(`sim app.js --sensor in.csv ${line}`.split(" "), { cwd });
    expect(JSON.parse(run("--json --pull x -o x.bwr").stdout)).toMatchObject({
      ok: true,
      sensorRows: 2,
      link: { sentBytes: 2 },
    });
    expect(existsSync(join(cwd, "x.bwr"))).toBe(true);
    const broken = run("--max-heap 100 --max-flash 100 --max-sent 1");
    expect([broken.status, broken.stderr.match(/over the budget/g).length]).toEqual([1, 3]);
  }));
