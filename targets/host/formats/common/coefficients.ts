// A predictor's coefficients as the command line spells them.

import { UsageError } from "../../errors";
import type { Settings } from "../../format";

/** The numbers of `--coefficients`, if it is given. */
export function parseCoefficients({ coefficients }: Settings): number[] | undefined {
  if (coefficients === undefined) return undefined;
  const numbers = String(coefficients)
    .split(",")
    .map((text) => (text.trim() === "" ? NaN : Number(text)));
  if (numbers.every(Number.isFinite)) return numbers;
  throw new UsageError("--coefficients must be numbers with commas between them, such as 1.5,-0.5");
}

export const showCoefficients = (coefficients: number[]): string =>
  coefficients.map((value) => Number(value.toFixed(4))).join(",");
