// On mapped flash, a log that drops its oldest part is one file whose flash pages are erased in
// turn. It makes no trash, and so causes no compaction. The file's address is asked for anew before
// each erase, and only a page that lies wholly inside the file is ever erased.

import {
  fileNumber,
  type Part,
  ringSizes,
  stamp,
  Stamp,
  StampBytes,
} from "../../../src/sensor/log/ring-file";
import { filesOf, partsOf, readerOf } from "./log-files";
import { FileBytes, type Place } from "./place";
import { eraseFile, makeFile, reachableBytes, sizeOf } from "./space";

const enum RingRoom {
  /** A file of three pages holds two whole ones wherever it lies: one to keep and one to erase. */
  LEAST_PAGES = 3,
}

/** A Bangle.js keeps logs in external flash, though some of its files are mapped. */
function mayBeMapped(): boolean {
  return !!E.getAddressOf && !(typeof Bangle !== "undefined" && process.env.SPIFLASH);
}

/** A file's address and the size of the flash page there, if both can be trusted. */
function locate(file: string): [number, number] | undefined {
  if (!mayBeMapped()) return;
  const address = E.getAddressOf!(readerOf(file)(0, 4), true);
  const flash = require("Flash");
  const page = address > FileBytes.HEADER && flash.getPage && flash.getPage(address);
  // Where flash is mapped to other addresses than its own, this finds no header.
  if (page && E.toString(flash.read(file.length, address - FileBytes.NAME)) === file)
    return [address, page.length];
}

/** @internal The least size of a ring file here, with its header; Infinity if there can be none. */
export function leastRingBytes(place: Place): number {
  const sample = mayBeMapped() && (place.partFile || require("Storage").list()[0]);
  const pageBytes = sample === undefined ? FileBytes.PAGE : sample && (locate(sample) || [])[1];
  return pageBytes && pageBytes > 2 * place.leastFrameBytes
    ? RingRoom.LEAST_PAGES * pageBytes
    : Infinity;
}

/** @internal Makes a ring file, if the quota asks for another than the log has, and there is room. */
export function suitRingToQuota(place: Place, number: number): void {
  const oldSize = place.ringFile ? sizeOf(place.ringFile) : 0;
  let size = place.quotaBytes & ~3;
  if (oldSize && oldSize <= size && oldSize + FileBytes.PAGE > size) return;
  const least = leastRingBytes(place);
  if (size < least) {
    place.ringFile = "";
    return;
  }
  const room = reachableBytes() & ~3;
  if (!place.takenBytes) size = Math.min(size, room);
  const file = place.logName + "." + number;
  if (size < least || file === place.ringFile) return;
  // A power cut may have left it made, but blank.
  if (readerOf(file)(0, 4) && sizeOf(file) !== size) return;
  if (!readerOf(file)(0, 4) && (size > room || !makeFile(place, file, size))) return;
  const found = locate(file);
  if (!found || size < RingRoom.LEAST_PAGES * found[1]) return eraseFile(place, file);
  size -= FileBytes.HEADER;
  require("Storage").write(file, stamp(Stamp.FILE, found[1]) + stamp(Stamp.FILE, size), 0, size);
  place.ringFile = file;
  place.ringEnd = 0;
}

/** @internal The whole pages of a ring file. */
export interface Pages {
  fileAddress: number;
  pageSize: number;
  /** The offset of the first. */
  firstPage: number;
  pageCount: number;
}

/** @internal */
export function pagesOf(file: string): Pages | undefined {
  const sizes = ringSizes(readerOf(file));
  const found = sizes && locate(file);
  if (!found || found[1] !== sizes[0]) return;
  const [fileAddress, pageSize] = found;
  const firstPage = StampBytes.FILE + (-(fileAddress + StampBytes.FILE) & (pageSize - 1));
  const pages: Pages = {
    fileAddress,
    pageSize,
    firstPage,
    pageCount: ((sizes[1] - firstPage) / pageSize) | 0,
  };
  return pages;
}

/** False, with nothing erased, if there is no such page, or it holds some of a part to be kept. */
function erasePage(pages: Pages, index: number, kept: Part[]): boolean {
  const at = pages.firstPage + index * pages.pageSize;
  const address = (pages.fileAddress + at) | 0;
  const page = index >= 0 && index < pages.pageCount && require("Flash").getPage(address);
  if (!page || page.addr !== address || page.length !== pages.pageSize) return false;
  const overlaps = ({ offset, length }: Part): boolean =>
    at < offset + length + StampBytes.TAIL && at + pages.pageSize > offset - StampBytes.HEAD;
  if (kept.some(overlaps)) return false;
  require("Flash").erasePage(address);
  return true;
}

/** @internal Starts part `number` in the page after the newest. False if it cannot. */
export function nextPage(place: Place, number: number): boolean {
  const file = place.ringFile;
  const pages = pagesOf(file);
  if (!pages) return false;
  const { pageSize, firstPage, pageCount } = pages;
  const length = pageSize - StampBytes.HEAD - StampBytes.TAIL;
  let index = Math.max(0, Math.ceil((place.ringEnd - firstPage) / pageSize));
  if (index >= pageCount) index = 0;
  const newest = { file: place.partFile, offset: place.ringEnd - StampBytes.TAIL - length, length };
  const kept = place.dropsOldest ? [newest as Part] : partsOf(place.logName);
  if (
    !erasePage(
      pages,
      index,
      kept.filter((part) => part.file === file),
    )
  )
    return false;

  const head = stamp(Stamp.PAGE, number);
  const at = (firstPage + index * pageSize) | 0;
  place.partFile = file;
  place.writeAt = at + StampBytes.HEAD;
  place.partEnd = place.writeAt + length;
  place.ringEnd = at + pageSize;
  require("Storage").write(file, head, at, 0);
  require("Storage").write(file, head.slice(-StampBytes.TAIL), place.partEnd, 0);

  // Files from before the ring go when it starts its last page.
  if (place.dropsOldest && place.takenBytes > sizeOf(file))
    filesOf(place.logName).forEach((other) => {
      const newestPart = Math.max(fileNumber(file) - 1, fileNumber(other));
      if (other !== file && newestPart <= number - pageCount) eraseFile(place, other);
    });
  return true;
}

/** Erases a page that holds one of the stamps of `part`, unless it holds some of `kept` too. */
export function dropPage(part: Part, kept: Part[]): void {
  const pages = pagesOf(part.file);
  if (!pages) return;
  const index = Math.floor((part.offset - StampBytes.HEAD - pages.firstPage) / pages.pageSize);
  const isShifted = (part.offset - StampBytes.HEAD - pages.firstPage) % pages.pageSize;
  if (!erasePage(pages, index, kept) && isShifted) erasePage(pages, index + 1, kept);
}
