// The native writer against the TypeScript, both through the modules that ship.
import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { storedLog } from "../../dist/esm/targets/quickjs/index.mjs";
import { readCounts } from "../sensor/counts.mjs";
import { referenceDecode } from "../sensor/reference-decoder.mjs";
import { anyRows, LEVELS, mixedRows, START_TIME, timed } from "../sensor/rows.mjs";
import { seededRandom, toHex } from "../support/data.mjs";
import { hasCorpus, hasTools } from "../support/environment.mjs";
import { mockBoard } from "./mock-board.mjs";
import { NativeProcess, TARGETS } from "./native-process.mjs";

const ARRAYS = [
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
];
const ODD_VALUES = [
  null,
  undefined,
  NaN,
  Infinity,
  -Infinity,
  "12",
  "",
  true,
  [5],
  {},
  -0,
  0.5,
  -0.5,
  0.49999999999999994,
  5e-324,
  -5e-324,
  1e300,
  2 ** 31,
  2 ** 32 - 1,
  2 ** 32,
  2 ** 32 - 0.5,
  -(2 ** 31),
  -(2 ** 31) - 1,
  2 ** 52 - 1,
  2 ** 52,
];

describe.each(Object.entries(TARGETS))("%s", (_, target) => {
  const isPossible = hasTools(...target.tools);
  const test = it.skipIf(!isPossible);
  let native;
  beforeAll(() => void (native = isPossible && new NativeProcess(target)));
  afterAll(() => native && native.stop());

  /** `work(log)` must give the same results and files with either writer. Returns the log's bytes. */
  function expectSame(options, work) {
    const size = options.level === "best" ? "-best" : options.maxError ? "-lossy" : "";
    const [script, thumb] = [false, true].map((isNative) => {
      const { open, files } = mockBoard(`espruino/logger${size}`, native);
      const log = open("log", { ...options, native: isNative });
      const results = work(log);
      log.close();
      const { native: used, ...status } = log.status();
      expect([used, files.misuse?.toString()]).toEqual([isNative, undefined]);
      return { results, status, files };
    });
    const asText = (run) => ({
      ...run,
      files: Object.entries(run.files).map(([name, bytes]) => [name, bytes.toString("hex")]),
    });
    expect(asText(thumb)).toEqual(asText(script));
    expect(native.locks).toBe(0);
    return thumb.status.rows && storedLog(thumb.files, "log");
  }

  describe.each(LEVELS)("at level %s", (level) => {
    test("writes the same for any rows, bounds, flushes and frames", () => {
      const choices = fc.record({
        time: fc.boolean(),
        maxError: fc.constantFrom(0, 0, 1, 40, 2 ** 30 - 1),
        frameSize: fc.constantFrom(90, 300, 4096),
        quota: fc.constantFrom(1024, 50_000),
        whenFull: fc.constantFrom("stop", "drop-oldest"),
      });
      fc.assert(
        fc.property(
          anyRows,
          choices,
          fc.constantFrom(1, 2, 7, 17, 1000),
          ({ channels, rows }, options, flushEvery) => {
            const given = options.time ? timed(rows) : rows;
            expectSame({ ...options, level, channels: channels + options.time }, (log) =>
              given.map((row, at) => [log.push(row), at % flushEvery || log.flush()]),
            );
          },
        ),
        { numRuns: 40 },
      );
    });

    test("judges odd values and rows alike, at any resolution", () => {
      const random = seededRandom(5);
      const pick = () => (random(3) ? ODD_VALUES[random(ODD_VALUES.length)] : random(2000) - 1000);
      const rows = Array.from({ length: 300 }, (_, at) => [
        random(9) ? START_TIME + 80.3 * at : pick(),
        pick(),
        random(50),
      ]);
      rows.push(
        undefined,
        null,
        7,
        "123",
        [],
        [1, 2],
        [1, 2, 3, 4],
        { length: 3 },
        Int32Array.of(5, 6, 7),
      );
      for (const resolution of [undefined, 1, 0.01, [1000, 0.25, 7], 1e-9]) {
        expectSame({ channels: 3, time: true, resolution, level }, (log) =>
          rows.map((row) => log.push(row)),
        );
      }
    });

    test("reads every kind of typed array as its values", () => {
      const values = mixedRows(150)
        .flat()
        .map((value, at) => (at % 31 ? value : -value * 1e6 - 0.25));
      for (const Kind of ARRAYS) {
        for (const resolution of [undefined, 0.1]) {
          const array = Kind.from(values);
          expectSame({ channels: 5, resolution, level, frameSize: 200, quota: 1024 }, (log) => [
            log.pushMany(array.subarray(0, 5)),
            log.pushMany(array.subarray(5)),
            log.pushMany(array.subarray(1)),
            log.pushMany(array.subarray(0, 0)),
            log.pushMany(values),
            log.pushMany(array),
          ]);
        }
      }
    });

    test("takes 1,024 channels of noise", () => {
      const random = seededRandom(2);
      const rows = Array.from({ length: 5 }, () =>
        Array.from({ length: 1024 }, () => random(2 ** 32) - 2 ** 31),
      );
      const bytes = expectSame({ channels: 1024, level }, (log) =>
        rows.map((row) => log.push(row)),
      );
      expect(referenceDecode(bytes).rows).toEqual(rows);
    });

    it.skipIf(!isPossible || !hasCorpus)("writes the same for the corpus", () => {
      for (const { names, rows } of readCounts()) {
        const values = Int32Array.from(rows.flat());
        const piece = 500 * names.length;
        const bytes = expectSame({ names, level }, (log) => {
          for (let at = 0; at < values.length; at += piece)
            log.pushMany(values.subarray(at, at + piece));
        });
        expect(bytes.length).toBeLessThan(values.byteLength / 2);
      }
    });
  });

  test("rounds readings as JavaScript does, ties and near ties too", () => {
    const random = seededRandom(9);
    for (const resolution of [0.01, 0.1, 0.488, 3, 0.000122]) {
      const readings = Float64Array.from({ length: 4000 }, () => {
        const tie = (random(2 ** (1 + random(31))) * (random(2) ? 1 : -1) + 0.5) * resolution;
        return tie * (1 + (random(5) - 2) * 2 ** -52);
      });
      expectSame({ channels: 1, resolution }, (log) => log.pushMany(readings));
    }
  });

  test("goes on wherever its memory is moved to between rows", () => {
    const rows = timed(mixedRows(30));
    for (const level of LEVELS) {
      const bytes = expectSame({ channels: 6, time: true, level }, (log) =>
        rows.map((row, at) => ((native.shift = 4 * at), log.push(row))),
      );
      expect(referenceDecode(bytes).rows).toEqual(rows);
    }
    native.shift = 0;
  });

  test.each([
    ["2v26", 0],
    ["2v27", 1],
    ["2v29.74", 1],
    ["2v30", 0],
  ])("holds its memory in place on %s: %i", (VERSION, locks) => {
    const log = mockBoard("espruino/logger", native, { VERSION }).open("log", { channels: 1 });
    expect([log.push([1]), native.locks]).toEqual([0, locks]);
    log.close();
    expect([log.push([1]), log.pushMany(Int8Array.of(1)), native.locks]).toEqual([-13, -13, 0]);
  });

  test.each([
    [{ BOARD: "PUCKJS" }, true],
    [{ BOARD: "BANGLEJS2" }, true],
    [{ BOARD: "PICO_R1_3" }, true],
    [{ BOARD: "BANGLEJS2", EMULATED: true }, false],
    [{ BOARD: "BANGLEJS3" }, false],
    [{ BOARD: "PUCKJS", VERSION: "2v04" }, false],
    [{ BOARD: "ESP32" }, false],
    [{ BOARD: "ESP8266_4MB" }, false],
    [{ BOARD: "LINUX" }, false],
    [{ BOARD: undefined }, false],
  ])("is chosen on %j: %s", (env, isNative) => {
    const log = mockBoard("espruino/logger", native, env).open("log", { channels: 1 });
    expect(log.status().native).toBe(isNative);
    log.close();
  });

  test("is all that the copies for ARM boards have", () => {
    const [lean, whole] = ["espruino-arm", "espruino"].map((folder) => {
      const { open, files } = mockBoard(`${folder}/logger-best`, native);
      const log = open("log", { channels: 5, level: "best" });
      mixedRows(50).forEach((row) => log.push(row));
      log.close();
      return toHex(storedLog(files, "log"));
    });
    expect(lean).toBe(whole);
    const { open } = mockBoard("espruino-arm/logger", native, { BOARD: "ESP32" });
    expect(() => open("log", { channels: 1 })).toThrow("only native code");
  });
});
