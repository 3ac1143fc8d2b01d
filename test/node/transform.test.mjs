import { describe, expect, it } from "vitest";
import { DataError, decode, encode, UsageError } from "../../dist/esm/targets/node/index.mjs";
import { bitwring } from "../support/engines.mjs";
import { runCli } from "../support/environment.mjs";
import { packSamples, tableFile, unpackSamples, vibration } from "../support/signals.mjs";

const { measureError } = bitwring;

const roundTrip = (bytes, settings) => decode(encode("transform", bytes, { settings }));

/** Runs both commands, and returns the encoder's report and the decoder's output. */
function throughCli(input, flags) {
  const coded = runCli(["encode", "-c", "transform", "-", "-o", "-", "--json", ...flags], {
    input,
  });
  expect(coded.status, coded.stderr).toBe(0);
  const decoded = runCli(["decode", "-", "-o", "-"], { input: coded.stdout });
  return { report: JSON.parse(coded.stderr), output: decoded.stdout };
}

describe("the transform command on raw samples", () => {
  const values = vibration(3000, 2);
  const raw = packSamples(values);

  it("reports the error that decoding then shows, over many chunks", () => {
    const long = vibration(30_001, 3);
    const { report, output } = throughCli(packSamples(long), ["--channels=3", "--step=20,2=1"]);
    const meter = measureError(long, unpackSamples(output));
    expect(report).toMatchObject({
      rmsError: expect.closeTo(Math.sqrt(meter.mse()), 4),
      maxError: meter.maxError,
      "1.step": 20,
      "2.step": 1,
      "2.maxError": 0,
    });
    expect(meter.maxError).toBeGreaterThan(0);
  });

  it.each([25, 50, 75])("keeps the error 0.4 dB down for each unit of quality %d", (quality) => {
    const decoded = unpackSamples(roundTrip(raw, { channels: 2, quality }));
    const margin = measureError(values, decoded).snr() - 0.4 * quality;
    expect(margin).toBeGreaterThan(0);
    expect(margin).toBeLessThan(9);
  });

  it("is lossless at quality 100, and takes an empty file", () => {
    expect(roundTrip(raw, { quality: 100, sample: "int32", blockSize: 256 })).toEqual(raw);
    expect(roundTrip(new Uint8Array(0), {})).toHaveLength(0);
  });

  it.each([
    [{ quality: 0 }, /--quality/],
    [{ step: "0" }, /above zero/],
    [{ step: "-3" }, /above zero/],
    [{ step: "1,5" }, /a list like/],
    [{ step: "3=4" }, /the channels are 1/],
    [{ step: "4", quality: 50 }, /not both/],
    [{ blockSize: 100 }, /power of two/],
    [{ channels: 0 }, /channels/],
  ])("refuses the settings %j", (settings, message) => {
    expect(() => roundTrip(raw, settings)).toThrow(UsageError);
    expect(() => roundTrip(raw, settings)).toThrow(message);
  });

  it("names a partial row, damage and the output limit", () => {
    expect(() => roundTrip(raw, { channels: 7 })).toThrow(/not whole rows of 14 bytes/);
    const coded = encode("transform", raw);
    expect(() => decode(coded.subarray(0, 6))).toThrow(/cut short/);
    expect(() => decode(coded.with(20, coded[20] ^ 1))).toThrow(DataError);
    expect(() => decode(coded, { maxOutput: 1000 })).toThrow(/limit/);
  });
});

