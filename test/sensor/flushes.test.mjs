// The short forms of a flush, and how well their checks hold.
import { describe, expect, it } from "vitest";
import { seededRandom, toHex } from "../support/data.mjs";
import { bitwring } from "../support/engines.mjs";
import { referenceDecode } from "./reference-decoder.mjs";
import { decodeRows, encodeRows, frameStarts, LEVELS, mixedRows, noise } from "./rows.mjs";
import { acceptedShare, DAMAGE, flushedLog } from "./tails.mjs";

it("writes the worked example of the specification", () => {
  const log = encodeRows([[100], [102], [103]], {}, { flushEvery: 1, end: "flush" });
  expect(toHex(log)).toBe("ffb7020000101120000000ffc001004c15192b0d060002623000064d");
});

describe.each(LEVELS)("at level %s", (level) => {
  it("a flush ends on a word, in each of its forms and across frames", () => {
    const sizes = new Set();
    for (const flushEvery of [1, 3, 16, 17, 100]) {
      const log = encodeRows(
        mixedRows(900),
        { level, frameSize: 501 },
        { flushEvery, end: "flush" },
      );
      expect(log.flushes.filter(({ bytes }) => bytes % 4)).toEqual([]);
      referenceDecode(log).sizes.forEach((size) => sizes.add(size));
    }
    expect([4, 8, 12, 36].filter((size) => !sizes.has(size))).toEqual([]);
  });

  it("a frame that is missing from the middle is told", () => {
    const log = encodeRows(noise(500, 2, 999), { level, frameSize: 100 });
    const [, second, third] = frameStarts(log);
    const decoder = new bitwring.SensorDecoder();
    const { status, rows } = decodeRows(
      Buffer.concat([log.subarray(0, second), log.subarray(third)]),
      decoder,
    );
    expect([status, decoder.lostRows, decoder.damagedBytes]).toEqual([-1, 500 - rows.length, 0]);
    expect(decoder.lostRows).toBeGreaterThan(0);
    expect([decodeRows(log.subarray(second), decoder).status, decoder.lostRows]).toEqual([0, 0]);
  });
});

describe("a flush of one word", () => {
  const { log, rows } = flushedLog(1, 12);

  it("is refused with any one byte changed, unless that changes its form", () => {
    const decoder = new bitwring.SensorDecoder({ maxChannels: 2, maxLevel: "fast" });
    expect(referenceDecode(log).sizes.at(-1)).toBe(4);
    for (let at = log.length - 4; at < log.length; at++) {
      for (let byte = 0; byte < 256; byte++) {
        if (byte === log[at]) continue;
        expect(decodeRows(log.with(at, byte), decoder).rows).toEqual(rows.slice(0, -1));
      }
    }
  });

  it("is accepted about as seldom as the manual says when it is noise or torn", () => {
    const share = (damage) => acceptedShare(1, DAMAGE[damage], 30_000, seededRandom(1));
    expect(share("noise")).toBeLessThan(2 / 4096);
    expect(share("torn")).toBeLessThan(2 / 2048);
  });

  it("is found out by the next flush if it was accepted in error", () => {
    const [at, decoder] = [log.length - 8, new bitwring.SensorDecoder({ maxChannels: 2 })];
    const forged = Array.from({ length: 1024 }, (_, check) => {
      const bytes = Uint8Array.from(log);
      bytes.set([log[at] ^ 1, log[at + 1], (log[at + 2] & 0xf8) | (check & 7), check >> 3], at);
      return bytes;
    }).filter((bytes) => decodeRows(bytes.subarray(0, at + 4), decoder).status === 0);
    expect(forged.map((bytes) => decodeRows(bytes, decoder).status)).toEqual([-8]);
  });
});
