import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { pack } from "../../dist/esm/targets/node/index.mjs";
import { seededRandom } from "../support/data.mjs";
import { runCli } from "../support/environment.mjs";
import { linesOf, LOGGER_KINDS, loggerFile } from "./logger-files.mjs";
import { casePath, cellsOf, readCase, roundTrip } from "./support.mjs";

const random = seededRandom(4);
const reading = () => (20 + random(500) / 100).toFixed(2);
const lastNumber = (cell) =>
  Number(/-?[\d.]+(e[-+]?\d+)?(?=\D*$)/i.exec(cell.replace(",", "."))?.[0]);

/** For each column: 0 if every cell is as it was, and else the largest error in its last number. */
function errorsOf(file, options) {
  const [before, after] = [roundTrip(file), roundTrip(file, options)].map((csv) => cellsOf(csv));
  const errors = [];
  before.forEach((row, at) =>
    row.forEach((cell, column) => {
      const other = after[at][column];
      const error = cell === other ? 0 : Math.abs(lastNumber(cell) - lastNumber(other)) || 1e-12;
      errors[column] = Math.max(errors[column] ?? 0, Number(error.toPrecision(9)));
    }),
  );
  return errors;
}

describe("a bound leaves exact", () => {
  it("every part of a date", () => {
    expect(errorsOf(readCase("ymd.csv"), { maxError: 2 })).toEqual([0, 0, 0, 0, 0, 0, 2]);
  });

  const dateAt = (row) => new Date(Date.UTC(2024, 11, 30, 22) + 47_000 * row + 1000 * random(40));
  const partsAt = (row) => dateAt(row).toISOString().match(/\d+/g).slice(0, 6).map(Number);
  it.each([
    ["parts with no names", "", partsAt],
    ["parts, day first", "", (row) => partsAt(row).slice(0, 3).reverse().concat(partsAt(row)[3])],
    ["a clock with no names", "", (row) => partsAt(row).slice(3)],
    ["parts in German", "Jahr,Monat,Tag,Stunde,Minute,Sekunde", partsAt],
    ["packed digits", "a,b", (row) => dateAt(row).toISOString().replace(/[-:Z]/g, "").split("T")],
    ["a spreadsheet's days", "when", (row) => (45_000 + row / 96).toFixed(5)],
    ["seconds with exponents", "Time (s)", (row) => (row / 7).toExponential(6)],
    ["a counter that wraps", "a,b", (row) => ["x", (row + (row >> 3)) % 256]],
    ["codes", "id,status,b", () => [random(999), random(64), 100 * random(5) + 4]],
  ])("%s", (_, heading, cells) => {
    const file =
      (heading && `${heading},temp\n`) + linesOf(600, (row) => `${cells(row)},${reading()}`);
    const errors = errorsOf(file, { maxError: 2 });
    expect(errors).toEqual([...errors.slice(1).fill(0), expect.closeTo(1.95, 0.6)]);
  });

  it("the markers of a short file", () => {
    const cells = cellsOf(roundTrip(readCase("marker.csv"), { maxError: 0.5 }));
    expect([cells[2][1], cells[4][1]]).toEqual(["-999", "-9999"]);
  });

  it.each([["-999"], ["-999.00"], ["-9.999E+03"], ["9999.9"], ["-1"], ["ovf"], ["22.22", 22.22]])(
    "the marker %s, even if it first comes late",
    (marker, missing) => {
      const isMarked = (row) => row > 2500 && row % 97 === 0;
      const file = `temp\n${linesOf(3000, (row) => (isMarked(row) ? marker : reading()))}`;
      const cells = cellsOf(roundTrip(file, { maxError: 0.5, missing }))
        .slice(1)
        .flat();
      expect(new Set(cells.filter((_, row) => isMarked(row)))).toEqual(new Set([marker]));
      expect(new Set(cells).size).toBeLessThan(missing ? 120 : 12);
    },
  );

  it("a clock that shares its column with another kind of row's readings", () => {
    const fixes = (csv) => csv.match(/^\$GPRMC,[^,]*/gm);
    const file = String(readCase("two-kinds.txt"));
    const back = roundTrip(file, { maxError: 3 });
    expect([fixes(back), back === file]).toEqual([fixes(file), false]);
  });

  it("what a flag says is no measurement", () => {
    const file = `a,mode\n${linesOf(500, () => [reading(), random(99)])}`;
    expect(errorsOf(file, { maxError: 1 })).toEqual([1, 0]);
    expect(errorsOf(file, { maxError: 1, column: ["a=code", "2=measurement"] })).toEqual([0, 1]);
  });
});

describe("a bound applies to", () => {
  it("numbers with exponents", () => {
    const file = readCase("exponent.csv");
    const [time, error] = errorsOf(file, { maxError: 0.05 });
    expect([time, error > 0.04 && error <= 0.05]).toEqual([0, true]);
    expect(pack(file, { maxError: 0.05 }).length).toBeLessThan(pack(file).length / 4);
  });

  it("numbers with units, after a time in the same cell", () => {
    const file = readCase("units.txt");
    const frame = (csv) => csv.replace(/ \d+\.\d+/g, " 0");
    expect(errorsOf(file, { maxError: 0.2 })).toEqual([0.2, 0.2]);
    expect(frame(roundTrip(file, { maxError: 0.2 }))).toBe(frame(String(file)));
  });

  it("decimal commas before a unit, and a value that is named by its label", () => {
    const file = `a;b\n${linesOf(500, () => `${reading().replace(".", ",")} °C;n=${random(99)} t2=${reading()}`)}`;
    expect(errorsOf(file, { maxError: ["a=0.1", "t2=0.3"] })).toEqual([0.1, 0.3]);
    expect(roundTrip(file, { maxError: 0.1 })).toMatch(/^a,b\n"\d+,\d\d °C"/);
  });
});

it("never makes a log larger", () => {
  fc.assert(
    fc.property(
      fc.constantFrom(...LOGGER_KINDS),
      fc.integer({ min: 1, max: 120 }),
      fc.constantFrom(0.001, 0.01, 0.5, 30),
      (kind, rows, maxError) => {
        const file = loggerFile(kind, rows, rows);
        expect(pack(file, { maxError }).length).toBeLessThanOrEqual(pack(file).length);
      },
    ),
    { numRuns: 25 },
  );
});

it("says which columns were rounded, or that none was", () => {
  const said = (name) => runCli(["pack", casePath(name), "-o", "-", "--max-error", "2"]).stderr;
  expect(said("ymd.csv")).toMatch(/Second: exact\n.*temp: largest error 2.*\n.*rounded: temp\n$/);
  expect(said("marker.csv")).toMatch(/nothing was rounded/);
});
