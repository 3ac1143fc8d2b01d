// LZW and heatshrink as a textbook has them: slow, without checks, and easy to read.

/** Returns a function that takes the next `width` bits, or gives undefined if too few are left. */
function bitsOf(bytes, highFirst) {
  let at = 0;
  return (width) => {
    if (at + width > 8 * bytes.length) return undefined;
    let value = 0;
    for (let place = 0; place < width; place++, at++) {
      const bit = (bytes[at >> 3] >> (highFirst ? 7 - (at & 7) : at & 7)) & 1;
      value |= bit << (highFirst ? width - 1 - place : place);
    }
    return value;
  };
}

/** TIFF's codes go high bit first and widen one entry early. GIF's do neither. */
export function plainLzw(bytes, variant) {
  const [CLEAR, END, WIDEST] = [256, 257, 12];
  const take = bitsOf(bytes, variant === "tiff");
  const early = variant === "tiff" ? 1 : 0;
  const output = [];
  let [phrases, previous, width] = [[], undefined, 9];
  for (let code; (code = take(width)) !== END && code !== undefined;) {
    if (code === CLEAR) {
      phrases = Array.from({ length: END + 1 }, (_, byte) => [byte]);
      [previous, width] = [undefined, 9];
      continue;
    }
    // A code may name the entry that it adds itself, which then ends as it starts.
    const phrase = phrases[code] ?? [...previous, previous[0]];
    if (previous) phrases.push([...previous, phrase[0]]);
    if (phrases.length + early >= 1 << width && width < WIDEST) width++;
    output.push(...phrase);
    previous = phrase;
  }
  return Uint8Array.from(output);
}

export function plainHeatshrink(bytes, { windowBits, lookaheadBits }) {
  const take = bitsOf(bytes, true);
  const output = [];
  for (let isLiteral; (isLiteral = take(1)) !== undefined;) {
    if (isLiteral) {
      output.push(take(8));
      continue;
    }
    // The zeros that fill the last byte start a match that is never complete.
    const distance = take(windowBits) + 1;
    const length = take(lookaheadBits) + 1;
    if (Number.isNaN(distance + length)) break;
    for (let left = length; left > 0; left--) output.push(output.at(-distance) ?? 0);
  }
  return Uint8Array.from(output);
}
