// The stream of a prefix code that travels with its data (docs/codecs/huffman.md).

import { integerOption } from "../../core/options";

export const enum WordHeader {
  /** The symbol width, then three bytes that name a codebook, or are 0. */
  PARAMETERS = 4,
}

export const enum Block {
  MAX_SYMBOL_BITS = 12,
  /** The most that LENGTH_BITS can say. */
  MAX_WORD_BITS = 15,
  KIND_BITS = 2,
  SIZE_BITS = 16,
  LENGTH_BITS = 4,
}

/** The first two bits of a block. */
export const enum BlockKind {
  STORED = 0,
  SAME_CODE = 1,
  NEW_CODE = 2,
}

/**
 * A new code starts with its usual length, which every symbol of the old usual length takes. Then
 * comes a change for each symbol, which is the bit 0 if the length stays, or starts with three bits.
 */
export const enum Change {
  NONE = 0,
  SHORTER = 4,
  LONGER = 5,
  /** The length follows. */
  SET = 6,
  /** A count follows, as wide as a symbol: one more than so many lengths stay. */
  SKIP = 7,
  /** The width of all but NONE. */
  BITS = 3,
}

export function symbolBitsOption(options: { symbolBits?: number }): number {
  return integerOption("symbolBits", options.symbolBits, 1, Block.MAX_SYMBOL_BITS, 8);
}
