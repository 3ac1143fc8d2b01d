import { readdirSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { logInfo, pack, unpack } from "../../../dist/esm/targets/node/index.mjs";
import { frameStarts } from "../../sensor/rows.mjs";
import { randomBytes, seededRandom } from "../../support/data.mjs";
import { corpusPath, hasCorpus, readCorpus } from "../../support/environment.mjs";

const roundTrip = (csv, options) => unpack(pack(csv, options));
const namesIn = (csv) => logInfo(pack(csv)).columns.map(({ name }) => name);
const linesOf = (count, line) =>
  `${Array.from({ length: count }, (_, row) => line(row)).join("\n")}\n`;

describe("cells", () => {
  const awkward =
    `0 -0 -0.0 +5 007 1.50 1.5 .5 5. 1e-7 -1.25E+10 NA NaN -INF 2147483647 -2147483649 0x1F 12.5V
    0.00479298817650529 1655061766469.26318359375 123456789012345678901234567890123456789 23:59:59.999 0:00 -3:05
    24:00:00 99:99 2024-02-29T00:00:00+02:00 1/5/2022 21.04.08 192.168.0.1 1.2.3.4.5.6.7.8.9.10.11.12.13.14 温度 --`.split(
      /\s+/,
    );
  const anyCell = fc.oneof(
    fc.constantFrom(...awkward, "", " 5", 'a "b"', "a,b", "two\nlines"),
    fc.integer().map(String),
    fc.bigInt().map(String),
    fc.double({ min: -1e9, max: 1e9, noNaN: true }).map((value) => value.toFixed(3)),
    fc.double().map(String),
    fc.date({ noInvalidDate: true }).map((date) => date.toISOString()),
    fc.string({ unit: fc.constantFrom(..."0159:.- e") }),
  );

  it.each(["fast", "best"])("come back as spelled, at level %s", (level) => {
    fc.assert(
      fc.property(
        fc.array(fc.array(anyCell, { maxLength: 4 }), { maxLength: 60, size: "max" }),
        fc.constantFrom(128, 4096),
        (rows, frameSize) => {
          const csv = stringify([["a", "b"], ...rows]);
          expect(unpack(pack(csv, { level, frameSize, delimiter: "," }), { verbatim: true })).toBe(
            csv,
          );
        },
      ),
      { numRuns: level === "fast" ? 150 : 40 },
    );
  });

  it.each(awkward)("keeps a column of %s", (cell) => {
    const csv = `id,value\n${linesOf(5, (row) => `${row},${cell}`)}`;
    expect(unpack(pack(csv), { verbatim: true })).toBe(csv);
  });

  const iso = (seconds) => new Date(Date.UTC(2024, 1, 27) + 1000 * seconds).toISOString();
  it.each([
    ["ISO times", (row) => iso(row)],
    ["tenths of seconds", (row) => iso(row / 10)],
    [
      "minutes, day first",
      (row) => iso(60 * row).replace(/(\d+)-(\d+)-(\d+)T(.{5}).*/, "$3/$2/$1 $4"),
    ],
    [
      "quarter hours with AM and PM",
      (row) =>
        new Date(iso(900 * row)).toLocaleString("en-US", { timeZone: "UTC" }).replace(",", ""),
    ],
    ["milliseconds since 1970", (row) => 1_766_000_000_000 + 40 * row],
    ["24-digit times", (row) => 10n ** 23n + 10n ** 12n * BigInt(row)],
  ])("keeps regular %s in under three bits a row", (_, time) => {
    const csv = `time\n${linesOf(5000, time)}`;
    expect(roundTrip(csv)).toBe(csv);
    expect((8 * pack(csv).length) / 5000).toBeLessThan(3);
  });

  it("guards text that a spreadsheet would run, in names too", () => {
    const csv = "=cmd(),n\n+A1,-5\n@x,+1.5\n-2+3,-\n =1,-1e3\n";
    expect(roundTrip(csv)).toBe("'=cmd(),n\n'+A1,-5\n'@x,+1.5\n'-2+3,-\n' =1,-1e3\n");
    expect(unpack(pack(csv), { verbatim: true })).toBe(csv);
  });
});

describe("files as people save them", () => {
  const plain = "time,Temp °C,note\n1,20.5,ok\n2,-0.25,NA\n3,,é\n";
  const semicolons = plain.replaceAll(",", ";").replaceAll(".", ",");
  it.each([
    ["a byte-order mark", `\ufeff${plain}`],
    ["CRLF", plain.replaceAll("\n", "\r\n")],
    ["CR", plain.replaceAll("\n", "\r")],
    ["no last line end", plain.trimEnd()],
    ["UTF-16LE", iconv.encode(plain, "utf-16le", { addBOM: true })],
    ["UTF-16BE", iconv.encode(plain, "utf-16be", { addBOM: true })],
    ["UTF-16 with no mark", iconv.encode(plain, "utf-16le")],
    ["Windows-1252", iconv.encode(plain, "windows-1252")],
    ["tabs", plain.replaceAll(",", "\t")],
    ["bars", plain.replaceAll(",", "|")],
    ["semicolons and decimal commas", semicolons],
    ["semicolons and decimal points", plain.replaceAll(",", ";")],
    ["tabs and decimal commas", semicolons.replaceAll(";", "\t")],
    ["Excel's hint", `sep=;\n${semicolons}`],
    ["quotes", plain.replace(/[^,\n]+/g, '"$&"')],
  ])("reads %s", (_, file) => {
    expect(roundTrip(file)).toBe(plain);
  });

  it.each([
    ["a title and units", "Plot 7\n\ntime,x,y\ns,mV,mV\n1,2,3\n2,3,4\n3,4,5\n", ["time", "x", "y"]],
    ["no header", "1,2\n3,4\n", ["", ""]],
    ["only a header", "a,b\n", ["a", "b"]],
    [
      "ragged and empty rows",
      "a,b,c\n1,2,3\n4\n\n5,6,7,8\n,,\n1,2,3\n1,2,3\n",
      ["a", "b", "c", ""],
    ],
    ["a first row with no values", "a,b\nNA,NA\n1,2\n3,4\n", ["a", "b"]],
    ["nothing", "", []],
  ])("keeps %s", (_, csv, names) => {
    expect([roundTrip(csv), namesIn(csv)]).toEqual([csv, names]);
  });

  it("reads columns that spaces line up", () => {
    expect(roundTrip("t   x\n1  10.5\n2   9.5\n")).toBe("t,x\n1,10.5\n2,9.5\n");
  });

  it("says when a point between semicolons may mark thousands", () => {
    const notices = [];
    const notice = (message) => notices.push(message);
    for (const csv of ["a;b\n-1.130;310\n", "a;b\n-1.130;3.5\n"]) pack(csv, { notice });
    expect(notices).toEqual([expect.stringMatching(/"-1.130".*--decimal comma/)]);
    expect(roundTrip("a;b\n-1.130;310\n", { decimal: "comma" })).toBe("a,b\n-1130,310\n");
  });

  it("takes a negative number with spaced thousands for no formula", () => {
    expect(roundTrip("a,b\n-1\u00a0130,1\n")).toBe("a,b\n-1\u00a0130,1\n");
  });

  it("says which code page it assumed, and takes another", () => {
    const [file, notices] = [iconv.encode("т,x\n1,2\n", "windows-1251"), []];
    pack(file, { notice: (message) => notices.push(message) });
    expect(notices).toEqual([expect.stringMatching(/windows-1252.*--encoding/)]);
    expect(roundTrip(file, { encoding: "windows-1251" })).toBe("т,x\n1,2\n");
  });

  it.each([
    ["a\tb\n1,234\t5\n", /row|1,234.*--decimal/, { decimal: "comma" }, "a,b\n1.234,5\n"],
    ["a;b\n1,5;1.234\n", /row 2.*1\.234.*--decimal/, { decimal: "comma" }, "a,b\n1.5,1234\n"],
    [
      "value\n20,5\n21,25\n",
      /20,5.*--decimal comma or --delimiter/,
      { decimal: "comma" },
      "value\n20.5\n21.25\n",
    ],
    ["value\n20,5\n21,25\n", /--delimiter/, { delimiter: "," }, "value\n20,5\n21,25\n"],
  ])("asks about %j", (csv, question, answer, expected) => {
    expect(() => pack(csv)).toThrow(question);
    expect(roundTrip(csv, answer)).toBe(expected);
  });

  it.each(
    [
      [`a\n${"x".repeat(2 ** 21)}`, /line 2.*limit/],
      [`${Array(1025).fill(1)}\n`, /1025 cells.*limit/],
      [randomBytes(2000), /not a text file/],
      [
        Buffer.concat([Buffer.from(`é\n${"1\n".repeat(40_000)}`), Buffer.of(0xe9, 10)]).subarray(0),
        /--encoding/,
      ],
    ].map(([file, cause]) => [cause, file]),
  )("refuses with %s", (cause, file) => {
    expect(() => pack(file, cause.source === "--encoding" ? { encoding: "utf-8" } : {})).toThrow(
      cause,
    );
  });

  const files = hasCorpus
    ? ["sensor", "wild"].flatMap((folder) =>
        readdirSync(corpusPath(folder)).map((name) => `${folder}/${name}`),
      )
    : [];
  it.skipIf(!hasCorpus)("gives back every cell of the real recordings", () => {
    expect(files.length).toBeGreaterThan(10);
    for (const name of files) {
      const file = Buffer.from(readCorpus(name));
      const cells = parse(file, {
        bom: true,
        relax_column_count: true,
        delimiter: /semicolon/.test(name) ? ";" : ",",
      });
      const expected = /decimal-comma/.test(name)
        ? cells.map((row) => row.map((cell) => cell.replace(",", ".")))
        : cells;
      expect(roundTrip(file) === stringify(expected), name).toBe(true);
    }
  });
});

describe("frames", () => {
  const random = seededRandom(5);
  const word = () => random(2 ** 31).toString(36);

  it.each([
    ["free text", `n,note\n${linesOf(3000, (row) => `${row},${word()} ${word()}`)}`],
    [
      "text that starts late",
      `n,note\n${linesOf(9000, (row) => `${row},${row > 8000 ? word() + word() : ""}`)}`,
    ],
    [
      "200 columns",
      linesOf(300, (row) => Array.from({ length: 200 }, () => (row ? random(999) : `c${word()}`))),
    ],
  ])("stay within 4 KB for %s", (_, csv) => {
    const log = pack(csv);
    const sizes = [...frameStarts(log), log.length].map(
      (start, at, all) => start - (all[at - 1] ?? 0),
    );
    expect(Math.max(...sizes)).toBeLessThanOrEqual(4096);
    expect(log.length).toBeLessThan(0.85 * csv.length);
    expect(unpack(log)).toBe(csv);
  });

  it("grow for a row that needs it", () => {
    const csv = `a,b\n1,2\n3,${Array.from({ length: 5000 }, word).join("")}\n5,6\n`;
    expect(roundTrip(csv)).toBe(csv);
  });
});

describe("--max-error", () => {
  const random = seededRandom(9);
  const csv = `time,count,volts,long,note\n${linesOf(2000, (row) => [1_766_000_000_000 + 37 * row + random(30), random(999), row % 90 ? (random(5000) / 1000).toFixed(3) : "NA", (random(2 ** 30) - 2 ** 29) / 7e7, "v1.25"])}`;
  const worst = (maxError) => {
    const [before, after] = [csv, roundTrip(csv, { maxError })].map((text) => parse(text).slice(1));
    const errorAt = (row, column) =>
      before[row][column] === after[row][column]
        ? 0
        : Math.abs(before[row][column] - after[row][column]);
    return before[0].map((_, column) =>
      Math.max(...before.map((_, row) => Number(errorAt(row, column).toPrecision(9)))),
    );
  };

  it("holds in each column's units, and leaves times and text exact", () => {
    expect(worst(8).map(Math.ceil)).toEqual([0, 8, 5, 8, 0]);
    const [time, count, volts, long] = worst(["volts=0.01", "long=1e-3"]);
    expect([time, count, volts]).toEqual([0, 0, 0.01]);
    expect(long).toSatisfy((error) => error > 0.0009 && error <= 0.001);
    expect(worst(["time=5", "2=1"])).toEqual([5, 1, 0, 0, 0]);
  });

  it("is lossless at zero, and is stored", () => {
    expect(roundTrip(csv, { maxError: 0 })).toBe(csv);
    expect(
      logInfo(pack(csv, { maxError: [2, "volts=0.05"] })).columns.map(({ maxError }) => maxError),
    ).toEqual([0, 2, 0.05, 2, 0]);
  });

  it.each([
    ["-1", /not negative/],
    ["x", /not negative/],
    ["amps=1", /no column "amps".*"volts"/],
  ])("refuses %s", (maxError, cause) => {
    expect(() => pack(csv, { maxError })).toThrow(cause);
  });
});
