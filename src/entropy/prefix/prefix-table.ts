// The one decoder of prefix codes, canonical or not. Short words are found by one look-up; the
// rare long ones by a binary search, which unlike second-level tables costs four bytes a word
// whatever the shape of the code.

import type { BitReader } from "../../core/bit-reader";
import type { Ring } from "../../core/ring";

/** An entry is `length << LENGTH_SHIFT | symbol`, or 0 where the bits start no word. */
export const enum Prefix {
  MAX_LENGTH = 16,
  LENGTH_SHIFT = 12,
  SYMBOL_MASK = 0xfff,
  /** From `readSymbol`: the input ran out inside a word. */
  STARVED = -1,
  /** From `readSymbol`: the bits start no word. */
  NO_WORD = -2,
}

export function prefixTableBytes(fastBits: number, longWords: number): number {
  return (2 << fastBits) + 4 * longWords;
}

export class PrefixTable {
  readonly fastBits: number;
  /** Entries by the next `fastBits` bits. Hot loops read it, and call `lookUp` where it holds 0. */
  readonly fast: Uint16Array;
  /** The longer words, padded with zeros to 16 bits, in ascending order. */
  private readonly longStarts: Uint16Array;
  /** Their entries with one less in the length, so that 16 fits. */
  private readonly longEntries: Uint16Array;
  private longCount: number;

  /** `fastBits` is 1 to 15. At most `longWords` words may be longer than that. */
  constructor(fastBits: number, longWords: number) {
    this.fastBits = fastBits;
    this.fast = new Uint16Array(1 << fastBits);
    this.longStarts = new Uint16Array(longWords);
    this.longEntries = new Uint16Array(longWords);
    this.longCount = 0;
  }

  clear(): void {
    const fast = this.fast;
    for (let index = fast.length; index > 0;) fast[--index] = 0;
    this.longCount = 0;
  }

  /**
   * Gives `symbol` (below 4,096) a word of `length` bits. The caller has checked that the word fits
   * in them and that no word is a prefix of another. Ascending order is the quickest.
   */
  addWord(symbol: number, word: number, length: number): void {
    const spare = this.fastBits - length;
    if (spare >= 0) {
      const fast = this.fast;
      const entry = (length << Prefix.LENGTH_SHIFT) | symbol;
      const end = (word + 1) << spare;
      for (let index = word << spare; index < end; index++) fast[index] = entry;
    } else {
      const starts = this.longStarts;
      const entries = this.longEntries;
      const start = word << (Prefix.MAX_LENGTH - length);
      let slot = this.longCount++;
      for (; slot > 0 && starts[slot - 1] > start; slot--) {
        starts[slot] = starts[slot - 1];
        entries[slot] = entries[slot - 1];
      }
      starts[slot] = start;
      entries[slot] = ((length - 1) << Prefix.LENGTH_SHIFT) | symbol;
    }
  }

  /** The entry of the word that the 16 bits of `window` start with, or 0. */
  lookUp(window: number): number {
    let entry = this.fast[window >> (Prefix.MAX_LENGTH - this.fastBits)];
    if (entry !== 0) return entry;
    const starts = this.longStarts;
    let low = 0;
    for (let high = this.longCount; low < high;) {
      const middle = (low + high) >> 1;
      if (starts[middle] > window) high = middle;
      else low = middle + 1;
    }
    if (low === 0) return 0;
    entry = this.longEntries[low - 1] + (1 << Prefix.LENGTH_SHIFT);
    const spare = Prefix.MAX_LENGTH - (entry >> Prefix.LENGTH_SHIFT);
    return (window ^ starts[low - 1]) >> spare === 0 ? entry : 0;
  }
}

/** Takes one word and returns its symbol, STARVED or NO_WORD. It loads no byte beyond the word. */
export function readSymbol(table: PrefixTable, reader: BitReader, input: Ring): number {
  for (;;) {
    const entry = table.lookUp(reader.peek(Prefix.MAX_LENGTH));
    const length = entry >> Prefix.LENGTH_SHIFT;
    if (entry !== 0 && length <= reader.bitCount) {
      reader.bitCount -= length;
      return entry & Prefix.SYMBOL_MASK;
    }
    if (reader.bitCount >= Prefix.MAX_LENGTH) return Prefix.NO_WORD;
    if (!reader.load(input, reader.bitCount + 1)) return Prefix.STARVED;
  }
}
