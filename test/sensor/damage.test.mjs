import { crc32 } from "node:zlib";
import { describe, expect, it } from "vitest";
import { seededRandom } from "../support/data.mjs";
import { bitwring } from "../support/engines.mjs";
import { decodeRows, encodeRows, frameStarts, LEVELS, mixedRows, noise } from "./rows.mjs";

const join = (...parts) => new Uint8Array(Buffer.concat(parts));

describe.each(LEVELS)("a damaged log at level %s", (level) => {
  const rows = mixedRows(150);
  const log = encodeRows(rows, { level, frameSize: 200 }, { flushEvery: 11 });
  const decoder = new bitwring.SensorDecoder({ maxChannels: 5 });
  const starts = [...frameStarts(log), log.length];
  const rowsBefore = starts.map((start) => decodeRows(log.subarray(0, start), decoder).rows.length);

  it("gives every row up to the last whole flush, wherever it is cut", () => {
    for (let length = 0; length <= log.length; length++) {
      const decoded = decodeRows(log.subarray(0, length), decoder);
      const flush = log.flushes.findLast(({ bytes }) => bytes <= length);
      expect(decoded.rows.length).toBeGreaterThanOrEqual(flush?.rows ?? 0);
      expect(decoded.rows).toEqual(rows.slice(0, decoded.rows.length));
      if (flush?.bytes === length) expect(decoded.status).toBe(0);
    }
  });

  it("loses only the frame that holds a changed byte, and says so", () => {
    const random = seededRandom(3);
    expect(starts.length).toBeGreaterThan(3);
    for (let at = 0; at < log.length; at++) {
      const frame = starts.findLastIndex((start) => start <= at);
      for (const byte of new Set([0, 0xff, 0xb7, log[at] ^ (1 << random(8))])) {
        if (byte === log[at]) continue;
        const { status, rows: got, numbers } = decodeRows(log.with(at, byte), decoder);
        const lost = [...rows.keys()].filter((number) => !numbers.includes(number));
        expect(status).toBeLessThan(0);
        expect(JSON.stringify(got)).toBe(JSON.stringify(numbers.map((number) => rows[number])));
        expect(
          lost.filter((number) => number < rowsBefore[frame] || number >= rowsBefore[frame + 1]),
        ).toEqual([]);
      }
    }
  });

  it("takes a new recording after a torn end, at any byte", () => {
    const later = noise(5, 2, 100);
    const appended = encodeRows(later, { level });
    for (let length = 0; length < log.length; length++) {
      const torn = log.subarray(0, length);
      expect(decodeRows(join(torn, appended), decoder).rows.slice(-6)).toEqual(
        [...decodeRows(torn, decoder).rows, ...later].slice(-6),
      );
    }
  });

  it("passes over erased flash", () => {
    const erased = new Uint8Array(50).fill(255);
    const open = encodeRows(rows, { level }, { end: "flush" });
    expect(decodeRows(join(erased, open, erased, open, erased))).toMatchObject({
      status: 0,
      rows: [...rows, ...rows],
    });
  });
});

/** A frame of `body` with a good checksum. */
function frameOf(body, rows = 0) {
  const start = Uint8Array.of(0xff, 0xb7, ...body, 0xff, 0xc2, rows, 0);
  return join(
    start,
    Uint8Array.from([0, 7, 14, 21, 28], (shift) => (crc32(start) >>> shift) & 127),
  );
}

it.each([
  ["a later version", [3, 0, 0, 0x10], -3],
  ["no channels", [1, 0, 0, 0, 0], -4],
  ["an unknown flag", [1, 0x00, 0x0c, 0x00, 0x80], -11],
  ["names longer than the frame", [1, 0, 0, 0x15, 0x7f, 0x7f], -4],
])("names the fault of a frame with %s", (_, body, status) => {
  expect(decodeRows(frameOf(body)).status).toBe(status);
});
