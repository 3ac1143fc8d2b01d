// What the logger takes, refuses and says.
import { describe, expect, it } from "vitest";
import { logInfo, unpack } from "../../../dist/esm/targets/node/index.mjs";
import { createDevice, simulate, storedLog } from "../../../dist/esm/targets/quickjs/index.mjs";
import { seededRandom } from "../../support/data.mjs";

const opened = (options, module = "logger") =>
  createDevice({
    program: `var log = require("${module}").open("log", ${JSON.stringify(options)});`,
  });
function linesOf(device) {
  device.evaluate("log.flush()");
  return unpack(storedLog(device.storage, "log")).trim().split("\n");
}

it("rounds readings to the resolution, and takes its channels from the names", async () => {
  const device = await opened({ names: ["time", "celsius"], time: true, resolution: 0.01 });
  device.evaluate(
    "[[1000.7, 21.374], [2000, 1.1 * 100], [3000, -0.004], [4000, null]].forEach(function (row) { log.push(row); })",
  );
  expect(linesOf(device)).toEqual([
    "time,celsius",
    "1000,21.37",
    "2000,110.00",
    "3000,0.00",
    "4000,",
  ]);
});

it("takes a resolution for each channel, the time's too", async () => {
  const device = await opened({
    names: ["t", "a", "b", "c"],
    time: true,
    resolution: [1000, 0.25, 50, 0.488],
  });
  device.evaluate("log.push([1766000000600, 21.13, 1024, 1])");
  expect(linesOf(device)[1]).toBe("1766000001000,21.25,1000,0.976");
});

it("keeps a bound in the readings' units, rounding included", async () => {
  const device = await opened({ names: ["a"], resolution: 0.01, maxError: 0.1 }, "logger-lossy");
  device.evaluate("for (var n = 0; n < 500; n++) log.push([n * 0.0137])");
  const errors = linesOf(device)
    .slice(1)
    .map((line, n) => Math.abs(line - n * 0.0137));
  expect(Math.max(...errors)).toSatisfy((worst) => worst <= 0.1 && worst > 0.09);
});

it.each([
  ["logger", "fast"],
  ["logger-best", "best"],
])("%s gives back whole numbers from -2^31 to 2^32 - 1", async (module, level) => {
  const values = [0, 2 ** 31 - 1, 2 ** 31, 2 ** 32 - 1, 5, -1, 2 ** 32 - 1, -(2 ** 31), 2 ** 31];
  const device = await opened({ names: ["n"], level }, module);
  expect(device.evaluate(`log.pushMany(${JSON.stringify(values)})`)).toBe(0);
  expect(linesOf(device).slice(1)).toEqual(values.map(String));
});

describe("a bad row", () => {
  it.each([
    ["[5, Infinity]", /value 2 of the row is out of range/],
    ["[5, 4294967296]", /out of range/],
    ['[5, "12"]', /value 2 of the row is not a number/],
    ["[5, 1.1 * 100]", /not whole: give the option resolution/],
    ["[-5, 1]", /the time must be milliseconds/],
    ["[5]", /a list of 2 values/],
    ["undefined", /a list of 2 values/],
  ])("%s writes nothing, is counted, and is explained", async (bad, words) => {
    const [device, clean] = [
      await opened({ channels: 2, time: true }),
      await opened({ channels: 2, time: true }),
    ];
    expect(
      device.evaluate(`[log.push([1, 1]), log.push(${bad}), log.push([2, 2]), log.flush()]`),
    ).toEqual([0, -9, 0, null]);
    clean.evaluate("log.push([1, 1]), log.push([2, 2]), log.flush()");
    expect(device.storage).toEqual(clean.storage);
    expect(device.evaluate("log.status()")).toMatchObject({
      rows: 2,
      refused: 1,
      lastError: expect.stringMatching(words),
      full: false,
      native: false,
    });
  });

  it("pushes no good row out of a ring, however many there are", async () => {
    const device = await opened({ channels: 1, quota: 1024, whenFull: "drop-oldest" });
    device.evaluate("log.push([7]); for (var n = 0; n < 5000; n++) log.push([0.5]); log.push([8])");
    expect(linesOf(device).slice(1)).toEqual(["7", "8"]);
    expect(logInfo(storedLog(device.storage, "log")).recordings).toBe(1);
  });

  it("costs pushMany only itself, and a ragged buffer is refused whole", async () => {
    const device = await opened({ channels: 2 });
    expect(
      device.evaluate(
        "[log.pushMany([1, 2, 3, 0.5, 5, 6]), log.pushMany(new Int16Array([7, 8, 9]))]",
      ),
    ).toEqual([-9, -9]);
    expect(linesOf(device).slice(1)).toEqual(["1,2", "5,6"]);
  });
});

it("tells the bytes that it has used and has left", async () => {
  const device = await opened({ channels: 1, quota: 4000 });
  expect(device.evaluate("log.status()")).toMatchObject({
    bytesUsed: 0,
    bytesLeft: 4000,
    lastError: "",
  });
  device.evaluate("for (var n = 0; n < 100; n++) log.push([n * n]); log.flush()");
  const used = storedLog(device.storage, "log").length;
  expect(device.evaluate("log.status()")).toMatchObject({
    rows: 100,
    bytesUsed: used,
    bytesLeft: 4000 - 32 - used,
  });
  device.evaluate("log.close()");
  expect(device.evaluate("[log.push([1]), log.status().rows, log.status().lastError]")).toEqual([
    -13,
    100,
    "the log is closed",
  ]);
});

it.each([
  [{ channels: 1, whenfull: "stop" }, /no option "whenfull": choose from .*whenFull/],
  [{ channels: 2, names: ["a"] }, /1 names for 2 channels/],
  [{}, /give names/],
  [{ channels: 1, level: "best" }, /use logger-best/],
  [{ channels: 1, maxError: 1 }, /use logger-lossy/],
  [{ channels: 1, whenFull: "wrap" }, /whenFull must be one of stop, drop-oldest/],
  [{ channels: 1, quota: 100 }, /quota must be a whole number from 1024/],
  [{ channels: 1, native: true }, /cannot run native code/],
])("says what to do about the options %j", async (options, words) => {
  const program = `require("logger").open("log", ${JSON.stringify(options)});`;
  expect((await simulate({ program })).failures[0]).toMatch(words);
});

it.each([
  ["logger", "fast"],
  ["logger-best", "best"],
])("%s spends at most 4.5 bytes on a flushed time and temperature", async (module, level) => {
  const random = seededRandom(4);
  const rows = Array.from({ length: 1000 }, (_, n) => [
    1766e9 + 600_000 * n + random(20),
    20 + 3 * Math.sin(n / 23) + random(50) / 100,
  ]);
  const { storage } = await simulate({
    program: `var log = require("${module}").open("log", { names: ["time", "celsius"], time: true, resolution: 0.01, level: "${level}" });
      Device.on("sensor", function (row) { log.push(row); log.flush(); });`,
    sensor: { rows },
  });
  const bytes = storedLog(storage, "log");
  expect(logInfo(bytes).rows).toBe(1000);
  expect(bytes.length / rows.length).toBeLessThanOrEqual(4.5);
});
