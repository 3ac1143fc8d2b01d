// What the three run-length streams share (docs/codecs/runs.md).

import { integerOption } from "../../core/options";
import { Status } from "../../core/status";

export const enum Runs {
  /** The form; its escape byte or length width; three bytes that name a codebook, or are 0. */
  PARAMETERS = 5,
  MAX_LENGTH_BITS = 16,
  /** No UTF-8 text has this byte. */
  DEFAULT_ESCAPE = 0xc1,
  /** The runs that one escape stands for: it takes three bytes, and has one for its count. */
  SHORTEST_ESCAPED = 4,
  LONGEST_ESCAPED = 259,
}

export const enum RunForm {
  ESCAPE = 0,
  PAIRS = 1,
  BITS = 2,
}

export interface LengthOptions {
  /** The width of a run's length, 1 to 16 bits. Default 8. */
  lengthBits?: number;
}

export function lengthBitsOption(options?: LengthOptions): number {
  return integerOption("lengthBits", (options || {}).lengthBits, 1, Runs.MAX_LENGTH_BITS, 8);
}

/** Checks the header of a form that has lengths. */
export function checkLengthHeader(parameters: Uint8Array, form: RunForm): Status {
  if (parameters[0] !== form) return Status.SETTINGS_MISMATCH;
  const width = parameters[1];
  return width < 1 || width > Runs.MAX_LENGTH_BITS ? Status.BAD_HEADER : Status.DONE;
}
