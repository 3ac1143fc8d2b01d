// What a receiver makes of loss, repeats, disorder, wrapping and restarts.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { unpackPackets } from "../../dist/esm/targets/node/index.mjs";
import { noise, timed } from "../sensor/rows.mjs";
import { seededRandom } from "../support/data.mjs";
import { packetsOf, receive } from "./packets.mjs";

const wild = (count, channels) =>
  noise(count, channels, 65536).map((row) => row.map((value) => value - 32768));
const compact = (channels, packetSize, more) => ({ channels, packetSize, compact: true, ...more });

/** Each packet with its true place and its lines of CSV. */
function linkOf(rows, options) {
  let next = 0;
  const sent = packetsOf(rows, options).map((bytes) => {
    const row = next;
    next += receive(bytes, options).rows.length;
    return { bytes, row, lines: rows.slice(row, next).map(String) };
  });
  return { sent, options };
}

function unpacked(arrived, options, settings) {
  const losses = [];
  const packets = arrived.map(({ bytes }) => bytes);
  const csv = unpackPackets(packets, options, { ...settings, onLoss: (loss) => losses.push(loss) });
  return { lines: csv.trimEnd().split("\n"), losses };
}

function expectInOrder(arrived, options) {
  const kept = [...new Set(arrived)].sort((a, b) => a.row - b.row);
  const gaps = kept.slice(1).map(({ row }, at) => row - kept[at].row - kept[at].lines.length);
  const { lines, losses } = unpacked(arrived, options);
  expect(lines.join(" ") === kept.flatMap((each) => each.lines).join(" "), "the rows").toBe(true);
  expect(losses.map((loss) => Number(/^gap of (\d+) row/.exec(loss)[1]))).toEqual(
    gaps.filter(Boolean),
  );
}

function shuffled(items, reach, random) {
  const keyed = items.map((item, at) => [at + random(reach), item]);
  return keyed.sort(([a], [b]) => a - b).map(([, item]) => item);
}

const LINKS = {
  "coded packets": linkOf(noise(20_000, 2, 50), compact(2, 51)),
  "checked packets": linkOf(noise(70_000, 1, 4), { channels: 1, packetSize: 100 }),
  "one-byte numbers": linkOf(wild(700, 5), compact(5, 11)),
  "both sizes of number": linkOf(
    wild(17_000, 1).map((row, at) => (at % 5000 > 4700 ? [5] : row)),
    compact(1, 51),
  ),
  "readings that never change": linkOf(Array(30_000).fill([7]), compact(1, 11)),
  "equal packets a wrap apart": linkOf(Array(700).fill(wild(1, 5)[0]), compact(5, 11)),
  times: linkOf(timed(wild(700, 2)), compact(3, 11, { time: true })),
};

describe.each(Object.entries(LINKS))("with %s", (_, { sent, options }) => {
  it("copes with loss, repeats and disorder, from any start", () => {
    fc.assert(
      fc.property(fc.nat(), (seed) => {
        const random = seededRandom(seed);
        const copies = sent
          .slice(random(150))
          .flatMap((each) => Array([0, 2, 3][random(25)] ?? 1).fill(each));
        expectInOrder(shuffled(copies, 1 + random(8), random), options);
      }),
      { numRuns: 6 },
    );
  });

  it("reads a capture that lists the newest first", () => {
    expectInOrder(sent.toReversed(), options);
  });
});

it("takes a loss of most of a wrap for a loss, even near the start", () => {
  const { sent, options } = LINKS["one-byte numbers"];
  expectInOrder(sent.toSpliced(300, 120).toSpliced(10, 70), options);
});

it("knows repeats that come several wraps late", () => {
  const { sent, options } = LINKS["one-byte numbers"];
  expectInOrder([...sent.slice(0, 400), sent[20], ...sent.slice(400, 600), ...sent], options);
});

it("orders any shuffle within half a wrap, and with times any at all", () => {
  const { sent, options } = LINKS["coded packets"];
  expectInOrder(
    shuffled(
      sent.filter(({ row }) => row < 4000),
      1e6,
      seededRandom(1),
    ),
    options,
  );
  expectInOrder(shuffled(LINKS.times.sent, 1e6, seededRandom(1)), LINKS.times.options);
});

it("keeps the sender's order when its clock is set back", () => {
  const rows = timed(noise(400, 1, 50)).map(([time, value], at) => [
    time - (at > 200) * 9000,
    value,
  ]);
  const { sent, options } = linkOf(rows, compact(2, 20, { time: true }));
  expectInOrder(sent, options);
});

it.each([0, 5])("keeps all rows across a restart, in a capture from packet %i on", (from) => {
  const [before, after] = [1, 2].map((seed) => linkOf(noise(500, 2, 50, seed), compact(2, 20)));
  const arrived = [...before.sent.slice(from), ...after.sent];
  expect(unpacked(arrived, before.options)).toEqual({
    lines: arrived.flatMap(({ lines }) => lines),
    losses: [expect.stringContaining("unless the sender restarted there")],
  });
});

it("numbers rows on past the wrap, and names those that are missing", () => {
  const { sent, options } = LINKS["one-byte numbers"];
  const { lines, losses } = unpacked(sent.toSpliced(300, 2), options, { rowNumbers: true });
  expect(lines.slice(299, 301)).toEqual([`299,${sent[299].lines}`, `302,${sent[302].lines}`]);
  expect(losses).toEqual(["gap of 2 rows before packet 301: rows 300 to 301 are missing"]);
  expect(() => unpackPackets([sent[0].bytes, sent[2].bytes], options)).toThrow("row 1 is missing");
});
