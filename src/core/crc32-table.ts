// `updateCrc` by a table of 1 KB, for decoders so quick that the checksum would otherwise take as
// long as they do. `npm run bench -- crc` measures the gain.

import { updateCrc } from "./crc32";
import type { Ring } from "./ring";

export const enum CrcTable {
  BYTES = 1024,
}

export function makeCrcTable(): Int32Array {
  const table = new Int32Array(256);
  // An entry is what a zero byte makes of its index. The table's last byte is zero until the end.
  const bytes = new Uint8Array(table.buffer);
  for (let index = 0; index < 256; index++) {
    table[index] = updateCrc(index, bytes, CrcTable.BYTES - 1, CrcTable.BYTES);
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
