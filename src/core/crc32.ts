// The CRC-32 of zlib and of Espruino's `E.CRC32`. This is its one definition: crc32-table.ts only
// tabulates it.

import type { Ring } from "./ring";

/** The state before the first byte. */
export const CRC_START = -1;

/**
 * Adds `data[from..to)` to a CRC-32 state. The checksum is the complement of the last state.
 *
 * The plain form repeats `crc = crc >>> 1 ^ (crc & 1 ? 0xedb88320 : 0)` eight times for each byte.
 * What that adds is linear in the low byte, and for this polynomial it comes down to a few shifted
 * copies of it, once the bits that feed back within the byte are folded in. So it needs no table.
 */
export function updateCrc(crc: number, data: Uint8Array, from: number, to: number): number {
  for (; from < to; from++) {
    let low = crc ^ data[from];
    low = (low ^ (low << 6)) & 255;
    const pair = low ^ (low << 1);
    const triple = pair ^ (low << 2);
    crc =
      (crc >>> 8) ^
      (triple << 22) ^
      (pair << 19) ^
      (pair << 16) ^
      (triple << 12) ^
      (low << 8) ^
      (pair << 1) ^
      (low >> 2);
  }
  return crc;
}

/** Adds to a CRC the `count` bytes of the ring's storage from index `from` on, wrapping round. */
export function updateRingCrc(crc: number, ring: Ring, from: number, count: number): number {
  const end = from + count;
  crc = updateCrc(crc, ring.data, from, end < ring.size ? end : ring.size);
  return updateCrc(crc, ring.data, 0, end - ring.size);
}
