import { choiceOption } from "../../core/options";
import { planeModelBytes } from "./bit-planes";
import { type GreyPageOptions, widthOption } from "./grey-pages";

export interface BitplaneDecoderOptions extends GreyPageOptions {
  /** A decoder built with "arithmetic" (the default) reads "runs" too, which needs 4 KB less. */
  coder?: "arithmetic" | "runs";
}

/** Where each setting stands among the envelope's parameters, after the page's. */
export const enum BitplaneParameter {
  IS_BINARY = 7,
  BY_RUNS = 8,
  COUNT = 9,
}

export const enum Bitplane {
  /** Runs keep a level for each plane and each bit. */
  RUN_LEVELS = 16,
  /** The probability, in 65,536ths, of the 0 that stands where no row follows: 1 in 256. */
  END_PROBABILITY = 256,
}

export function codesRuns(options: BitplaneDecoderOptions): boolean {
  return choiceOption("coder", options.coder, ["arithmetic", "runs"]) === 1;
}

/** The tables that both halves have. */
export function bitplaneBytes(options: BitplaneDecoderOptions): number {
  return widthOption(options) + Bitplane.RUN_LEVELS + (codesRuns(options) ? 0 : planeModelBytes());
}

/** Zeroes the first `count` bytes. */
export function clearBytes(bytes: Uint8Array, count: number): void {
  while (count > 0) bytes[--count] = 0;
}
