// The machinery under every prefix code. It is not exported, so it is tested from its source.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { BitReader } from "../../src/core/bit-reader";
import { Ring } from "../../src/core/ring";
import { assignWords, loadLengths } from "../../src/entropy/prefix/prefix-canonical";
import { huffmanLengths } from "../../src/entropy/prefix/prefix-lengths";
import { Prefix, PrefixTable, readSymbol } from "../../src/entropy/prefix/prefix-table";
import { fromBits } from "../support/data.mjs";
import { growWords, kraftSum, optimalBits, optimalLimitedBits, sum } from "./reference.mjs";

const weight = fc.oneof(
  fc.nat(3),
  fc.nat(1000),
  fc.nat(21).map((power) => 1 << power),
);
const weightLists = fc
  .array(weight, { minLength: 2, maxLength: 300, size: "max" })
  .filter((weights) => weights.filter(Boolean).length > 1);
const codes = fc.array(fc.nat(), { maxLength: 200, size: "max" }).map(growWords);

function lengthsOf(weights, limit) {
  const lengths = new Uint8Array(weights.length).fill(99);
  huffmanLengths(Int32Array.from(weights), new Uint16Array(weights.length), lengths, limit);
  return [...lengths];
}
const cost = (weights, lengths) => sum(weights.map((each, symbol) => each * lengths[symbol]));

describe("huffmanLengths", () => {
  it("is optimal where the limit does not cut", () => {
    fc.assert(
      fc.property(fc.array(fc.nat(60), { minLength: 1, maxLength: 60, size: "max" }), (weights) => {
        expect(cost(weights, lengthsOf(weights, 16))).toBe(optimalBits(weights));
      }),
    );
  });

  it("gives a full code within any limit, in order of weight", () => {
    fc.assert(
      fc.property(weightLists, fc.nat(8), (weights, slack) => {
        const limit = Math.min(16, Math.ceil(Math.log2(weights.filter(Boolean).length)) + slack);
        const lengths = lengthsOf(weights, limit);
        expect(kraftSum(lengths)).toBe(1);
        expect(Math.max(...lengths)).toBeLessThanOrEqual(limit);
        expect(lengths.map(Boolean)).toEqual(weights.map(Boolean));
        const heaviestFirst = [...weights.keys()]
          .filter((symbol) => weights[symbol])
          .sort((a, b) => weights[b] - weights[a] || a - b)
          .map((symbol) => lengths[symbol]);
        expect(heaviestFirst).toEqual(heaviestFirst.toSorted((a, b) => a - b));
      }),
      { numRuns: 150 },
    );
  });

  it("stays within 0.5% of the best code of 15 bits", () => {
    fc.assert(
      fc.property(weightLists, (weights) => {
        const best = optimalLimitedBits(weights, 15);
        expect(cost(weights, lengthsOf(weights, 15)) / best).toBeLessThan(1.005);
      }),
    );
  });

  it("cuts the deepest tree there is", () => {
    const weights = [1, 1];
    while (weights.length < 43) weights.push(weights.at(-1) + weights.at(-2));
    const lengths = lengthsOf(weights, 16);
    expect([kraftSum(lengths), Math.max(...lengths)]).toEqual([1, 16]);
  });

  it("gives a lone symbol one bit, and no symbols none", () => {
    expect(lengthsOf([0, 9, 0], 16)).toEqual([0, 1, 0]);
    expect(lengthsOf([0, 0], 16)).toEqual([0, 0]);
  });
});

/** Reads symbols from bytes that arrive one at a time, and checks that none is taken early. */
function expectSymbols(table, words, symbols) {
  const bytes = fromBits(symbols.map((symbol) => words[symbol]).join(""));
  const reader = new BitReader();
  const input = new Ring(1);
  let fed = 0;
  const read = symbols.map(() => {
    let symbol;
    while ((symbol = readSymbol(table, reader, input)) === Prefix.STARVED && fed < bytes.length) {
      fed += input.write(bytes, fed);
    }
    return reader.bitCount < 8 ? symbol : "read ahead";
  });
  expect(read).toEqual(symbols);
}

describe("PrefixTable", () => {
  const fastBits = fc.integer({ min: 1, max: 12 });

  it("decodes any prefix code, added in any order, and finds its gaps", () => {
    fc.assert(
      fc.property(codes, fastBits, fc.nat(), (words, bits, pick) => {
        const [gap] = words.splice(pick % words.length, 1);
        const table = new PrefixTable(bits, words.filter((word) => word.length > bits).length);
        words.forEach((word, symbol) => table.addWord(symbol, parseInt(word, 2), word.length));
        expectSymbols(table, words, [...words.keys()]);
        for (const filler of "01") {
          const input = new Ring(2);
          input.write(fromBits(gap.padEnd(16, filler)));
          expect(readSymbol(table, new BitReader(), input)).toBe(Prefix.NO_WORD);
        }
      }),
    );
  });

  it("decodes the canonical words that an encoder is given, after another code", () => {
    const next = new Uint16Array(17);
    fc.assert(
      fc.property(codes, codes, fastBits, (earlier, shape, bits) => {
        const lengths = Uint8Array.from(shape.flatMap((word) => [word.length, 0]));
        const values = new Uint16Array(lengths.length);
        assignWords(lengths, values, next);
        const words = [...values].map((value, at) => value.toString(2).padStart(lengths[at], "0"));
        const used = [...lengths.keys()].filter((symbol) => lengths[symbol]);
        const inOrder = used.toSorted((a, b) => lengths[a] - lengths[b]).map((at) => words[at]);
        expect(inOrder).toEqual(inOrder.toSorted());
        const table = new PrefixTable(bits, 256);
        const earlierLengths = Uint8Array.from(earlier, (word) => word.length);
        expect(loadLengths(table, earlierLengths, next)).toBe(true);
        expect(loadLengths(table, lengths, next)).toBe(true);
        expectSymbols(table, words, used);
      }),
    );
  });

  it("loads lengths exactly when their Kraft sum is at most 1", () => {
    fc.assert(
      fc.property(codes, fc.nat(16), fc.nat(1), (words, extra, dropped) => {
        const lengths = Uint8Array.of(...words.slice(dropped).map((word) => word.length), extra);
        const loaded = loadLengths(new PrefixTable(8, 256), lengths, new Uint16Array(17));
        expect(loaded).toBe(kraftSum(lengths) <= 1);
      }),
    );
  });
});
