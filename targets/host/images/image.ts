import { DataError } from "../errors";

/** Pixels an inch. */
export interface Resolution {
  x: number;
  y: number;
}

/** How the lines of fax data lie. Whether ends of line part them shows in the data. */
export interface FaxFraming {
  scheme: "g3" | "g3-2d" | "g4";
  /** Each line starts on a byte. */
  byteAlign?: boolean;
  /** For `g3-2d` without tag bits: every k-th line is one-dimensional. */
  untaggedK?: number;
}

/** Fax data with the first bit of a byte highest. */
export interface FaxData extends FaxFraming {
  bytes: Uint8Array;
  /** Its white runs are the page's black. */
  isInverted?: boolean;
}

/** One page. Rows run from the top, and each starts on a byte. */
export interface Image {
  width: number;
  height: number;
  /** 1: packed pixels, leftmost in the high bit, 1 for black, spare bits 0. 8: 0 for black. */
  depth: 1 | 8;
  data: Uint8Array;
  /** The level of white in the file, where that was below 255. `data` is scaled to 255 even so. */
  maxval?: number;
  /** Where the file states it. */
  resolution?: Resolution;
  /** Three bytes a pixel, if there is any colour. `data` is then its brightness. */
  rgb?: Uint8Array;
  /** The opacity of each pixel, if any is below 255. `data` and `rgb` are laid on white. */
  alpha?: Uint8Array;
  /** The file had more than 8 bits a sample. */
  wasDeeper?: boolean;
  /** The page as its file had coded it, for a PDF to take as it is. */
  faxData?: FaxData;
}

export const FAX_WIDTH = 1728;
export const STANDARD_FAX = { x: 204, y: 98 };
export const FINE_FAX = { x: 204, y: 196 };
const SCREEN = { x: 72, y: 72 };

/** Undefined for values that no page has. */
export function resolutionOf(x: number, y: number): Resolution | undefined {
  return [x, y].every((value) => value >= 1 && value <= 1e6) ? { x, y } : undefined;
}

/** For a file that must state one. */
export const usualResolution = ({ resolution, depth }: Image): Resolution =>
  resolution ?? (depth === 1 ? FINE_FAX : SCREEN);

/** T.4 lets an error reach over two lines at standard resolution, and four at finer ones. */
export const usualK = (resolution = FINE_FAX): number => (resolution.y > 150 ? 4 : 2);

/** What the file had and `data` lacks, in words. */
export function beyondGrey({ rgb, alpha, wasDeeper }: Image): string[] {
  return [rgb && "colour", alpha && "transparency", wasDeeper && "16-bit samples"].filter(
    (name) => typeof name === "string",
  );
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

export const isBlackAndWhite = ({ depth, data }: Image): boolean =>
  depth === 1 || data.every((level) => level === 0 || level === 255);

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
            " use bitwring fax, or encode with --threshold or --dither",
        );
      }
    }
  }
  return { ...image, depth: 1, data };
}
