// Trains a codebook after Linde, Buzo and Gray: it grows by splitting its worst cells, and after
// each growth every entry moves to the mean of its cell until the error stops falling.

import { integerOption } from "../../../src/core/options";
import { VectorQuantizer } from "../../../src/signal/quantizers/vector-quantizer";
import { DataError, withOptions } from "../errors";
import {
  checkedSamples,
  levelsOf,
  tableEntry,
  type QuantizerTrainingOptions,
} from "./quantizer-table";

/** Rounds end when one removes less than this share of the error. */
const LEAST_GAIN = 1e-4;

/** The vectors nearest to one entry. */
interface Cell {
  count: number;
  sum: number[];
  error: number;
  /** Where the vector farthest from the entry starts, and its squared distance. */
  farthest: number;
  farthestError: number;
}

/** The cells of a codebook, without the empty ones. */
function partition(data: Float64Array, dimension: number, codebook: number[]): Cell[] {
  const quantizer = new VectorQuantizer({ dimension, codebook });
  const cells = Array.from({ length: quantizer.levels }, (): Cell => {
    return { count: 0, sum: Array(dimension).fill(0), error: 0, farthest: 0, farthestError: 0 };
  });
  for (let start = 0; start < data.length; start += dimension) {
    const index = quantizer.quantize(data, start);
    const cell = cells[index];
    let error = 0;
    for (let i = 0; i < dimension; i++) {
      cell.sum[i] += data[start + i];
      error += (data[start + i] - codebook[index * dimension + i]) ** 2;
    }
    cell.count++;
    cell.error += error;
    if (error > cell.farthestError) Object.assign(cell, { farthest: start, farthestError: error });
  }
  return cells.filter(({ count }) => count > 0);
}

const means = (cells: Cell[]): number[] =>
  cells.flatMap(({ sum, count }) => sum.map((total) => total / count));

function settle(data: Float64Array, dimension: number, codebook: number[]): Cell[] {
  for (let before = Infinity; ;) {
    const cells = partition(data, dimension, codebook);
    const error = cells.reduce((sum, cell) => sum + cell.error, 0);
    if (!(error < before * (1 - LEAST_GAIN))) return cells;
    before = error;
    codebook = means(cells);
  }
}

/**
 * Makes the options of a `VectorQuantizer` from vectors that lie one after another in `samples`.
 * The codebook is shorter than `levels` only where the samples have fewer distinct vectors.
 */
export function trainVectorQuantizer(
  samples: ArrayLike<number>,
  options: QuantizerTrainingOptions & { dimension: number },
): { dimension: number; codebook: number[] } {
  const levels = levelsOf(options);
  const dimension = withOptions(() => integerOption("dimension", options.dimension, 1, 4096));
  const data = checkedSamples(samples);
  if (data.length % dimension !== 0) {
    throw new DataError(`${data.length} samples are not whole vectors of ${dimension}`);
  }
  let cells = settle(data, dimension, [...data.subarray(0, dimension)]);
  while (cells.length < levels) {
    // Cutting only the worse cells keeps entries from being stranded in tight clusters. A cell's
    // farthest vector makes a new entry that cannot start out empty.
    const worst = Math.max(...cells.map(({ error }) => error));
    const added = cells
      .filter(({ error }) => error > worst / 2)
      .sort((first, second) => second.error - first.error)
      .slice(0, levels - cells.length)
      .flatMap(({ farthest }) => [...data.subarray(farthest, farthest + dimension)]);
    const grown = settle(data, dimension, [...means(cells), ...added]);
    if (grown.length <= cells.length) break;
    cells = grown;
  }
  return { dimension, codebook: means(cells).map((value) => tableEntry(value, options)) };
}
