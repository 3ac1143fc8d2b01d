import { choiceOption, integerOption } from "../../core/options";

/** Fax data describes nothing of itself, so both ends must be given the same of these. */
export interface FaxOptions {
  /** Pixels in a row, 1 to 1,048,576. Default 1,728. */
  width?: number;
  /**
   * `g3` (the default) and `g3-2d` are T.4 in one and two dimensions, and `g4` is T.6.
   * `mh` is `g3` without ends of line, as in TIFF's compression 2.
   */
  scheme?: "g3" | "g3-2d" | "g4" | "mh";
  /** Group 3: every end of line ends on a byte. Otherwise: every row starts on one. */
  byteAlign?: boolean;
  /** The first bit of a coded byte is its lowest, as a modem sends it. */
  lsbFirst?: boolean;
}

export const enum Scheme {
  G3,
  G3_2D,
  G4,
  MH,
}

/** Whether an end of line comes before each line. */
export const hasEols = (scheme: Scheme): boolean => scheme < Scheme.G4;

export function schemeOption(options: FaxOptions): Scheme {
  return choiceOption("scheme", options.scheme, ["g3", "g3-2d", "g4", "mh"]);
}

export function widthOption(width: number | undefined): number {
  return integerOption("width", width, 1, 1 << 20, 1728);
}
