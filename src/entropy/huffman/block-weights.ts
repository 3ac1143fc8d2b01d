// Turns the counts of past symbols into weights for a code that must serve future ones too.

import { Block } from "./block-format";

const enum Weight {
  /** Weights are in 16ths of a count. */
  FRACTION_BITS = 4,
  /** In a larger alphabet, words for unseen symbols would take too much of the code. */
  MOST_SHARING = 256,
  /** Symbols seen more often than this always keep their own weight. */
  MOST_POOLED = 64,
  /** Equally likely symbols have counts whose variance is their mean. Allow for 6/5 of that. */
  VARIANCE_FIFTHS = 6,
}

/**
 * Rare symbols whose counts differ only at random share their weight equally. That includes the
 * unseen ones, whose arrival then needs no new code.
 */
export function weighSymbols(source: Int32Array, weights: Int32Array): void {
  const rareLimit = source.length <= Weight.MOST_SHARING ? findRareLimit(source) : 0;
  let rareSum = 0;
  let rare = 0;
  let total = 0;
  let top = 0;
  for (let symbol = 0; symbol < source.length; symbol++) {
    total += source[symbol];
    if (source[symbol] > top) top = source[symbol];
    if (source[symbol] > rareLimit) continue;
    rareSum += source[symbol];
    rare++;
  }
  const share = rareSum > 0 ? 1 + (((rareSum << Weight.FRACTION_BITS) / rare) | 0) : 0;
  // What the longest word is worth: with less, the limit would cut the code in a worse place.
  // No symbol takes more than half of a code, however heavy it is.
  const least = Math.min(total, 2 * (total - top)) >> (Block.MAX_WORD_BITS - Weight.FRACTION_BITS);
  for (let symbol = 0; symbol < source.length; symbol++) {
    const weight = source[symbol] <= rareLimit ? share : source[symbol] << Weight.FRACTION_BITS;
    weights[symbol] = weight > 0 && weight < least ? least : weight;
  }
}

/**
 * The count up to which symbols may all be equally likely, 1 at least. It grows by half at a time,
 * until the counts below it vary too much for that.
 */
function findRareLimit(counts: Int32Array): number {
  let limit = 1;
  for (let next = 2; next <= Weight.MOST_POOLED; next += 1 + (next >> 1)) {
    let symbols = 0;
    let sum = 0;
    let squares = 0;
    for (let symbol = 0; symbol < counts.length; symbol++) {
      const count = counts[symbol];
      if (count > next) continue;
      symbols++;
      sum += count;
      squares += count * count;
    }
    if (5 * (symbols * squares - sum * sum) > Weight.VARIANCE_FIFTHS * symbols * sum) break;
    limit = next;
  }
  return limit;
}
