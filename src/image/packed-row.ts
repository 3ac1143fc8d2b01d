// A bilevel row is packed eight pixels a byte, leftmost in the high bit, with 1 for black.

import type { Ring } from "../core/ring";
import { readEnd, readUpTo, writeEnd, wroteUpTo } from "../core/ring-spans";

export function packedBytes(width: number): number {
  return (width + 7) >> 3;
}

export function reverseByte(byte: number): number {
  byte = ((byte & 0x0f) << 4) | (byte >> 4);
  byte = ((byte & 0x33) << 2) | ((byte >> 2) & 0x33);
  return ((byte & 0x55) << 1) | ((byte >> 1) & 0x55);
}

/**
 * Goes on filling a row of `width` pixels that has `filled` bytes, and returns how many it has
 * then. The spare bits of its last byte become white.
 */
export function receiveRow(input: Ring, row: Uint8Array, width: number, filled: number): number {
  const length = packedBytes(width);
  const source = input.data;
  while (filled < length && input.used > 0) {
    let head = input.head;
    const end = Math.min(readEnd(input), head + length - filled) | 0;
    while (head < end) row[filled++] = source[head++];
    readUpTo(input, head);
  }
  if (filled === length) row[length - 1] &= 0xff << (-width & 7);
  return filled;
}

/** Goes on writing the first `length` bytes of `row` from `sent`, and returns how far it got. */
export function sendRow(output: Ring, row: Uint8Array, length: number, sent: number): number {
  const tail = output.tail;
  if (sent > 0 || tail + row.length > writeEnd(output)) {
    return sent + output.write(row, sent, length - sent);
  }
  // On an interpreter, this native copy is many times faster than a loop.
  output.data.set(row, tail);
  wroteUpTo(output, tail + length);
  return length;
}
