import { gzipSync } from "node:zlib";
import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { logInfo, pack, unpack } from "../../dist/esm/targets/node/index.mjs";
import { frameStarts } from "../sensor/rows.mjs";
import { seededRandom } from "../support/data.mjs";
import { linesOf, LOGGER_KINDS, loggerFile } from "./logger-files.mjs";
import { cellsOf, packed, readCase, roundTrip } from "./support.mjs";

const gzipBytes = (file) => gzipSync(file, { level: 9 }).length;

describe("a line that a power cut ended", () => {
  it("is kept as text, with a notice", () => {
    const { rows, notices } = packed(readCase("cut-last-line.dat"));
    expect(rows.slice(2)).toEqual([["2025-01-01 01:00:00", "1.6"], ['"2025-01-01 0']]);
    expect(notices).toEqual([expect.stringMatching(/^line 4 is cut short/)]);
  });

  const lines = Array.from(
    { length: 12 },
    (_, row) => `"2025-01-01 10:${10 + row}",${row}.5,"21 °C"`,
  );
  const whole = cellsOf(lines.join("\n"));
  const cut = Buffer.from(lines[5]);
  it.each(["\n", "\r\n", "\0\0\0\n"])("costs no other row, wherever it is cut before %j", (end) => {
    for (let length = 1; length < cut.length; length++) {
      const parts = [
        `t,x,y\n${lines.slice(0, 5).join("\n")}\n`,
        cut.subarray(0, length),
        end,
        lines.slice(6).join("\n"),
      ];
      const { rows } = packed(Buffer.concat(parts.map((part) => Buffer.from(part))));
      expect(rows.slice(1).toSpliced(5, 1)).toEqual(whole.toSpliced(5, 1));
    }
  });

  it("does not pair its quotation mark with another cut line's", () => {
    const { rows, notices } = packed('n,note\n1,ok\n2,"low\n3,ok\n4,ok\n5,"\n6,ok\n');
    expect(rows.map(([first]) => first)).toEqual(["n", "1", '2,"low', "3", "4", '5,"', "6"]);
    expect(notices).toEqual([expect.stringMatching(/^lines 3, 6 are cut short/)]);
  });

  it("gets a notice outside quotation marks too", () => {
    expect(packed("a,b,c\n1,2,3\n4,5,6\n7,8").notices).toEqual([
      expect.stringMatching(/^line 4 is/),
    ]);
  });
});

describe("cells", () => {
  it("may be empty between blanks", () => {
    expect(roundTrip('1 2 3\n4 "" 6\n7  "a  b"  9\n')).toBe("1,2,3\n4,,6\n7,a  b,9\n");
  });

  it("may span lines that hold delimiters", () => {
    const csv = 'n,note\n1,ok\n2,"first,\r\nsecond, and\n""third"", last\n"\n3,ok\n';
    expect(roundTrip(csv)).toBe(csv);
  });

  it("come back with no apostrophe before a unit's minus", () => {
    expect(unpack(pack("rssi\n-67 dBm\n-70 dBm\n"))).toBe("rssi\n-67 dBm\n-70 dBm\n");
  });

  it("are data in a first row that has no reading", () => {
    expect(logInfo(pack(readCase("first-row-ovf.csv")))).toMatchObject({ rows: 3 });
    expect(logInfo(pack("n,temp\n1,warming\n2,20.5\n3,20.6\n4,20.4\n"))).toMatchObject({ rows: 4 });
    expect(logInfo(pack("n,0.3um,2.5um\n1,5,6\n2,7,8\n")).columns[2].name).toBe("2.5um");
  });

  it("are read in a code page of DOS", () => {
    expect(roundTrip(Buffer.of(0xf8, 0x43, 10, 0x31, 10), { encoding: "cp437" })).toBe("°C\n1\n");
  });

  it.each(["7", " ", '"', "1,", "1 ", "a", "-", "1.", "1:"])(
    "of 100,000 times %j are kept",
    (unit) => {
      const cell = `${unit.repeat(100_000)}x`;
      const csv = stringify([
        [cell, "b"],
        ["1", "2.5"],
        [cell, "3.5"],
      ]);
      expect(roundTrip(csv, { maxError: 1e-9, delimiter: "," }) === csv).toBe(true);
    },
  );

  it("come back from text, word and kind layouts, whatever they hold", () => {
    const word = fc.string({
      unit: fc.constantFrom(..."ab1 \x10\x1d\x1e\x1f\n,é😀"),
      maxLength: 9,
    });
    const row = fc.tuple(fc.constantFrom("$A", "$B", "$C"), fc.array(word, { maxLength: 3 }));
    fc.assert(
      fc.property(
        fc.array(row, { minLength: 60, maxLength: 200 }),
        fc.constantFrom(256, 4096),
        (rows, frameSize) => {
          const csv = stringify(
            rows.map(([tag, words], at) => [tag, `${at} x ${words[0]}`, ...words]),
          );
          expect(roundTrip(csv, { frameSize, delimiter: ",", encoding: "utf-8" })).toBe(csv);
        },
      ),
      { numRuns: 12 },
    );
  });
});

