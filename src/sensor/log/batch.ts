// The checksum of a batch of staged bytes.

import { WITH_CRC_TABLE } from "../features";

declare const E: { CRC32?(bytes: Uint8Array): number } | undefined;

export const enum Nibbles {
  TABLE_BYTES = 64,
}

const POLYNOMIAL = 0xedb88320;

/** CRC-32 four bits at a time: the largest table that fits an encoder's budget. */
export function createNibbleTable(): Int32Array {
  const table = new Int32Array(16);
  for (let nibble = 0; nibble < 16; nibble++) {
    let entry = nibble;
    for (let bit = 0; bit < 4; bit++) entry = (entry >>> 1) ^ (POLYNOMIAL & -(entry & 1));
    table[nibble] = entry;
  }
  return table;
}

/** Adds the first `count` bytes to a CRC-32 state. */
export function batchCrc(
  crc: number,
  bytes: Uint8Array,
  count: number,
  table?: Int32Array,
): number {
  if (count > 3 && typeof E !== "undefined" && E.CRC32) {
    // Espruino's native CRC always starts afresh, but a state can be folded into the first four
    // bytes. The views made for it are freed at once.
    const start = new Int32Array(bytes.buffer, 0, 1);
    start[0] ^= ~crc;
    const checksum = E.CRC32(bytes.subarray(0, count));
    start[0] ^= ~crc;
    return ~checksum;
  }
  let at = 0;
  if (WITH_CRC_TABLE && table) {
    for (; at + 1 < count; at += 2) {
      crc ^= bytes[at] | (bytes[at + 1] << 8);
      crc = table[crc & 15] ^ (crc >>> 4);
      crc = table[crc & 15] ^ (crc >>> 4);
      crc = table[crc & 15] ^ (crc >>> 4);
      crc = table[crc & 15] ^ (crc >>> 4);
    }
  }
  while (at < count) {
    crc ^= bytes[at++];
    for (let bit = 8; bit--;) crc = (crc >>> 1) ^ (POLYNOMIAL & -(crc & 1));
  }
  return crc;
}
