// Compaction slides the live files down over the trash, a page at a time, through a buffer in RAM.
// Each page is erased before it is written again, so a cut can lose any file behind the first trash.

import type { FlashChip } from "./flash-chip";
import { endAddress, footprint, HEADER_BYTES, isFile, type Layout } from "./headers";

/** The RAM that the firmware needs to compact. */
export function bufferBytes(chip: FlashChip, fileBytes: number): number {
  return Math.min(fileBytes, chip.pageBytes + HEADER_BYTES);
}

/** Work starts at the last header before the first trash that stands at the start of a page. */
function firstAddress(chip: FlashChip, { headers }: Layout): number {
  const before = headers.slice(0, headers.findIndex(({ isTrash }) => isTrash) + 1);
  return before.findLast(({ address }) => address % chip.pageBytes === 0)?.address ?? 0;
}

export function compact(chip: FlashChip, layout: Layout): void {
  const start = firstAddress(chip, layout);
  const kept = layout.headers.filter((header) => header.address >= start && isFile(header));
  const image = Buffer.concat(kept.map(({ address, size }) => chip.read(address, footprint(size))));
  let address = start;
  for (; address < start + image.length; address += chip.pageBytes) {
    chip.erasePage(address);
    const offset = address - start;
    chip.write(address, image.subarray(offset, offset + chip.pageBytes), "compaction");
  }
  chip.erasePages(address, Math.max(layout.searchEnd, endAddress(layout.headers.at(-1)!)));
}
