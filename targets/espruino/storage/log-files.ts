// A log is kept in Storage as files NAME.0, NAME.1 ... They are made at full size and filled piece
// by piece, because a StorageFile cannot hold 0xFF. A plain file is one part of the log, and a ring
// file holds a part in each of its pages.

import {
  addParts,
  type Part,
  type ReadFile,
  withoutDropped,
} from "../../../src/sensor/log/ring-file";

const WORD_BYTES = 4;

/** Only these come into memory, however many files there are. */
export function filesOf(name: string): string[] {
  return require("Storage")
    .list(name + ".")
    .filter((file) => file === name + "." + (+file.substr(name.length + 1) >>> 0));
}

export function readerOf(file: string): ReadFile {
  return (offset, length) => require("Storage").read(file, offset, length || 0) || "";
}

/** Oldest first. */
export function partsOf(name: string): Part[] {
  const parts: Part[] = [];
  filesOf(name).forEach((file) => addParts(parts, file, readerOf(file)));
  return withoutDropped(parts);
}

/** How much of a part is written, in whole words. No word of a log reads as erased flash does. */
export function writtenBytes(part: Part): number {
  const read = readerOf(part.file);
  let written = 0;
  for (let erased = part.length >> 2; written < erased;) {
    const word = (written + erased) >> 1;
    if (read(part.offset + WORD_BYTES * word, WORD_BYTES) === "\xff\xff\xff\xff") erased = word;
    else written = word + 1;
  }
  return WORD_BYTES * written;
}

/** Returns a function that gives the log's next `pieceBytes` or fewer, and "" at its end. */
export function read(name: string, pieceBytes?: number): () => string {
  const parts = partsOf(name);
  // Release 1 lets a frame run on into the next file, whose start is then of no use alone.
  let done =
    parts.length &&
    parts[0].number &&
    readerOf(parts[0].file)(parts[0].offset, parts[0].length).indexOf("\xff\xb7");
  let written = 0;
  if (done < 0) done = 0;
  return () => {
    for (; parts.length; parts.shift(), done = written = 0) {
      if (done >= written) written = writtenBytes(parts[0]);
      const count = Math.min(pieceBytes || 128, written - done);
      if (count < 1) continue;
      done += count;
      return readerOf(parts[0].file)(parts[0].offset + done - count, count);
    }
    return "";
  };
}

/** Removes a log, which must not be open. */
export function erase(name: string): void {
  filesOf(name).forEach((file) => require("Storage").erase(file));
}
