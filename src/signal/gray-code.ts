// The reflected binary code: the words of neighbouring numbers differ in one bit.

/** The Gray code of a whole number below 2^31. */
export function toGrayCode(value: number): number {
  return value ^ (value >> 1);
}

/** The number whose Gray code is `word`. */
export function fromGrayCode(word: number): number {
  for (let shift = 1; shift < 32 && word >> shift > 0; shift *= 2) word ^= word >> shift;
  return word;
}
