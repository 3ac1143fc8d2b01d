// A grey stream is rows of one width, a byte a pixel. Where a height is given, the rows are whole
// pages of that height, one after another. The sizes and the level of white lead the
// envelope's parameters.

import { integerOption } from "../../core/options";

export interface GreyPageOptions {
  /** Pixels in a row, 1 to 1,048,576. For a decoder, the most that it can take. */
  width: number;
  /** Rows in a page. Without it there is one page, which ends with the input. */
  height?: number;
}

export interface GreyEncoderOptions extends GreyPageOptions {
  /** The level of white, 1 to 255 (the default): 63 for a 6-bit sensor. Above it is BAD_VALUE. */
  maxval?: number;
}

export const enum PageSize {
  WIDTH = 0,
  HEIGHT = 3,
  MAXVAL = 6,
  MAX_SIDE = 0x100000,
}

/** The bit that comes before each row, and after the last. */
export const enum RowFlag {
  END,
  ROW,
}

export function widthOption(options: GreyPageOptions | undefined): number {
  return integerOption("width", options && options.width, 1, PageSize.MAX_SIDE);
}

/** 0 where there is none. */
export function heightOption(options: GreyPageOptions): number {
  return integerOption("height", options.height, 0, PageSize.MAX_SIDE, 0);
}

export function maxvalOption(options: GreyEncoderOptions): number {
  return integerOption("maxval", options.maxval, 1, 255, 255);
}

export function pageParameters(options: GreyEncoderOptions): number[] {
  const sideBytes = (side: number): number[] => [side & 255, (side >> 8) & 255, side >> 16];
  const width = sideBytes(widthOption(options));
  return width.concat(sideBytes(heightOption(options)), [maxvalOption(options)]);
}

/** The width or the height that is stored at `parameters[at]`. */
export function sideAt(parameters: ArrayLike<number>, at: number): number {
  return parameters[at] | (parameters[at + 1] << 8) | (parameters[at + 2] << 16);
}

/** The number of the row that follows `row`: 0 at the start of a page, and always without pages. */
export function rowAfter(row: number, height: number): number {
  return row + 1 < height ? row + 1 : 0;
}
