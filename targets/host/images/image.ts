import { DataError } from "../errors";

/** One page. Rows run from the top, and each starts on a byte. */
export interface Image {
  width: number;
  height: number;
  /** 1: packed pixels, leftmost in the high bit, 1 for black, spare bits 0. 8: 0 for black. */
  depth: 1 | 8;
  data: Uint8Array;
  /** The level of white in the file, where that was below 255. `data` is scaled to 255 even so. */
  maxval?: number;
  /** Pixels an inch, where the file states it. */
  resolution?: { x: number; y: number };
}

/** The limits on one page: 16,384 pixels square, or any other shape of that area. */
export const MAX_PIXELS = 2 ** 28;
export const MAX_SIDE = 2 ** 20;

export const rowBytes = (width: number, depth: number): number => Math.ceil((width * depth) / 8);

/** Refuses an empty or huge page. Call it on a header's claim, before allocating anything. */
export function checkImageSize(width: number, height: number): void {
  if (!(width >= 1 && height >= 1)) throw new DataError(`the image is empty (${width}x${height})`);
  if (width > MAX_SIDE || height > MAX_SIDE || width * height > MAX_PIXELS) {
    throw new DataError(
      `the image is ${width}x${height}, larger than the limit of ${MAX_PIXELS} pixels` +
        ` and ${MAX_SIDE} a side`,
    );
  }
}

/** A page of zero bytes, if its size is within the limits. */
export function createImage(width: number, height: number, depth: 1 | 8): Image {
  checkImageSize(width, height);
  return { width, height, depth, data: new Uint8Array(rowBytes(width, depth) * height) };
}

/** Zeroes the bits that follow the last pixel of each row, which files may leave at any value. */
export function clearSpareBits({ width, depth, data }: Image): void {
  const stride = rowBytes(width, depth);
  const mask = 0xff << (stride * 8 - width * depth);
  for (let at = stride - 1; at < data.length; at += stride) data[at] &= mask;
}

export function scaled(level: number, maxval: number): number {
  if (level > maxval) throw new DataError(`a pixel is ${level}, above the maxval of ${maxval}`);
  return Math.round((level * 255) / maxval);
}

/** A grey page's levels as its file had them. */
export function unscaledLevels({ data, maxval = 255 }: Image): Uint8Array {
  return maxval === 255 ? data : data.map((level) => Math.round((level * maxval) / 255));
}

export function toGrey(image: Image): Image {
  if (image.depth === 8) return image;
  const { width, height } = image;
  const stride = rowBytes(width, 1);
  const data = new Uint8Array(width * height);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      data[at++] = image.data[y * stride + (x >> 3)] & (128 >> (x & 7)) ? 0 : 255;
    }
  }
  return { ...image, depth: 8, data };
}

/** Packs a page that holds only black and white. It refuses greys rather than lose them. */
export function toBilevel(image: Image): Image {
  if (image.depth === 1) return image;
  const { width, height } = image;
  const stride = rowBytes(width, 1);
  const data = new Uint8Array(stride * height);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const level = image.data[at++];
      if (level === 0) data[y * stride + (x >> 3)] |= 128 >> (x & 7);
      else if (level !== 255) {
        throw new DataError(
          `a bilevel image is needed, but this one has grey pixels (the first at ${x},${y}):` +
            " threshold or dither it first",
        );
      }
    }
  }
  return { ...image, depth: 1, data };
}
