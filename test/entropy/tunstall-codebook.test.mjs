import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  buildTunstallCodebook,
  decode,
  encode,
  transcode,
  tunstallRate,
} from "../../dist/esm/targets/node/index.mjs";
import { bitsBeforeStop, streamOf } from "../codec-support/envelopes.mjs";
import { roundTrip, statusOf } from "../codec-support/runs.mjs";
import { drawBytes, patchyBytes, ringSizes } from "../codec-support/sources.mjs";
import { checkedRun } from "../conformance/checked-run.mjs";
import { BYTE_SAMPLES, conformance } from "../conformance/suite.mjs";
import { bytesOf, toHex } from "../support/data.mjs";
import { bitwring } from "../support/engines.mjs";
import { countBytes } from "./reference.mjs";

const { TunstallCodebookDecoder: Decoder, TunstallCodebookEncoder: Encoder } = bitwring;

const ABC = { words: ["a", "b", "ca", "cb", "cca", "ccb", "ccc"] };
const SHUFFLED = {
  words: { ccc: "000", a: "111", b: "001", ca: "010", cb: "101", cca: "100", ccb: "011" },
};
/** It leaves no code unused. */
const BITS = { symbolBits: 1, words: { "000": "00", "001": "01", "01": "10", 1: "11" } };

for (const [codebook, samples, bytesEach] of [
  [SHUFFLED, ["abccacbcccabcbcabbbacc", "", "c", "cc", "ccc", "a".repeat(300)].map(bytesOf), 3 / 8],
  [BITS, BYTE_SAMPLES.slice(1, 6), 2],
]) {
  conformance(
    `Tunstall by ${JSON.stringify(codebook)}`,
    ["TunstallCodebookEncoder", { codebook }],
    ["TunstallCodebookDecoder", { codebook }],
    { samples, checksummed: true, worstCase: (length) => 16 + length * bytesEach },
  );
}

function bitsFor(codebook, text) {
  const plain = bytesOf(text);
  const { stream, back } = roundTrip(new Encoder({ codebook }), new Decoder({ codebook }), plain);
  expect(back).toEqual(plain);
  return bitsBeforeStop(stream)
    .match(/.{1,3}/g)
    .join(" ");
}

describe("a user's Tunstall codebook", () => {
  it("codes a b cca cb ccc", () => {
    expect(bitsFor(ABC, "abccacbccc")).toBe("000 001 100 011 110");
  });

  it("keeps the codes that the user gave, in any order and with gaps", () => {
    expect(bitsFor(SHUFFLED, "abccacbccc")).toBe("111 001 100 101 000");
  });

  it("ends inside a word with the number of its node, and a 0", () => {
    expect([bitsFor(ABC, "ac"), bitsFor(ABC, "acc")]).toEqual(["000 001 0", "000 010 0"]);
  });

  it("loses just one word to a flipped bit", () => {
    const stream = transcode(new Encoder({ codebook: ABC }), bytesOf("abccacbccc"));
    stream[10] ^= 0b00001000;
    const { status, bytes } = checkedRun(new Decoder({ codebook: ABC }), stream);
    expect([status, String(Buffer.from(bytes))]).toEqual([bitwring.BAD_CHECKSUM, "acbccacbccc"]);
  });

  it.each(
    [
      [{ words: ["a", "b", "ab"] }, 'the word "a" is given twice, or starts another'],
      [{ words: ["ab", "b", "a"] }, 'the word "a" is given twice, or starts another'],
      [{ words: ["a", "b", "b"] }, 'the word "b" is given twice'],
      [{ words: ["a", "b", "ca", "cc"] }, 'lacks a word that starts with "cb"'],
      [{ words: [[0], [1, 1]] }, "lacks a word that starts with [1,0]"],
      [{ words: ["a", "b".repeat(5000)] }, "too long for their number"],
      [{ words: ["a", "aa"] }, "at least two symbols"],
      [{ words: ["a", ""] }, "not empty"],
      [{ words: ["a", "€"] }, 'each symbol of the word "€"'],
      [{ words: ["0", "2"], symbolBits: 1 }, "from 0 to 1"],
      [{ words: { a: "00", b: "00" } }, "two words have the code 00"],
      [{ words: { a: "00", b: "1" } }, 'the code of "b"'],
      [{ words: { a: "00", b: 1 } }, 'the code of "b"'],
      [{ ...ABC, wordBits: 2 }, "7 words are too many for codes of 2 bits"],
      [{ words: {} }, "must have words"],
      [undefined, "must have words"],
    ].map(([codebook, cause]) => [cause, codebook]),
  )("is refused with: %s", (cause, codebook) => {
    expect(() => new Encoder({ codebook })).toThrow(cause);
    expect(() => new Decoder({ codebook })).toThrow(cause);
  });

  it("reports a foreign symbol, another codebook, and a node that there is not", () => {
    expect(statusOf(new Encoder({ codebook: ABC }), bytesOf("abd"))).toBe(bitwring.BAD_VALUE);
    const stream = transcode(new Encoder({ codebook: ABC }), bytesOf("ab"));
    const reversed = { words: ABC.words.toReversed() };
    expect(statusOf(new Decoder({ codebook: reversed }), stream)).toBe(bitwring.SETTINGS_MISMATCH);
    const badNode = streamOf(toHex(stream.subarray(0, 10)), "011 0");
    expect(statusOf(new Decoder({ codebook: ABC }), badNode)).toBe(bitwring.BAD_CODE);
  });

  it("is a setting of the codec, whole or as just its words", () => {
    const packed = encode("tunstall", bytesOf("cab"), {
      settings: { codebook: JSON.stringify(ABC) },
    });
    const settings = { codebook: JSON.stringify(ABC.words) };
    expect(decode(packed, { settings })).toEqual(bytesOf("cab"));
    expect(() => decode(packed)).toThrow("name its file with --codebook");
  });
});

