import { integerOption } from "../../core/options";

/** The stream does not hold these, so both sides must be given the same. */
export interface HeatshrinkOptions {
  /** Matches reach back 2^windowBits bytes: 4 to 15. The default is Espruino's 8. */
  windowBits?: number;
  /** Matches are up to 2^lookaheadBits long: 3 to windowBits - 1. The default is Espruino's 6. */
  lookaheadBits?: number;
}

export const enum Literal {
  /** A one, then the byte. */
  BITS = 9,
  FLAG = 256,
}

export function windowBitsOf(options: HeatshrinkOptions): number {
  return integerOption("windowBits", options.windowBits, 4, 15, 8);
}

export function lookaheadBitsOf(options: HeatshrinkOptions): number {
  return integerOption("lookaheadBits", options.lookaheadBits, 3, windowBitsOf(options) - 1, 6);
}
