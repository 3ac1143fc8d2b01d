// What reading and writing GIF share.

/** The first byte of each part that follows the header. */
export const enum Block {
  EXTENSION = 0x21,
  IMAGE = 0x2c,
  TRAILER = 0x3b,
}

/** In the flags of the screen and of an image. The low three bits give the palette's size. */
export const HAS_PALETTE = 0x80;
export const INTERLACED = 0x40;

const PASSES = [
  { first: 0, step: 8 },
  { first: 4, step: 8 },
  { first: 2, step: 4 },
  { first: 1, step: 2 },
];

/** The numbers of the rows in the order in which they are stored. */
export function* storedRows(height: number, interlaced: boolean): Generator<number> {
  for (const { first, step } of interlaced ? PASSES : [{ first: 0, step: 1 }]) {
    for (let y = first; y < height; y += step) yield y;
  }
}
