// How often a source gives each of its symbols.

import { BitReader } from "../../../src/core/bit-reader";
import { UsageError } from "../errors";

/**
 * Counts or probabilities: a list by symbol, or an object such as `{ a: 0.7, b: 0.3 }`. As in a
 * codebook, a key of digits is a symbol's number, and any other is one character.
 */
export type Weights = ArrayLike<number> | { [symbol: string]: number };

/** @internal Checks `weights`, and returns them as a list by symbol. */
export function listWeights(weights: Weights, symbolBits: number): number[] {
  const list = isList(weights) ? Array.from(weights) : listByKey(weights ?? {}, symbolBits);
  if (list.length > 1 << symbolBits) {
    throw new UsageError(`${list.length} weights are too many for ${symbolBits}-bit symbols`);
  }
  const total = totalOf(list);
  if (!(total > 0 && Number.isFinite(total) && list.every(isWeight))) {
    throw new UsageError("weights must be numbers, none below 0 and at least one above");
  }
  return list;
}

const isWeight = (weight: unknown): boolean => typeof weight === "number" && weight >= 0;

const isList = (weights: Weights): weights is ArrayLike<number> =>
  typeof weights?.length === "number";

function listByKey(weights: Record<string, number>, symbolBits: number): number[] {
  const list: number[] = [];
  for (const [key, weight] of Object.entries(weights)) {
    const symbol = /^\d+$/.test(key) ? Number(key) : key.length === 1 ? key.charCodeAt(0) : NaN;
    if (!(symbol < 1 << symbolBits)) {
      throw new UsageError(`"${key}" is not a symbol of ${symbolBits} bits`);
    }
    if (symbol in list) throw new UsageError(`${showSymbol(symbol)} has two weights`);
    list[symbol] = weight;
  }
  return Array.from(list, (weight, symbol) => (symbol in list ? weight : 0));
}

/** @internal */
export const totalOf = (weights: number[]): number =>
  weights.reduce((sum, weight) => sum + weight, 0);

/** @internal */
export const showSymbol = (symbol: number): string =>
  `symbol ${symbol}${symbol > 0x20 && symbol < 0x7f ? ` ("${String.fromCharCode(symbol)}")` : ""}`;

/** @internal Symbols are cut from the bytes high bit first. */
export function countSymbols(chunks: Iterable<Uint8Array>, symbolBits: number): Float64Array {
  const counts = new Float64Array(1 << symbolBits);
  const reader = new BitReader();
  for (const chunk of chunks) {
    for (const byte of chunk) {
      reader.bits = (reader.bits << 8) | byte;
      for (reader.bitCount += 8; reader.bitCount >= symbolBits;) counts[reader.take(symbolBits)]++;
    }
  }
  return counts;
}
