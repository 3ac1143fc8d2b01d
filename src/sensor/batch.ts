// The checksum of a batch of staged bytes.

declare const E: { CRC32?(bytes: Uint8Array): number } | undefined;

export const enum Nibbles {
  TABLE_BYTES = 64,
}

/** CRC-32 four bits at a time: the largest table that fits an encoder's budget. */
export function createNibbleTable(): Int32Array {
  const table = new Int32Array(16);
  for (let nibble = 0; nibble < 16; nibble++) {
    let entry = nibble;
    for (let bit = 4; bit--;) entry = (entry >>> 1) ^ (0xedb88320 & -(entry & 1));
    table[nibble] = entry;
  }
  return table;
}

/** Adds the first `count` bytes to a CRC-32 state. */
export function batchCrc(crc: number, bytes: Uint8Array, count: number, table: Int32Array): number {
  if (count > 3 && typeof E !== "undefined" && E.CRC32) {
    // Espruino's native CRC always starts afresh, but a state can be folded into the first four
    // bytes. The views made for it are freed at once.
    const start = new Int32Array(bytes.buffer, 0, 1);
    start[0] ^= ~crc;
    const next = ~E.CRC32(bytes.subarray(0, count));
    start[0] ^= ~crc;
    return next;
  }
  for (let at = 0; at < count;) {
    crc ^= bytes[at++];
    crc = table[crc & 15] ^ (crc >>> 4);
    crc = table[crc & 15] ^ (crc >>> 4);
  }
  return crc;
}