describe("buildTunstallCodebook", () => {
  it("makes aaa aab aac ab ac b c of .7, .2, .1, at a rate of 1.37", () => {
    const weights = { a: 0.7, b: 0.2, c: 0.1 };
    const codebook = buildTunstallCodebook(weights, { wordBits: 3 });
    expect(codebook.words).toEqual(["aaa", "aab", "aac", "ab", "ac", "b", "c"]);
    expect(tunstallRate(codebook, weights)).toBeCloseTo(3 / 2.19, 10);
  });

  it("gives the rate that the encoder then reaches", () => {
    const bytes = drawBytes([0.9, 0.07, 0.03], 60_000);
    const codebook = buildTunstallCodebook(countBytes(bytes), { wordBits: 6 });
    const reached = (8 * transcode(new Encoder({ codebook }), bytes).length) / bytes.length;
    expect(reached).toBeCloseTo(tunstallRate(codebook, countBytes(bytes)), 1.7);
  });

  it("gives any bytes back by any codebook", () => {
    const sources = fc.constantFrom(1, 2, 4).chain((symbolBits) =>
      fc.record({
        symbolBits: fc.constant(symbolBits),
        wordBits: fc.integer({ min: Math.max(2, symbolBits), max: 12 }),
        weights: fc.array(fc.integer({ min: 1, max: 30 }), {
          minLength: 1 << symbolBits,
          maxLength: 1 << symbolBits,
        }),
      }),
    );
    const comesBack = (bytes, { weights, ...options }, rings) => {
      const codebook = buildTunstallCodebook(weights, options);
      const { back } = roundTrip(
        new Encoder({ codebook }),
        new Decoder({ codebook }),
        bytes,
        rings,
      );
      expect(toHex(back)).toBe(toHex(bytes));
    };
    fc.assert(fc.property(patchyBytes, sources, ringSizes, comesBack), { numRuns: 25 });
  });

  it("gives a lone symbol a second, and refuses more symbols than codes", () => {
    const { words } = buildTunstallCodebook({ c: 1 }, { wordBits: 2 });
    expect(words).toEqual(["b", "cb", "ccb", "ccc"]);
    expect(() => buildTunstallCodebook([1, 1, 1, 1, 1], { wordBits: 2 })).toThrow("5 symbols");
    expect(() => tunstallRate(ABC, { a: 1, z: 1 })).toThrow('symbol 122 ("z") is in no word');
  });
});
