// A log is kept in Storage as files of one size, NAME.0, NAME.1 ..., which joined are a .bwr file.
// They are made at full size and filled piece by piece, because a StorageFile cannot hold 0xFF.

/** The numbers of the log's files, in ascending order. */
export function pagesOf(name: string): number[] {
  const pages: number[] = [];
  require("Storage")
    .list()
    .forEach((file) => {
      const page = +file.substr(name.length + 1) | 0;
      if (file === pageName(name, page)) pages.push(page);
    });
  return pages.sort((a, b) => a - b);
}

export function pageName(name: string, page: number): string {
  return name + "." + page;
}

/**
 * Where the written part of a log ends, counted from the start of file 0. Erased flash reads as
 * 0xFF, and a flush never ends in that.
 */
export function findEnd(
  name: string,
  firstPage: number,
  endPage: number,
  pageBytes: number,
): number {
  const blank = Array(33).join("\xff");
  while (endPage > firstPage) {
    const content = require("Storage").read(pageName(name, --endPage)) || "";
    let end = content.length;
    while (end > 32 && content.substr(end - 32, 32) === blank) end -= 32;
    while (end && content.charCodeAt(end - 1) === 255) end--;
    if (end) return endPage * pageBytes + end;
  }
  return firstPage * pageBytes;
}

/** Returns a function that gives the log's next `pieceBytes` or fewer, and "" at its end. */
export function read(name: string, pieceBytes?: number): () => string {
  const pages = pagesOf(name);
  let offset = 0;
  return () => {
    for (; pages.length; pages.shift(), offset = 0) {
      const piece = require("Storage").read(pageName(name, pages[0]), offset, pieceBytes || 128);
      if (piece) {
        offset += piece.length;
        return piece;
      }
    }
    return "";
  };
}

/** Removes a log, which must not be open. */
export function erase(name: string): void {
  pagesOf(name).forEach((page) => require("Storage").erase(pageName(name, page)));
}
