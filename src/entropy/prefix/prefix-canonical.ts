// Canonical codes follow from their lengths alone: words count upwards, shorter ones first and
// equal lengths in symbol order. A length of 0 means that the symbol has no word.
// `next` is scratch space: a Uint16Array of LENGTH_SLOTS elements.

import { Prefix, type PrefixTable } from "./prefix-table";

export const enum Canonical {
  LENGTH_SLOTS = Prefix.MAX_LENGTH + 1,
}

/** Puts the first word of each length in `next`. False if the Kraft sum is more than 1. */
function findFirstWords(lengths: Uint8Array, next: Uint16Array): boolean {
  for (let length = 0; length <= Prefix.MAX_LENGTH; length++) next[length] = 0;
  for (let symbol = lengths.length; symbol > 0;) next[lengths[--symbol]]++;
  let word = 0;
  for (let length = 1; length <= Prefix.MAX_LENGTH; length++) {
    const count = next[length];
    next[length] = word;
    word = (word + count) << 1;
  }
  return word <= 2 << Prefix.MAX_LENGTH;
}

/** Fills `words` for an encoder. */
export function assignWords(lengths: Uint8Array, words: Uint16Array, next: Uint16Array): void {
  findFirstWords(lengths, next);
  for (let symbol = 0; symbol < lengths.length; symbol++) words[symbol] = next[lengths[symbol]]++;
}

/** Makes `table` decode the code. Returns false if no prefix code has these lengths. */
export function loadLengths(table: PrefixTable, lengths: Uint8Array, next: Uint16Array): boolean {
  if (!findFirstWords(lengths, next)) return false;
  table.clear();
  // Each long length gets a pass of its own, so that its words arrive in ascending order.
  const count = lengths.length;
  for (let done = 0, most = table.fastBits; done < Prefix.MAX_LENGTH;) {
    let following: number = Prefix.MAX_LENGTH + 1;
    for (let symbol = 0; symbol < count; symbol++) {
      const length = lengths[symbol];
      if (length <= done) continue;
      if (length <= most) table.addWord(symbol, next[length]++, length);
      else if (length < following) following = length;
    }
    done = following - 1;
    most = following;
  }
  return true;
}