describe("the size", () => {
  it.each(LOGGER_KINDS)("of %s is within 1.1 times gzip's", (kind) => {
    const file = loggerFile(kind, 800);
    const { log, rows } = packed(file);
    expect(log.length).toBeLessThan(1.1 * gzipBytes(file));
    const squeezed = (text) => text.replace(/[\s,;"]/g, "");
    expect(squeezed(rows.join("")) === squeezed(file)).toBe(true);
  });

  it("of a CAN log is under half of gzip's", () => {
    const file = readCase("can.log");
    const log = pack(file);
    expect([unpack(log) === String(file), log.length < gzipBytes(file) / 2]).toEqual([true, true]);
  });

  it("of two kinds of row is near the sum of each alone", () => {
    const file = String(readCase("two-kinds.txt"));
    const alone = [/^\$IMU.*\n/gm, /^\$GPRMC.*\n/gm].map(
      (kind) => pack(file.match(kind).join("")).length,
    );
    const log = pack(file);
    expect(unpack(log) === file).toBe(true);
    expect(log.length).toBeLessThan(1.05 * (alone[0] + alone[1]));
  });

  it("of counts times 0.488 is near that of the counts", () => {
    const file = String(readCase("scaled-counts.csv"));
    const counts = file.replace(/-?[\d.]+/g, (value) => Math.round(value / 0.48828125));
    expect(roundTrip(file) === file).toBe(true);
    expect(pack(file).length).toBeLessThan(1.05 * pack(counts).length);
  });

  it.each([
    [0.0625, 2, 0],
    [3.3 / 1023, 5, 0],
    [175.72 / 65_536, 4, -46.85],
    [9.80665 / 16_384, 7, 0],
  ])(
    "of steps of %d is near that of the counts, with a marker among them",
    (step, decimals, offset) => {
      const random = seededRandom(decimals);
      const counts = Array.from({ length: 2000 }, () => 300 + random(40) + random(200));
      const file = linesOf(2000, (row) =>
        (row === 900 ? -999 : counts[row] * step + offset).toFixed(decimals),
      );
      expect(roundTrip(file) === file).toBe(true);
      expect(pack(file).length).toBeLessThan(1.1 * pack(counts.join("\n")).length);
    },
  );
});

describe("frames", () => {
  const file = loggerFile("notes that recur", 600);

  it("are of version 2 only if they need it, so that release 1 reads or refuses them", () => {
    const versionOf = (name) => pack(readCase(name))[2];
    expect(
      ["slow-days.csv", "two-kinds.txt", "scaled-counts.csv", "can.log"].map(versionOf),
    ).toEqual([1, 2, 2, 2]);
  });

  it("grow where that is needed to match gzip, with a notice, unless their size is given", () => {
    expect(packed(file).notices).toEqual([expect.stringMatching(/frames of up to \d+ bytes/)]);
    const { log, notices } = packed(file, { frameSize: 4096 });
    const ends = [...frameStarts(log), log.length];
    expect(notices).toEqual([]);
    expect(Math.max(...ends.map((end, at) => end - (ends[at - 1] ?? 0)))).toBeLessThanOrEqual(4096);
  });

  it("of several kinds of row each decode alone", () => {
    const lines = String(readCase("two-kinds.txt")).split("\n");
    const log = pack(lines.join("\n"), { frameSize: 1024 });
    const damaged = frameStarts(log)[2] + 99;
    const losses = [];
    const back = unpack(log.with(damaged, log[damaged] ^ 1), {
      onLoss: (loss) => losses.push(loss),
    });
    const [from, to] = /rows (\d+) to (\d+) are lost/.exec(losses[0]).slice(1).map(Number);
    expect(back.split("\n")).toEqual(lines.toSpliced(from - 1, to - from + 1));
  });
});
