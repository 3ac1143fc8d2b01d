import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readCounts } from "../sensor/counts.mjs";
import { mixedRows, noise, START_TIME, timed } from "../sensor/rows.mjs";
import { geometricMean, randomBytes, seededRandom, toHex } from "../support/data.mjs";
import { hasCorpus } from "../support/environment.mjs";
import {
  anyLink,
  layoutOf,
  packetsOf,
  plainPackets,
  plainRowBytes,
  receive,
  rowsIn,
  send,
} from "./packets.mjs";
import { referenceDecode } from "./reference-decoder.mjs";

const [TRUNCATED, TABLES_TOO_SMALL, BAD_CODE, BAD_VALUE, OUTPUT_TOO_SMALL] = [-1, -5, -6, -9, -12];
const compact = (channels, packetSize, more) => ({ channels, packetSize, compact: true, ...more });
const signedNoise = (count, channels) =>
  noise(count, channels, 65536).map((row) => row.map((value) => value - 32768));

it("writes the manual's example", () => {
  const packets = packetsOf([[100], [102], [103], [NaN], [101]], compact(1, 11));
  expect(packets.map(toHex)).toEqual(["0000891230079e"]);
});

it("gives any rows back from each packet alone, as the format's page says", () => {
  const layouts = new Set();
  fc.assert(
    fc.property(anyLink, fc.constantFrom(Infinity, 7), ({ options, rows }, flushEvery) => {
      const { packets, kept, refusals } = send(rows, options, flushEvery);
      expect(refusals.filter((status) => status !== OUTPUT_TOO_SMALL)).toEqual([]);
      let next = 0;
      for (const packet of packets) {
        const { status, rows: got, numbers, modulus } = receive(packet, options);
        const expected = { firstRow: next % modulus, rows: kept.slice(next, (next += got.length)) };
        expect({ status, firstRow: numbers[0], rows: got }).toEqual({ status: 0, ...expected });
        expect(referenceDecode(packet, options)).toEqual(expected);
        layouts.add(layoutOf(packet));
      }
      expect(next).toBe(kept.length);
    }),
    { numRuns: 300 },
  );
  expect([...layouts].sort()).toEqual(["coded", "fixed", "full", "single"]);
});

it("needs no more packets than plain integers for noise in declared ranges", () => {
  const types = fc.constantFrom(
    [2, -32768, 32767],
    [2, 0, 65535],
    [2, 0, 4095],
    [2, 0, 1],
    [4, -(2 ** 31), 2 ** 31 - 1],
    [4, 0, 2 ** 32 - 1],
  );
  const sizes = fc.oneof(fc.constantFrom(11, 20, 51), fc.integer({ min: 8, max: 245 }));
  fc.assert(
    fc.property(
      fc.array(types, { minLength: 1, maxLength: 9 }),
      sizes,
      fc.nat(),
      (kinds, size, seed) => {
        const rowBytes = kinds.reduce((sum, [bytes]) => sum + bytes, 0);
        fc.pre(rowBytes < size);
        const random = seededRandom(seed);
        const ranges = kinds.map(([, ...range]) => range);
        const wild = ([least, most]) =>
          least + ((random(65536) * 65536 + random(65536)) % (most - least + 1));
        // Still stretches make coded packets, which shift where the later ones start.
        const rows = Array.from({ length: 1 + random(400) }, (_, row) =>
          ranges.map((range) => (row % 97 < seed % 20 ? range[0] : wild(range))),
        );
        const options = compact(kinds.length, size, { ranges });
        const packets = packetsOf(rows, options);
        expect(packets.length).toBeLessThanOrEqual(plainPackets(rows.length, rowBytes, size));
        expect(rowsIn(packets, options)).toEqual(rows);
      },
    ),
    { numRuns: 300 },
  );
});

it.each([
  [1, 11],
  [5, 11],
  [3, 20],
  [9, 20],
  [1, 51],
  [25, 51],
  [1, 4095],
])(
  "does so for %i channels of signed 16-bit noise at %i bytes, with no ranges",
  (channels, size) => {
    const rows = signedNoise(5000 / channels, channels);
    const packets = packetsOf(rows, compact(channels, size));
    expect(packets.length).toBeLessThanOrEqual(plainPackets(rows.length, 2 * channels, size));
    expect(rowsIn(packets, compact(channels, size))).toEqual(rows);
  },
);

it.each([
  ["a position and an altitude", [-89_608_211, -179_041_446, 5205], {}],
  ["three readings and a wide one", [23180, -27272, 32767, 7_212_500], {}],
  ["four unsigned readings", [65535, 40000, 50000, 60000], {}],
  ["four large readings and a missing one", [-32768, NaN, 32767, 30000, -30000], {}],
  ["a date and two readings", [START_TIME, -32768, 32767], { time: true }],
  ["both ends of the range", [-(2 ** 31), 2 ** 32 - 1], {}],
])("fits %s in 11 bytes", (_, row, more) => {
  const options = compact(row.length, 11, more);
  expect(rowsIn(packetsOf([row, row], options), options)).toEqual([row, row]);
});

