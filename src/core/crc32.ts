/** The state of a CRC-32 (as in zlib and Espruino's `E.CRC32`) before its first byte. */
export const CRC_START = -1;

/**
 * Adds `data[from..to)` to a CRC-32 state. The checksum is the complement of the last state.
 *
 * It needs no table: a table entry is linear in its index, and for this polynomial it comes down
 * to a few shifted copies of the index, once the bits that feed back within the byte are folded in.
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
