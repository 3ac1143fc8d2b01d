import { integerOption } from "../../../src/core/options";
import { DataError, withOptions } from "../errors";

export interface QuantizerTrainingOptions {
  /** The most entries that the table may have, up to 4,096. */
  levels: number;
  /** Round the entries to whole numbers, which boards store compactly and parse exactly. */
  integer?: boolean;
}

export const levelsOf = ({ levels }: QuantizerTrainingOptions): number =>
  withOptions(() => integerOption("levels", levels, 1, 4096));

/** A copy of training data, which must be finite numbers and not empty. */
export function checkedSamples(samples: ArrayLike<number>): Float64Array {
  if (!(samples.length > 0)) throw new DataError("there are no samples to train on");
  return Float64Array.from(samples, (sample, index) => {
    if (!Number.isFinite(sample)) throw new DataError(`sample ${index} is not a finite number`);
    return sample;
  });
}

/** Adding zero turns -0 into 0. */
export const tableEntry = (value: number, { integer }: QuantizerTrainingOptions): number =>
  (integer ? Math.round(value) : value) + 0;
