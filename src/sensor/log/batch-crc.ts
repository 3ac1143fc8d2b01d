import { updateCrc } from "../../core/crc32";

declare const E: { CRC32?(bytes: Uint8Array): number } | undefined;

/** Adds the first `count` bytes, at least four, to a CRC-32 state. */
export function batchCrc(crc: number, bytes: Uint8Array, count: number): number {
  if (typeof E === "undefined" || !E.CRC32) return updateCrc(crc, bytes, 0, count);
  // Espruino's native CRC is hundreds of times quicker. It always starts afresh, but a state can be
  // folded into the first four bytes. The views made for it are freed at once.
  const start = new Int32Array(bytes.buffer, 0, 1);
  start[0] ^= ~crc;
  const checksum = E.CRC32(bytes.subarray(0, count));
  start[0] ^= ~crc;
  return ~checksum;
}