describe("the transform command on CSV", () => {
  const csv = (rows) => Buffer.from(rows.map((row) => `${row}\n`).join(""));
  const cellsOf = (bytes) =>
    `${Buffer.from(bytes)}`
      .trimEnd()
      .split("\n")
      .map((line) => line.split(","));
  const back = (text, settings) => `${Buffer.from(roundTrip(Buffer.from(text), settings))}`;
  const wave = vibration(500);
  const log = wave.map((value, row) => [
    1_700_000_000_000 + 20 * row + (row % 3),
    (value / 1000).toFixed(3),
    40_000_000 + 9 * value,
    row % 50 === 7 ? "NA" : wave[499 - row],
    row % 100 ? "ok" : "reset",
  ]);
  const header = ["Time (ms)", "volts", "position", "force", "state"];
  const file = csv([header, ...log]);

  it("gives back a CSV, with each column's error reported in its own unit", () => {
    const { report, output } = throughCli(file, ["--step", "30,volts=0.02"]);
    const [names, ...rows] = cellsOf(output);
    expect(names).toEqual(header);
    const column = (table, index) => table.map((row) => `${row[index]}`);
    for (const index of [0, 4]) expect(column(rows, index)).toEqual(column(log, index));
    expect(rows.map((row) => row[3] === "NA")).toEqual(log.map((row) => row[3] === "NA"));
    for (const [index, step] of [
      [1, 0.02],
      [2, 30],
      [3, 30],
    ]) {
      const numbers = (table) => column(table, index).map(Number).filter(Number.isFinite);
      const meter = measureError(numbers(log), numbers(rows));
      expect(report[`${header[index]}.step`]).toBe(step);
      expect(report[`${header[index]}.maxError`]).toBeCloseTo(meter.maxError, 9);
      expect(report[`${header[index]}.rmsError`] / Math.sqrt(meter.mse())).toBeCloseTo(1, 4);
      expect(Math.sqrt(meter.mse()) / step).toBeCloseTo(0.3, 1);
    }
    expect(report.outputBytes).toBeLessThan(file.length / 10);
  });

  it.each([
    ["a log", `${file}`],
    ["no header", "5,2\n3,4\n"],
    ["only a header", "a,b\n"],
    ["titles, units, gaps and ragged rows", "Run 7\na,b,c\nV,A,W\n1,2,3\n4,,6\n\n7,8\n1,2,3,x\n"],
    ["quoted text", 'n,note\n1,"a, ""b""\nc"\n0,d\n'],
    ["more digits than 32 bits hold", "a,b\n0.12345678901234567,1e300\n-99999.5,-1e-300\n"],
    ["the 32-bit extremes", "a,b\n2147483647,0\n-2147483648,2147483647\n"],
  ])("keeps all of %s at quality 100", (_, text) => {
    expect(back(text, { quality: 100 })).toBe(text);
  });

  it("reads other spellings of a table", () => {
    const expected = "a,b\n1.50,-2\n0.25,300\n";
    for (const bytes of [
      Buffer.from("a;b\r\n1,5;-2\r\n0,25;300\r\n"),
      Buffer.from("\ufeffa\tb\n1.5\t-2\n25e-2\t3e2", "utf16le"),
    ]) {
      expect(back(bytes, { quality: 100 })).toBe(expected);
    }
    expect(back("1,2,3", { quality: 100 })).toBe("1,2,3\n");
  });

  it("does not take quiet raw samples for text", () => {
    const signals = [(i) => i % 100, () => 50, (i) => -(i % 5), (i) => 0x4030 + (i % 9), () => 10];
    for (const signal of signals) {
      const raw = packSamples(Array.from({ length: 300 }, (_, i) => signal(i)));
      expect(roundTrip(raw, { quality: 100 })).toEqual(raw);
    }
  });

  it("stays within each column's range, and quantizes a time only by name", () => {
    const text = csv(["time,on", ...wave.map((value, row) => [row * row, value > 0 ? 100 : 0])]);
    const rows = cellsOf(back(text, { step: "40,time=500" })).slice(1);
    expect(rows.filter(([, on]) => on < 0 || on > 100)).toEqual([]);
    expect(rows.some(([time], row) => Number(time) !== row * row)).toBe(true);
  });

  it("does not let one wild value choose the step", () => {
    const rows = cellsOf(back(csv(["a", ...wave, 99_999_999]), { quality: 75 })).slice(1, -1);
    expect(measureError(wave, rows.map(Number)).snr()).toBeGreaterThan(29);
  });

  it("keeps unnamed times and row counters exact", () => {
    const rows = wave.map((value, row) => [`${row * row}`, `${value}`, `${row + 5}`]);
    const decoded = cellsOf(back(csv(rows), { step: "100" }));
    const isKept = (index) => decoded.every((row, at) => row[index] === rows[at][index]);
    expect([0, 1, 2].map(isKept)).toEqual([true, false, true]);
  });

  it("follows a column that gains digits in a later part", () => {
    // A wide header makes the parts short.
    const names = Array.from({ length: 4096 }, (_, index) => `c${index}`);
    const rows = Array.from({ length: 40 }, (_, row) => (row < 32 ? 2e9 - row : `0.${row}`));
    const text = `${csv([names, ...rows])}`;
    expect(back(text, { quality: 100, delimiter: "," })).toBe(text);
  });

  it("refuses what is no signal", () => {
    expect(() => back("some words\nand more\nof them\n")).toThrow(/no column of numbers/);
    expect(() => back(csv([Array(256).fill(1)]))).toThrow(/255 columns/);
    expect(() => back(file, { step: "amps=1" })).toThrow(/"amps", but the channels are Time/);
    expect(() => back(file, { channels: 2, delimiter: "," })).toThrow(UsageError);
  });

  it("notices any cut, flipped bit or extra byte, and obeys the output limit", () => {
    const coded = encode("transform", csv([header, ...log.slice(0, 9)]));
    for (let at = 0; at < coded.length; at++) {
      expect(() => decode(coded.subarray(0, at))).toThrow(DataError);
      expect(() => decode(coded.with(at, coded[at] ^ (1 << (at % 8))))).toThrow(DataError);
    }
    expect(() => decode(Uint8Array.of(...coded, 0))).toThrow(DataError);
    expect(() => decode(coded, { maxOutput: 100 })).toThrow(/limit/);
  });

  it.each([
    null,
    { rows: 1e9, columns: [] },
    { rows: 2, columns: [null] },
    { rows: 2, columns: [{ text: ["a"] }] },
    { rows: 1, columns: [{ scale: { decimals: 101, low: 0, high: 0 } }] },
    { rows: 1, columns: [], preamble: [[1]] },
  ])("refuses the description %j", (description) => {
    expect(() => decode(tableFile(JSON.stringify(description)))).toThrow(/impossible value/);
  });
});
