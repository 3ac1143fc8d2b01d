// A ring file holds a log in flash pages that are erased and written again in place.
//
//   file:  FF B9, the page size, FF B9, the file's size, (unused), page, page …, (unused)
//   page:  FF B8, its number, frames …, (erased), the number's last four digits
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
  FILE = 2 * HEAD,
}

/** A piece of a log: a whole plain file, or the inside of a ring file's page. */
export interface Part {
  number: number;
  file: string;
  offset: number;
  length: number;
}

export function stamp(kind: Stamp, number: number): string {
  let digits = "";
  // Not `toString(36)`, which would keep the class Number in a board's memory.
  for (; digits.length < 6; number = Math.floor(number / 36))
    digits = "0123456789abcdefghijklmnopqrstuvwxyz".charAt(number % 36) + digits;
  return kind + digits;
}

/** Gives a file from `offset` on. A board may stop after 65,535 bytes. */
export type ReadFile = (offset: number, length?: number) => string;

/** The number in the stamp at `offset`, or -1 if there is no such stamp. */
function stampAt(read: ReadFile, offset: number, kind: Stamp): number {
  const text = read(offset, StampBytes.HEAD);
  const number = parseInt(text.substr(2), 36);
  return number >= 0 && text === stamp(kind, number) ? number : -1;
}

/** A ring file's page size and its own size; nothing for a plain file. */
export function ringSizes(read: ReadFile): [number, number] | undefined {
  const pageBytes = stampAt(read, 0, Stamp.FILE);
  const fileBytes = stampAt(read, StampBytes.HEAD, Stamp.FILE);
  return pageBytes > StampBytes.FILE && fileBytes > 0 ? [pageBytes, fileBytes] : undefined;
}

export function fileNumber(file: string): number {
  return +file.substr(file.lastIndexOf(".") + 1);
}

/** Adds the parts that `file` holds to `parts`, which stay in order of their numbers. */
export function addParts(parts: Part[], file: string, read: ReadFile): void {
  const sizes = ringSizes(read);
  if (!sizes) {
    insert(parts, { number: fileNumber(file), file, offset: 0, length: read(0).length });
    return;
  }
  const length = sizes[0] - StampBytes.HEAD - StampBytes.TAIL;
  for (let at = 0, rest; (rest = read(at)).length > 1;) {
    const ahead = rest.indexOf(Stamp.PAGE);
    at += ahead < 0 ? rest.length - 1 : ahead;
    if (ahead < 0) continue;
    const number = stampAt(read, at, Stamp.PAGE);
    const offset = at + StampBytes.HEAD;
    const tail = read(offset + length, StampBytes.TAIL);
    if (number >= 0 && tail === stamp(Stamp.PAGE, number).slice(-StampBytes.TAIL)) {
      insert(parts, { number, file, offset, length });
      at += sizes[0];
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
