// The dictionary of an LZW or LZ78 encoder: a hash table from a phrase and one more symbol to the
// code of the longer phrase. A slot is `key << 12 | code`, or 0 while it is free, where the key is
// `phrase << 8 | symbol`. The first slot to try is the key modulo a prime, so keys that collide
// differ in their symbol, and stepping on by `symbol + 1` parts them at once.

import { integerOption } from "../core/options";

export const enum Slot {
  CODE_BITS = 12,
  CODE_MASK = 4095,
}

/** Checks the width of a dictionary's codes, which is 12 by default. */
export function maxBitsOption(maxBits: number | undefined, most: number): number {
  return integerOption("maxBits", maxBits, 9, most, 12);
}

/** The largest prime below one and a half times the number of codes. */
export function slotCount(maxBits: number): number {
  return [761, 1531, 3067, 6143][maxBits - 9];
}

export function clearSlots(slots: Int32Array): void {
  for (let slot = slots.length; slot > 0;) slots[--slot] = 0;
}
