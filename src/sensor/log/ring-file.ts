// A ring file holds a log in flash pages that are erased and written again in place.
//
//   file:  FF B9, the page size    (unused)    page    page    …    (unused)
//   page:  FF B8, its number       frames … erased flash       the number's last four digits
//
// Sizes and numbers are six base-36 digits. Compaction can shift the file against the flash's
// pages, so they are found by these stamps. An erase that cuts into a page takes one of its stamps.

export const enum Stamp {
  FILE = "\xff\xb9",
  PAGE = "\xff\xb8",
}

export const enum StampBytes {
  HEAD = 8,
  TAIL = 4,
}

/** A piece of a log: a whole plain file, or the inside of a ring file's page. */
export interface Part {
  number: number;
  file: string;
  offset: number;
  length: number;
}

export function stamp(kind: Stamp, number: number): string {
  return kind + ("00000" + number.toString(36)).slice(-6);
}

/** The size of the pages of a ring file, given its start; 0 for any other file. */
export function ringPageBytes(content: string): number {
  const bytes = parseInt(content.substr(2, 6), 36);
  return bytes > 64 && content.substr(0, StampBytes.HEAD) === stamp(Stamp.FILE, bytes) ? bytes : 0;
}

/** Adds the parts that `file` holds to `parts`, which stay in order of their numbers. */
export function addParts(parts: Part[], file: string, content: string): void {
  const pageBytes = ringPageBytes(content);
  if (!pageBytes) {
    const number = +file.substr(file.lastIndexOf(".") + 1);
    return insert(parts, { number, file, offset: 0, length: content.length });
  }
  const length = pageBytes - StampBytes.HEAD - StampBytes.TAIL;
  for (let at = 0; (at = content.indexOf(Stamp.PAGE, at)) >= 0;) {
    const number = parseInt(content.substr(at + 2, 6), 36);
    const offset = at + StampBytes.HEAD;
    const stamps = content.substr(at, StampBytes.HEAD) + content.substr(offset + length, 4);
    const head = stamp(Stamp.PAGE, number);
    if (stamps === head + head.slice(-StampBytes.TAIL)) {
      insert(parts, { number, file, offset, length });
      at += pageBytes;
    } else at++;
  }
}

/** Old firmware's `sort` runs out of stack on a list that is in order. */
function insert(parts: Part[], part: Part): void {
  let at = parts.length;
  while (at && parts[at - 1].number > part.number) at--;
  parts.splice(at, 0, part);
}

/** Leaves out pages from before a shift that have outlived a newer page: they were dropped. */
export function withoutDropped(parts: Part[]): Part[] {
  let lastGap = parts.length - 1;
  while (lastGap > 0 && parts[lastGap - 1].number === parts[lastGap].number - 1) lastGap--;
  const newest = parts[parts.length - 1];
  return parts.filter((part, at) => {
    const pageBytes = part.length + StampBytes.HEAD + StampBytes.TAIL;
    const isInLine = part.file === newest.file && (part.offset - newest.offset) % pageBytes === 0;
    return at >= lastGap || !part.offset || isInLine;
  });
}
