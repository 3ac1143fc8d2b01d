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
  const units = (size: number, isLittleEndian: boolean): number[] => {
    const view = new DataView(head.buffer, head.byteOffset, head.length);
    return Array.from({ length: Math.floor(head.length / size) }, (_, index) =>
      view[size === 2 ? "getUint16" : "getUint32"](index * size, isLittleEndian),
    );
  };
  const characters = Array.from(head, (byte) => String.fromCharCode(byte)).join("");
  // A logger that lost power leaves runs of zero bytes, and DOS ends a file with control-Z.
  // eslint-disable-next-line no-control-regex
  const narrow = characters.replace(/(?<=[^\0]{4})\0+|\x1a$/g, "");
  return (
    /^[-+.\d]+([,;\t][-+.\d]+)+$/.test(narrow) ||
    areLines(Array.from(narrow, (character) => character.charCodeAt(0))) ||
    [2, 4].some((size) => areLines(units(size, true)) || areLines(units(size, false)))
  );
}
