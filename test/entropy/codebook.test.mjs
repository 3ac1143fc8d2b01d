import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  buildCodebook,
  checkCodebook,
  trainCodebook,
  transcode,
} from "../../dist/esm/targets/node/index.mjs";
import { bitsBeforeStop, streamOf } from "../codec-support/envelopes.mjs";
import { roundTrip, statusOf } from "../codec-support/runs.mjs";
import { ringSizes } from "../codec-support/sources.mjs";
import { Status } from "../../src/core/status";
import { checkedRun } from "../conformance/checked-run.mjs";
import { BYTE_SAMPLES, conformance } from "../conformance/suite.mjs";
import { bytesOf, fromBits, proseBytes, seededRandom, toHex } from "../support/data.mjs";
import { bitwring } from "../support/engines.mjs";
import { countBytes, growWords, optimalBits, sum } from "./reference.mjs";

const { CodebookDecoder, CodebookEncoder, entropyOfWeights } = bitwring;

const trained = trainCodebook(proseBytes(5000));
const own = { symbolBits: 2, words: { 0: "1", 1: "000", 2: "01", 3: "0010000000000001" } };

conformance(
  "a trained codebook",
  ["CodebookEncoder", { codebook: trained }],
  ["CodebookDecoder", { codebook: trained }],
  { checksummed: true, worstCase: (length) => 14 + (15 * length) / 8 },
);
conformance(
  "a user's codebook",
  ["CodebookEncoder", { codebook: own }],
  ["CodebookDecoder", { codebook: own }],
  { checksummed: true, samples: [proseBytes(40), ...BYTE_SAMPLES.slice(1, 4)] },
);

const lengthsOf = (codebook) => [...codebook.lengths].map((digit) => parseInt(digit, 16));
const bitsFor = (weights, options) =>
  sum(lengthsOf(buildCodebook(weights, options)).map((length, at) => length * weights[at]));
const wordsFor = (codebook, bytes) =>
  bitsBeforeStop(transcode(new CodebookEncoder({ codebook }), bytes));

describe("worked examples", () => {
  it("gives 16, 8, 2, 2, 1, 1, 1, 1 their entropy, and codes ABBAACA", () => {
    const weights = [16, 8, 2, 2, 1, 1, 1, 1];
    expect(buildCodebook(weights).lengths).toBe("12445555");
    expect(bitsFor(weights) / 32).toBe(2.125);
    expect(entropyOfWeights(weights)).toBeCloseTo(2.125, 10);
    const codebook = buildCodebook([...new Array(65).fill(0), ...weights]);
    expect(wordsFor(codebook, bytesOf("ABBAACA"))).toBe("010100011000");
  });

  it.each([
    [[25, 20, 16, 15, 13, 11], 2.5309],
    [[40, 15, 15, 10, 10, 5, 4, 1], 2.4825],
  ])("gives %j a rate of 2.55, as counts or as probabilities", (weights, entropy) => {
    expect(bitsFor(weights)).toBe(255);
    expect(bitsFor(weights.map((weight) => weight / 100))).toBeCloseTo(2.55, 10);
    expect(entropyOfWeights(weights)).toBeCloseTo(entropy, 4);
  });

  it("gives 15, 7, 6, 6, 5 either 87 bits or 89", () => {
    const weights = [15, 7, 6, 6, 5];
    const method = "shannon-fano";
    expect([bitsFor(weights), bitsFor(weights, { method })]).toEqual([87, 89]);
    const words = [0, 1, 2, 3, 4].map((symbol) =>
      wordsFor(buildCodebook(weights, { method }), Uint8Array.of(symbol)),
    );
    expect(words).toEqual(["00", "01", "10", "110", "111"]);
  });

  it("codes 18 blocks of 3 bits in 47", () => {
    const bytes = fromBits("100100110100110110100110100000100010000110111011101001".repeat(4));
    expect(wordsFor(trainCodebook(bytes, { symbolBits: 3 }), bytes).length).toBe(4 * 47);
  });

  it("refuses 0, 10, 101, 0101 and accepts 0, 10, 110, 111", () => {
    const codebook = { words: ["0", "10", "101", "0101"] };
    expect(() => checkCodebook(codebook)).toThrow("0101 starts with 0");
    expect(() => new CodebookEncoder({ codebook })).toThrow("not a prefix code");
    expect(() => new CodebookDecoder({ codebook })).toThrow("not a prefix code");
    expect(checkCodebook({ words: ["0", "10", "110", "111"] })).toBe(1);
    expect(checkCodebook({ words: ["0", "10"] })).toBe(0.75);
  });
});

