// Joining several downloads of one log.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { Ring, SensorEncoder } from "../../../dist/esm/src/index.mjs";
import { joinLogs } from "../../../dist/esm/targets/host/log/join/join-logs.mjs";
import { logInfo, unpack } from "../../../dist/esm/targets/node/index.mjs";

const START = Date.UTC(2025, 0, 1);
const varied = (n) => [n, (n * n * 7919) % 100_003];
const timed = (n) => [START + 1000 * n, (n * n * 7919) % 100_003];
const range = (from, to) => Array.from({ length: to - from }, (_, n) => from + n);

/** A board that restarts between recordings. `moments` are the log's lengths at its flushes. */
function record(recordings, { flushEvery = 10, ...options } = {}) {
  const ring = new Ring(1 << 18);
  const moments = [];
  for (const rows of recordings) {
    const encoder = new SensorEncoder({ channels: 2, frameSize: 200, ...options });
    rows.forEach((row, n) => {
      encoder.push(row, ring);
      if ((n + 1) % flushEvery !== 0 && n !== rows.length - 1) return;
      encoder.flush(ring);
      moments.push(ring.used);
    });
  }
  const bytes = Buffer.alloc(ring.used);
  ring.read(bytes);
  const starts = range(0, bytes.length).filter((at) => bytes[at] === 255 && bytes[at + 1] === 0xb7);
  return { bytes, moments, starts };
}

const linesOf = (log) =>
  unpack(log, { onLoss() {} })
    .trim()
    .split("\n")
    .slice(1);

const windows = fc.array(fc.tuple(fc.nat(), fc.nat()), { minLength: 1, maxLength: 6 });
const downloadsOf = ({ bytes, moments, starts }, picks) =>
  picks.map(([first, last]) => {
    const end = moments[last % moments.length];
    const before = starts.filter((start) => start < end);
    return bytes.subarray(before[first % before.length], end);
  });

it.each([
  ["one recording without times", record([range(0, 600).map(varied)])],
  ["a flush at every row", record([range(0, 200).map(varied)], { flushEvery: 1 })],
  ["level best", record([range(0, 300).map(varied)], { level: "best" })],
  [
    "recordings with times",
    record(
      [range(0, 250), range(250, 260), range(260, 600)].map((rows) => rows.map(timed)),
      { time: true },
    ),
  ],
])("any downloads of %s, in any order, give each of their rows once and in order", (_, log) => {
  const all = linesOf(log.bytes);
  fc.assert(
    fc.property(windows, (picks) => {
      const downloads = downloadsOf(log, picks);
      const held = new Set(downloads.flatMap(linesOf));
      const expected = all.filter((line) => held.has(line));
      expect(linesOf(joinLogs(downloads))).toEqual(expected);
      const inSteps = downloads.reduce((joined, next) => joinLogs([joined, next]));
      expect(linesOf(inSteps).sort()).toEqual(expected.sort());
    }),
    { numRuns: 20, endOnFailure: true },
  );
});

it("gives back the very log when the downloads cover it, and fills a gap later", () => {
  const { bytes, moments, starts } = record([range(0, 900).map(varied)]);
  const [first, middle, last] = [
    bytes.subarray(0, moments[30]),
    bytes.subarray(starts[2], moments[70]),
    bytes.subarray(starts.findLast((start) => start < moments[65])),
  ];
  expect(Buffer.from(joinLogs([last, first, last, middle]))).toEqual(bytes);
  const gapped = joinLogs([last, first]);
  expect(logInfo(gapped).losses).toEqual([expect.stringContaining("rows 311 to")]);
  expect(Buffer.from(joinLogs([gapped, middle]))).toEqual(bytes);
});

it.each(["fast.bwr", "best.bwr", "table-best.bwr"])(
  "joins release 1's %s with what came after it",
  (name) => {
    const old = readFileSync(new URL(`../../frozen/files/version-1/${name}`, import.meta.url));
    const all = Buffer.concat([old, record([range(0, 90).map(varied)]).bytes]);
    const lastOldFrame = old.lastIndexOf(Buffer.of(255, 0xb7));
    const downloads = [all.subarray(lastOldFrame), old, old];
    expect(Buffer.from(joinLogs(downloads))).toEqual(all);
  },
);

it("keeps recordings that a board repeated byte for byte", () => {
  const same = (count) => range(0, count).map(varied);
  const { bytes, moments } = record([same(150), same(300), same(300), same(50)]);
  for (const end of moments.filter((_, index) => index % 4 === 0)) {
    expect(Buffer.from(joinLogs([bytes.subarray(0, end), bytes]))).toEqual(bytes);
    expect(Buffer.from(joinLogs([bytes, bytes.subarray(0, end)]))).toEqual(bytes);
  }
});

it("keeps both of two recordings that only begin alike", () => {
  const rows = (salt) => range(0, 400).map((n) => varied(n < 200 ? n : n + salt));
  const [a, b] = [record([rows(0)]).bytes, record([rows(1000)]).bytes];
  expect(Buffer.from(joinLogs([a, b]))).toEqual(Buffer.concat([a, b]));
});

it("mends a copy that is damaged, torn, or has blank flash and a part of a frame around it", () => {
  const { bytes, starts } = record([range(0, 400).map(varied)]);
  fc.assert(
    fc.property(fc.nat(bytes.length - 1), fc.nat(starts.at(-1)), (place, cut) => {
      const damaged = Buffer.from(bytes);
      damaged[place] ^= 0x10;
      const torn = bytes.subarray(0, Math.max(place, starts[1]));
      const copied = Buffer.concat([bytes.subarray(cut), Buffer.alloc(99, 255)]);
      expect(unpack(joinLogs([damaged, torn, copied, bytes]))).toBe(unpack(bytes));
    }),
    { numRuns: 20 },
  );
});

it("still reports damage that no download makes up for", () => {
  const { bytes, starts, moments } = record([range(0, 400).map(varied)]);
  const damaged = Buffer.from(bytes);
  damaged[starts.at(-1) + 9] ^= 1;
  const { losses } = logInfo(joinLogs([bytes.subarray(0, moments[3]), damaged]));
  expect(losses).toEqual([expect.stringContaining("damaged")]);
});

it("passes over an empty download, and names one that is no log", () => {
  const { bytes } = record([range(0, 20).map(varied)]);
  expect(Buffer.from(joinLogs([new Uint8Array(0), bytes]))).toEqual(bytes);
  expect(() => joinLogs([bytes, Buffer.from("a,b\n")], ["a.bwr", "b.csv"])).toThrow(
    /^b\.csv: no rows can be read/,
  );
});
