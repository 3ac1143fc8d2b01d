// Bounded error. A value is replaced by the nearest multiple of 2E + 1 before it is predicted, so
// the predictor sees only what the decoder will have, and errors cannot add up.

import type { Row } from "./description";

/** Fills and returns `levels`. What is no valid value passes unchanged, for the coder to judge. */
export function quantizeRow(row: Row, maxErrors: number[], levels: unknown[]): Row {
  for (let channel = 0; channel < levels.length; channel++) {
    const value = row[channel] as number;
    levels[channel] = value === (value | 0) ? quantize(value, maxErrors[channel]) : value;
  }
  return levels as Row;
}

export function quantize(value: number, maxError: number): number {
  return Math.floor((value + maxError) / (2 * maxError + 1));
}
