// What run-length coding needs to know of sample data.

import { Runs } from "../../../src/runs/rle/run-format";
import { UsageError } from "../errors";

export interface FitLengthOptions {
  /** Runs of bytes, for `RunPairEncoder` (the default), or of bits, for `BitRunEncoder`. */
  form?: "pairs" | "bits";
}

/** The least `lengthBits` that splits no run of `sample`, or 16 where none is enough. */
export function fitLengthBits(sample: Uint8Array, options: FitLengthOptions = {}): number {
  const { form = "pairs" } = options;
  if (form !== "pairs" && form !== "bits") throw new UsageError("form must be pairs or bits");
  return lengthBitsFor(longestRun([sample], form), form);
}

/** @internal */
export function lengthBitsFor(longest: number, form: FitLengthOptions["form"]): number {
  // For bits, the largest length means that the run goes on.
  const largest = form === "bits" ? longest + 1 : longest;
  return Math.min(largest.toString(2).length, Runs.MAX_LENGTH_BITS);
}

/** @internal In bytes, or in bits. */
export function longestRun(chunks: Iterable<Uint8Array>, form: FitLengthOptions["form"]): number {
  const width = form === "bits" ? 1 : 8;
  let runSymbol = 0;
  let runLength = 0;
  let longest = 0;
  for (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at++) {
      for (let shift = 8 - width; shift >= 0; shift -= width) {
        const symbol = (chunk[at] >> shift) & ((1 << width) - 1);
        runLength = symbol === runSymbol ? runLength + 1 : 1;
        runSymbol = symbol;
        if (runLength > longest) longest = runLength;
      }
    }
  }
  return longest;
}

/** @internal How many pairs each byte has, where runs are split at `longest`. */
export function countRunPairs(chunks: Iterable<Uint8Array>, longest: number): Float64Array {
  const counts = new Float64Array(256);
  let runByte: number | undefined;
  let runLength = 0;
  for (const chunk of chunks) {
    for (const byte of chunk) {
      if (byte !== runByte || runLength === longest) {
        counts[byte]++;
        runByte = byte;
        runLength = 0;
      }
      runLength++;
    }
  }
  return counts;
}
