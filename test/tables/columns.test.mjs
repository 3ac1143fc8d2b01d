import { describe, expect, it } from "vitest";
import { classifyColumns } from "../../dist/esm/targets/host/table/columns/classify.mjs";
import { numberIn } from "../../dist/esm/targets/host/table/columns/number.mjs";
import { piecesOf } from "../../dist/esm/targets/host/table/columns/pieces.mjs";
import { valueTable } from "../../dist/esm/targets/host/table/columns/readings.mjs";
import { timeReader } from "../../dist/esm/targets/host/table/columns/times.mjs";
import { readTable } from "../../dist/esm/targets/host/table/read-table.mjs";
import { seededRandom } from "../support/data.mjs";
import { runCli } from "../support/environment.mjs";
import { linesOf } from "./logger-files.mjs";
import { casePath, kindsIn } from "./support.mjs";

describe("the grammar of numbers", () => {
  it.each(
    Object.entries({
      "-4.643183207E-2": -0.04643183207,
      "+1e3": 1000,
      " 007 ": 7,
      ".5": 0.5,
      "5.": 5,
      "−3.5": -3.5,
      "-  4.5 kg": -4.5,
      "21.04C": 21.04,
      "-67 dBm": -67,
      "21,5 °C": 21.5,
      "9.81 m/s^2": 9.81,
      "24.10 *C": 24.1,
      "12 µg/m3": 12,
      "1,234.5": 1234.5,
      "1.234,5": 1234.5,
      "1\u00a0130": 1130,
      "temp=21.5": 21.5,
      "Humidity: 40 %": 40,
      '{"t":-2}': -2,
      "0x1F": 31,
    }),
  )("reads %j", (cell, value) => expect(numberIn(cell)).toBe(value));

  it.each([
    "",
    "-",
    "e5",
    "1,234",
    "1.2.3",
    "192.168.100.200",
    "10:30",
    "Jan 5 10:30",
    "2025-01-01",
    "5B9",
    "1e999",
  ])("finds no number in %j", (cell) => expect(numberIn(cell)).toBeNaN());

  it("reads 1,234 as it is told", () => {
    expect([numberIn("1,234", "point"), numberIn("1,234", "comma")]).toEqual([1234, 1.234]);
  });

  it.each([
    ["2025-01-01 10:00:00", " 21.04C"],
    ["T=21.5 ", "H=40 %"],
    ["10:00:01.250 -> ", "Humidity: 40 % ", "Temp: 21.5 °C"],
    ["5 Jan 2025 10:00:00 PM"],
  ])("finds the values in a cell that starts %j", (...pieces) => {
    const trimmed = (all) => all.map((piece) => piece.trim());
    expect(trimmed(piecesOf(pieces.join("")))).toEqual(trimmed(pieces));
  });
});

describe("the classifier", () => {
  const random = seededRandom(3);
  const reading = () => (20 + random(500) / 100).toFixed(2);
  const classOf = (name, cell) =>
    classifyColumns(
      ["first", name],
      Array.from({ length: 300 }, (_, row) => [reading(), String(cell(row))]),
    )[1];

  it.each([
    ["altimeter", "measurement", (row) => 100 + row / 2],
    ["T (degC)", "measurement", reading],
    ["T", "measurement", reading],
    ["response time", "measurement", reading],
    ["Temp min", "measurement", reading],
    ["rain_mm", "measurement", () => random(9)],
    ["HR", "measurement", () => 60 + random(60)],
    ["update", "measurement", reading],
    ["", "measurement", () => `${-40 - random(40)} dBm`],
    ["t", "time", (row) => row / 8],
    ["gpsTime", "time", (row) => 100_000 + row],
    ["", "time", (row) => 1.766e12 + 40 * row],
    ["", "time", (row) => `${1 + (row >> 4)} Jan 2025 10:00 PM`],
    ["", "time", (row) => `20250314T10${10 + (row >> 4)}00Z`],
    ["Minute", "date-part", () => random(60)],
    ["day_of_year", "date-part", () => 1 + random(365)],
    ["", "counter", (row) => row % 256],
    ["packetNo", "counter", () => random(9999)],
    ["status", "code", () => random(999)],
    ["", "code", () => random(2)],
    ["", "code", () => [7, 300, 1200, 1207, 2048, 2100, 4000, 9001, 12_000, 12_001][random(10)]],
    ["", "code", () => random(256).toString(16)],
    ["probe", "missing", () => -9999],
    ["probe", "missing", () => "NAN"],
    ["note", "text", () => "door open"],
  ])("takes %j for %s (%#)", (name, kind, cell) => expect(classOf(name, cell).kind).toBe(kind));

  it.each([-999, 9999.9, -99.99, -127, 65_535, -1, 85, 9.97e36])(
    "finds the marker %d",
    (marker) => {
      expect(classOf("x", (row) => (row % 50 === 7 ? marker : reading())).markers).toEqual([
        marker,
      ]);
    },
  );

  it("takes a 999 that the readings pass through for a reading", () => {
    expect(classOf("x", (row) => 980 + Math.abs((row % 80) - 40)).markers).toEqual([]);
  });

  it("is shown by info, and overruled by a flag", () => {
    const input = runCli([
      "pack",
      casePath("marker.csv"),
      "-o",
      "-",
      "--column",
      "t=counter",
    ]).stdout;
    expect(String(runCli(["info", "-"], { input }).stdout)).toMatch(
      /t .* counter\ntemp .* measurement \(missing: -9999, -999\)/,
    );
    expect(() => kindsIn("a\n1\n", { column: "a=size" })).toThrow(/the kinds are time, date-part/);
    expect(() => kindsIn("a\n1\n", { column: "b=code" })).toThrow(/no column "b"; use "a"/);
  });
});

it.each([
  ["time", (row) => `2025-03-14T23:5${row}:00Z`, 60_000],
  ["day,clock", (row) => `0${1 + row}/02/2025,1:00 PM`, 86_400_000],
  ["clock", (row) => `${(20 + row) % 24}:00:00`, 3_600_000],
  ["Time (s)", (row) => row / 100, 10],
  ["time", (row) => 45_730 + row / 96, 900_000],
  ["time", (row) => 45_730 + row / 100, 10],
  ["stamp", (row) => 1.766e15 + 2000 * row, 2],
  ["Year,Month,Day,Hour,Minute", (row) => `2025,3,14,10,${2 * row}`, 120_000],
])("reads the times under %j", (heading, time, interval) => {
  const file = `${heading},x\n${linesOf(9, (row) => `${time(row)},${row % 3}.5`)}`;
  const { columns, rows } = valueTable(readTable([Buffer.from(file)]));
  const sample = [...rows];
  const times = sample.map(timeReader(columns, sample).read);
  expect((times[8] - times[0]) / 8).toBeCloseTo(interval, 3);
});
