// The CRC-32 by table: nearly three times as fast as `updateCrc`, for 1 KB. It is for decoders so
// quick that the checksum would otherwise take as long as they do.

import type { Ring } from "./ring";

export const enum CrcTable {
  BYTES = 1024,
  /** 0xedb88320, as the signed number that Espruino keeps as an integer. */
  POLYNOMIAL = -0x12477ce0,
}

export function makeCrcTable(): Int32Array {
  const table = new Int32Array(256);
  for (let byte = 0; byte < 256; byte++) {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? CrcTable.POLYNOMIAL : 0);
    table[byte] = crc;
  }
  return table;
}

/** Gives what `updateRingCrc` gives. */
export function updateRingCrcByTable(
  table: Int32Array,
  crc: number,
  ring: Ring,
  from: number,
  count: number,
): number {
  const data = ring.data;
  while (count > 0) {
    const end = from + count < ring.size ? from + count : ring.size;
    count -= end - from;
    // An interpreter spends a third of a plain loop on the loop itself.
    for (const lastFour = end - 4; from <= lastFour; from += 4) {
      crc = table[(crc ^ data[from]) & 255] ^ (crc >>> 8);
      crc = table[(crc ^ data[from + 1]) & 255] ^ (crc >>> 8);
      crc = table[(crc ^ data[from + 2]) & 255] ^ (crc >>> 8);
      crc = table[(crc ^ data[from + 3]) & 255] ^ (crc >>> 8);
    }
    for (; from < end; from++) crc = table[(crc ^ data[from]) & 255] ^ (crc >>> 8);
    from = 0;
  }
  return crc;
}
