const isLineEnd = (code: number): boolean => code === 10 || code === 13;
const isControl = (code: number): boolean => code < 32 && code !== 9 && !isLineEnd(code);

/** Lines that are mostly ASCII, with no control codes. Samples that reach 10 also pass 11 or 12. */
function areLines(codes: number[]): boolean {
  const ascii = codes.filter((code) => code < 127).length;
  const hasLines = codes.some(isLineEnd) && codes.some((code) => code > 32);
  return hasLines && !codes.some(isControl) && 3 * ascii > 2 * codes.length;
}

/** Tells the start of a text file, in units of one, two or four bytes, from raw samples. */
export function isText(head: Uint8Array): boolean {
  const bytes = Buffer.from(head);
  const units = (size: number, read: (at: number) => number): number[] =>
    Array.from({ length: Math.floor(bytes.length / size) }, (_, index) => read(index * size));
  // A logger that lost power leaves runs of zero bytes, and DOS ends a file with control-Z.
  // eslint-disable-next-line no-control-regex
  const narrow = bytes.toString("latin1").replace(/(?<=[^\0]{4})\0+|\x1a$/g, "");
  return (
    /^[-+.\d]+([,;\t][-+.\d]+)+$/.test(narrow) ||
    areLines([...Buffer.from(narrow, "latin1")]) ||
    [2, 4].some(
      (size) =>
        areLines(units(size, (at) => bytes.readUIntLE(at, size))) ||
        areLines(units(size, (at) => bytes.readUIntBE(at, size))),
    )
  );
}
