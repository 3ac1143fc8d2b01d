// Predictor coefficients that make the sum of the squared residuals least. These functions use
// floating point and allocate: run them on sample data, and give the result to an encoder.

import { integerOption } from "../core/options";
import { Coefficient } from "./coefficients";

/** 2^40. A pivot this many times smaller than the signal's energy is only rounding error. */
const NOISE_RATIO = 0x10000000000;

/** Each of `distances` says how far before a value one of its predicting values lies. */
function fit(
  values: ArrayLike<number>,
  distances: number[],
  skips: (at: number) => boolean,
): number[] {
  const count = distances.length;
  // The normal equations, with the right-hand side as their last column.
  const columns = distances.concat([0]);
  const rows = distances.map(() => columns.map(() => 0));
  for (let at = Math.max.apply(null, distances); at < values.length; at++) {
    if (skips(at)) continue;
    for (let row = 0; row < count; row++) {
      const factor = values[at - distances[row]];
      for (let column = 0; column <= count; column++) {
        rows[row][column] += factor * values[at - columns[column]];
      }
    }
  }
  return solve(rows);
}

/** Gauss-Jordan. An unknown that adds nothing to those before it, as in flat data, gets 0. */
function solve(rows: number[][]): number[] {
  const count = rows.length;
  const noise = rows[0][0] / NOISE_RATIO;
  for (let pivot = 0; pivot < count; pivot++) {
    const source = rows[pivot];
    const scale = source[pivot] > noise ? 1 / source[pivot] : 0;
    for (let column = 0; column <= count; column++) source[column] *= scale;
    for (let row = 0; row < count; row++) {
      const factor = row === pivot ? 0 : rows[row][pivot];
      for (let column = 0; column <= count; column++) rows[row][column] -= factor * source[column];
    }
  }
  return rows.map((row) => Math.max(-Coefficient.MOST, Math.min(row[count], Coefficient.MOST)));
}

/**
 * The `coefficients` of a `RiceEncoder`: the weights of the last `count` samples (1 to 3, by
 * default 1), latest first. Samples of several `channels` are interleaved, and share the result.
 */
export function fitSamplePredictor(
  samples: ArrayLike<number>,
  count?: number,
  channels?: number,
): number[] {
  const step = integerOption("channels", channels, 1, 255, 1);
  const distances = [step, 2 * step, 3 * step];
  const used = integerOption("count", count, 1, Coefficient.COUNT, 1);
  return fit(samples, distances.slice(0, used), () => false);
}

/** The `coefficients` of a `DpcmEncoder`: the weights of the left, upper left and upper pixel. */
export function fitPixelPredictor(pixels: ArrayLike<number>, width: number): number[] {
  integerOption("width", width, 1, 1 << 30);
  // A single row or column has no pixel with all three neighbours.
  if (width === 1) return [0, 0, 1];
  if (pixels.length <= width) return [1, 0, 0];
  return fit(pixels, [1, width + 1, width], (at) => at % width === 0);
}
