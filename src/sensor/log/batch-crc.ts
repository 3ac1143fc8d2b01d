// The CRC-32 of staged bytes, in the quickest way that an engine has within an encoder's budget.

import { updateCrc } from "../../core/crc32";
import { WITH_CRC_TABLE } from "../features";
import type { Stage } from "../stage";

declare const E: { CRC32?(bytes: Uint8Array): number } | undefined;

export const enum Nibbles {
  TABLE_BYTES = 64,
}

/** @internal Four bits at a time makes level `fast` 5% quicker under QuickJS. */
export function addNibbleTable(stage: Stage): void {
  const table = (stage.nibbleTable = new Int32Array(16));
  for (let nibble = 0; nibble < 16; nibble++) {
    stage.stagedBytes[0] = nibble << 4;
    table[nibble] = updateCrc(0, stage.stagedBytes, 0, 1);
  }
}

/** @internal Adds the first `count` staged bytes, at least four, to a CRC-32 state. */
export function batchCrc(crc: number, stage: Stage, count: number): number {
  const bytes = stage.stagedBytes;
  if (typeof E !== "undefined" && E.CRC32) {
    // Espruino's native CRC always starts afresh, but a state can be folded into the first four
    // bytes. The views made for it are freed at once.
    const start = new Int32Array(bytes.buffer, 0, 1);
    start[0] ^= ~crc;
    const checksum = E.CRC32(bytes.subarray(0, count));
    start[0] ^= ~crc;
    return ~checksum;
  }
  let at = 0;
  if (WITH_CRC_TABLE) {
    for (const table = stage.nibbleTable!; at + 1 < count; at += 2) {
      crc ^= bytes[at] | (bytes[at + 1] << 8);
      crc = table[crc & 15] ^ (crc >>> 4);
      crc = table[crc & 15] ^ (crc >>> 4);
      crc = table[crc & 15] ^ (crc >>> 4);
      crc = table[crc & 15] ^ (crc >>> 4);
    }
  }
  return updateCrc(crc, bytes, at, count);
}