it("numbers rows through the wrap, so that every layout agrees", () => {
  const rows = signedNoise(17_000, 1).map((row, at) => (at % 900 < 100 ? [5] : row));
  const moduli = new Set();
  let next = 0;
  for (const packet of packetsOf(rows, compact(1, 51))) {
    const { numbers, modulus } = receive(packet, compact(1, 51));
    expect(numbers).toEqual(numbers.map(() => next++ % modulus));
    moduli.add(modulus);
  }
  expect([...moduli].sort()).toEqual([3200, 6400]);
});

it("spends about a bit on a steady time", () => {
  const [packet] = packetsOf(timed(Array(300).fill([]), 600_000), compact(1, 20, { time: true }));
  expect(receive(packet, compact(1, 20, { time: true })).rows.length).toBeGreaterThan(60);
});

it("sends the same packets whether or not rows were refused in between", () => {
  const rows = mixedRows(200);
  const huge = Array(5).fill(2 ** 32 - 1);
  const bad = [huge, [1, 2, 3, 4, Infinity], [1, "2", 3, 4, 5], [1, 2, 3, 4, 2 ** 32], [1], null];
  const { packets, refusals } = send(
    rows.flatMap((row, at) => [bad[at % 6], row]),
    compact(5, 20),
  );
  expect(refusals).toEqual(rows.map((_, at) => (at % 6 ? BAD_VALUE : OUTPUT_TOO_SMALL)));
  expect(packets).toEqual(packetsOf(rows, compact(5, 20)));
});

describe("ranges", () => {
  const options = compact(2, 11, { time: true, resolution: 0.1, ranges: [-40, 85] });

  it("are in the readings' units, and refuse what lies outside", () => {
    const { packets, refusals } = send(
      [-40.04, 85.04, -40.06, 85.06, NaN].map((x, at) => [at, x]),
      options,
    );
    expect(refusals).toEqual([BAD_VALUE, BAD_VALUE]);
    expect(rowsIn(packets, options)).toEqual([
      [0, -40],
      [1, 85],
      [4, NaN],
    ]);
  });

  it("hold a bounded value inside them", () => {
    const bounded = compact(1, 11, { maxError: 10, ranges: [0, 100] });
    expect(rowsIn(packetsOf([[100], [0]], bounded), bounded)).toEqual([[100], [0]]);
  });

  it("make the constructor refuse a row that can never fit", () => {
    expect(() => send([], compact(6, 11, { ranges: [0, 65535] }))).toThrow(
      "these ranges need a packetSize of 13",
    );
  });
});

describe("a bad packet", () => {
  const options = compact(5, 51);
  const [packet] = packetsOf(mixedRows(100), options);

  it.each([
    ["empty", [], TRUNCATED],
    ["a header alone", [0, 1], TRUNCATED],
    ["without a stop bit", [...packet.slice(0, 30), 0], TRUNCATED],
    ["too long", Array(52).fill(1), TABLES_TOO_SMALL],
    ["past 32 bits", [0, 1, 0xfe, ...Array(47).fill(255)], BAD_CODE],
  ])("that is %s gives an error and no rows", (_, bytes, status) => {
    expect(receive(Uint8Array.from(bytes), options)).toMatchObject({ status, rows: [] });
  });

  it("that is cut gives an error, or its first rows", () => {
    const whole = receive(packet, options).rows;
    const cuts = Array.from(packet, (_, length) => receive(packet.slice(0, length), options));
    for (const { rows } of cuts) expect(rows).toEqual(whole.slice(0, rows.length));
    expect(cuts.filter(({ status }) => status < 0).length).toBeGreaterThan(0.8 * cuts.length);
  });

  it("never gives a value that no encoder takes", () => {
    const ranged = compact(3, 11, { ranges: [[-5, 20], null, [0, 70000]] });
    const rows = rowsIn(
      Array.from({ length: 3000 }, (_, seed) => randomBytes(11, seed)),
      ranged,
    );
    expect(rows.length).toBeGreaterThan(20);
    expect(send(rows, { ...ranged, packetSize: 20 }).refusals).toEqual([]);
  });
});

describe.skipIf(!hasCorpus)("on the recordings", () => {
  /** For each recording whose rows fit the plain form, how many times fewer packets we need. */
  const gains = (tables, size) =>
    tables
      .filter((rows) => rows.length > 0 && plainRowBytes(rows) < size)
      .map((rows) => {
        const plain = plainPackets(rows.length, plainRowBytes(rows), size);
        return plain / packetsOf(rows, compact(rows[0].length, size)).length;
      });
  const recordings = hasCorpus ? readCounts().map(({ rows }) => rows) : [];

  it.each([
    [11, 1],
    [20, 1.8],
    [51, 2.5],
  ])("gains at %i bytes at least %d times", (size, mean) => {
    const ratios = gains(
      recordings.map((rows) => rows.slice(0, 3000)),
      size,
    );
    expect(geometricMean(ratios)).toBeGreaterThanOrEqual(mean);
    expect(Math.min(...ratios)).toBeGreaterThanOrEqual(1);
  });

  it.each([11, 20, 51])("never loses at %i bytes on slow samples of some channels", (size) => {
    const tables = recordings.flatMap((rows) => {
      const slow = rows.filter((_, at) => at % 37 === 0);
      return rows[0].flatMap((_, from) =>
        [2, 3, 4, 5, 9].map((count) => slow.map((row) => row.slice(from, from + count))),
      );
    });
    expect(Math.min(...gains(tables, size))).toBeGreaterThanOrEqual(1);
  });
});