describe("codebooks", () => {
  it("write and read any prefix code as it is given", () => {
    const codes = fc.array(fc.nat(), { maxLength: 250, size: "max" }).map(growWords);
    const lookups = fc.integer({ min: 4, max: 12 });
    fc.assert(
      fc.property(codes, fc.nat(), lookups, ringSizes, (words, seed, lookupBits, rings) => {
        const random = seededRandom(seed);
        const bytes = Uint8Array.from({ length: random(900) }, () =>
          random(1 + random(words.length)),
        );
        const options = { codebook: { words }, lookupBits };
        const trip = roundTrip(
          new CodebookEncoder(options),
          new CodebookDecoder(options),
          bytes,
          rings,
        );
        expect(bitsBeforeStop(trip.stream)).toBe([...bytes].map((byte) => words[byte]).join(""));
        expect(toHex(trip.back)).toBe(toHex(bytes));
      }),
    );
  });

  it("read long runs of a one-bit word, wherever they end", () => {
    const codebook = { words: ["0", "10", "1100000000000000"] };
    const runs = fc.array(fc.tuple(fc.nat(200), fc.nat(2)));
    fc.assert(
      fc.property(runs, fc.integer({ min: 4, max: 12 }), ringSizes, (list, lookupBits, rings) => {
        const bytes = Uint8Array.from(
          list.flatMap(([zeros, last]) => [...new Uint8Array(zeros), last]),
        );
        const decoder = new CodebookDecoder({ codebook, lookupBits });
        expect(
          toHex(roundTrip(new CodebookEncoder({ codebook }), decoder, bytes, rings).back),
        ).toBe(toHex(bytes));
      }),
    );
  });

  it("give back what they were not trained on, at every symbol width", () => {
    const widths = fc.integer({ min: 1, max: 8 });
    const methods = fc.constantFrom("huffman", "shannon-fano");
    fc.assert(
      fc.property(
        fc.uint8Array({ minLength: 1 }),
        fc.uint8Array(),
        widths,
        methods,
        (sample, bytes, symbolBits, method) => {
          const codebook = trainCodebook(sample, { symbolBits, method });
          expect(checkCodebook(codebook)).toBe(1);
          const { back } = roundTrip(
            new CodebookEncoder({ codebook }),
            new CodebookDecoder({ codebook }),
            bytes,
          );
          expect(back).toEqual(bytes);
        },
      ),
    );
  });

  it("lose little for having a word for every byte", () => {
    const sample = proseBytes(5000);
    expect(wordsFor(trained, sample).length / optimalBits(countBytes(sample))).toBeLessThan(1.01);
  });

  it("follow Fano's rule as its recursive statement does", () => {
    const fano = (weights) => {
      if (weights.length === 1) return 0;
      const gap = (cut) => Math.abs(sum(weights) - 2 * sum(weights.slice(0, cut)));
      const cut = [...weights.keys()]
        .slice(1)
        .reduce((best, at) => (gap(at) < gap(best) ? at : best));
      return sum(weights) + fano(weights.slice(0, cut)) + fano(weights.slice(cut));
    };
    fc.assert(
      fc.property(
        fc.array(fc.integer({ min: 1, max: 99 }), { minLength: 2, maxLength: 40, size: "max" }),
        (weights) => {
          expect(bitsFor(weights, { method: "shannon-fano" })).toBe(
            fano(weights.toSorted((a, b) => b - a)),
          );
        },
      ),
    );
  });

  it.each([
    [undefined, "either lengths or words"],
    [{ lengths: "11", words: ["0"] }, "either lengths or words"],
    [{ words: {} }, "no words"],
    [{ lengths: "111" }, "Kraft sum is 1.5"],
    [{ words: ["0", "1", "00"] }, "Kraft sum is 1.25"],
    [{ words: ["01", "01"] }, "01 starts with 01"],
    [{ words: ["0", ""] }, 'word of "1"'],
    [{ words: ["0", 10] }, 'word of "1"'],
    [{ words: ["0", "12"] }, 'word of "1"'],
    [{ words: ["1".repeat(17)] }, 'word of "0"'],
    [{ words: { a: "0", 97: "1" } }, "symbol 97 has two words"],
    [{ words: { ab: "0" } }, 'symbol "ab"'],
    [{ symbolBits: 2, words: { 4: "0" } }, 'symbol "4"'],
    [{ symbolBits: 1, lengths: "122" }, "at most 2 digits"],
    [{ lengths: [1, 1] }, "must be a string"],
    [{ lengths: "1g" }, "not hexadecimal"],
    [{ symbolBits: 9, lengths: "11" }, "symbolBits"],
  ])("refuse %j", (codebook, cause) => {
    expect(() => new CodebookEncoder({ codebook })).toThrow(cause);
  });

  it("are not built from weights that make no sense", () => {
    for (const weights of [[], [0, 0], [2, -1], [1, NaN], new Array(257).fill(1)]) {
      expect(() => buildCodebook(weights)).toThrow("weights");
    }
    expect(() => buildCodebook([1], { method: "morse" })).toThrow("method");
    expect(() => trainCodebook(new Uint8Array(0))).toThrow("no data");
  });
});

