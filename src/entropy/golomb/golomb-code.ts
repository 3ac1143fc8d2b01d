// The Golomb code of order m writes n = q * m + r as q ones, a zero, and r in truncated binary:
// with w = ceil(log2 m), the first 2^w - m remainders take w - 1 bits and the others w.
// A Rice code is one whose order is a power of two, so that every remainder takes w bits.

import type { BitWriter } from "../../core/bit-writer";

export const enum Golomb {
  /** This many ones are followed by the value in plain binary, which bounds a word's length. */
  ESCAPE = 16,
}

/** The w of an order: the length of its longest remainder. */
export function remainderWidth(order: number): number {
  let width = 0;
  while (1 << width < order) width++;
  return width;
}

/** Puts `ones` ones, 8 at most, then the zero and the remainder that end a word. */
export function putWordEnd(
  writer: BitWriter,
  ones: number,
  remainder: number,
  order: number,
  width: number,
): void {
  const shortWords = (1 << width) - order;
  if (remainder < shortWords) width--;
  else remainder += shortWords;
  writer.put((((2 << ones) - 2) << width) | remainder, ones + 1 + width);
}

/** Puts the word for a `value` of `valueBits` bits, 16 at most. */
export function putGolomb(
  writer: BitWriter,
  value: number,
  order: number,
  width: number,
  valueBits: number,
): void {
  const quotient = (value / order) | 0;
  if (quotient >= Golomb.ESCAPE) {
    writer.put(0xffff, Golomb.ESCAPE);
    writer.put(value, valueBits);
  } else {
    if (quotient > 7) writer.put(255, 8);
    putWordEnd(writer, quotient & 7, value - quotient * order, order, width);
  }
}