describe("a codebook's errors", () => {
  const codebook = { words: { a: "0", b: "10" } };
  const header = toHex(transcode(new CodebookEncoder({ codebook }), bytesOf("")).subarray(0, 9));

  it("BAD_VALUE for a symbol without a word", () => {
    expect(statusOf(new CodebookEncoder({ codebook }), bytesOf("abcab"))).toBe(Status.BAD_VALUE);
  });

  it("BAD_CODE for a gap, after all that comes before it", () => {
    for (const count of [0, 500]) {
      const stream = streamOf(header, `${"0".repeat(count)}11${"0".repeat(count)}`);
      const { status, bytes } = checkedRun(new CodebookDecoder({ codebook }), stream);
      expect([status, bytes]).toEqual([Status.BAD_CODE, bytesOf("a".repeat(count))]);
    }
  });

  it("TRUNCATED for half a word", () => {
    expect(statusOf(new CodebookDecoder({ codebook }), streamOf(header, "01"))).toBe(
      Status.TRUNCATED,
    );
  });

  it.each([
    { words: { a: "10", b: "0" } },
    { words: { a: "0", b: "11" } },
    { words: { a: "0", c: "10" } },
    { words: { a: "0", b: "10" }, symbolBits: 7 },
  ])("SETTINGS_MISMATCH, before any output, for %j", (other) => {
    const run = checkedRun(new CodebookDecoder({ codebook: other }), streamOf(header, "010"));
    expect([run.status, run.bytes.length]).toEqual([Status.SETTINGS_MISMATCH, 0]);
  });

  it("none for the same code spelled as lengths", () => {
    const decoder = new CodebookDecoder({ codebook: { lengths: `${"0".repeat(97)}12` } });
    expect(transcode(decoder, streamOf(header, "010"))).toEqual(bytesOf("ab"));
  });
});
