// Designs scalar quantizers from sample data. Each result is the options of a device class.

import { UniformQuantizer } from "../../../src/signal/quantizers/scalar-quantizers";
import {
  checkedSamples,
  levelsOf,
  tableEntry,
  type QuantizerTrainingOptions,
} from "./quantizer-table";

/** Lloyd's rounds end by themselves when nothing moves. This only bounds the time. */
const MOST_ROUNDS = 20_000;

/** Equal cells over the samples' range, each standing for the mean of the samples in it. */
export function trainSemiUniformQuantizer(
  samples: ArrayLike<number>,
  options: QuantizerTrainingOptions,
): { low: number; high: number; values: number[] } {
  const levels = levelsOf(options);
  const sorted = checkedSamples(samples).sort();
  const [least, most] = [sorted[0], sorted[sorted.length - 1]];
  const low = options.integer ? Math.floor(least) : least;
  const high = most > low ? (options.integer ? Math.ceil(most) : most) : low + (Math.abs(low) || 1);
  const cells = new UniformQuantizer({ low, high, levels });
  const sums = new Float64Array(levels);
  const counts = new Float64Array(levels);
  for (const sample of sorted) {
    const cell = cells.quantize(sample);
    sums[cell] += sample;
    counts[cell]++;
  }
  const values = Array.from(counts, (count, cell) =>
    tableEntry(count > 0 ? sums[cell] / count : cells.dequantize(cell), options),
  );
  return { low, high, values };
}

/** Sorted samples, of which a cell is a range `[from, to)`. */
class SortedSamples {
  private readonly sums: Float64Array;
  /** Sums are taken about this, so that a large offset costs no precision. */
  private readonly median: number;

  constructor(readonly sorted: Float64Array) {
    this.median = sorted[sorted.length >> 1];
    this.sums = new Float64Array(sorted.length + 1);
    sorted.forEach((sample, i) => (this.sums[i + 1] = this.sums[i] + (sample - this.median)));
  }

  mean(from: number, to: number): number {
    const mean = this.median + (this.sums[to] - this.sums[from]) / (to - from);
    return Math.min(Math.max(mean, this.sorted[from]), this.sorted[to - 1]);
  }

  countBelow(threshold: number): number {
    let count = 0;
    for (let most = this.sorted.length; count < most;) {
      const middle = (count + most) >>> 1;
      if (this.sorted[middle] < threshold) count = middle + 1;
      else most = middle;
    }
    return count;
  }

  /** Where to cut a cell at its mean, and the squared error that this saves: 0 if it is one value. */
  split(from: number, to: number): { at: number; gain: number } {
    const at = this.countBelow(this.mean(from, to));
    if (at <= from) return { at, gain: 0 };
    const gap = this.mean(at, to) - this.mean(from, at);
    return { at, gain: (gap * gap * (at - from) * (to - at)) / (to - from) };
  }
}

/** Cuts the cells that gain most until there are `levels`, or each holds one distinct value. */
function addCells(data: SortedSamples, edges: number[], levels: number): void {
  if (edges.length > levels) return;
  const splits = edges.slice(1).map((to, cell) => data.split(edges[cell], to));
  while (splits.length < levels) {
    const cell = splits.reduce((best, { gain }, i) => (gain > splits[best].gain ? i : best), 0);
    const { at, gain } = splits[cell];
    if (gain === 0) return;
    splits.splice(cell, 1, data.split(edges[cell], at), data.split(at, edges[cell + 1]));
    edges.splice(cell + 1, 0, at);
  }
}

const midpoints = (values: number[]): number[] =>
  values.slice(1).map((value, i) => (values[i] + value) / 2);

/**
 * The Lloyd–Max design for `NonUniformQuantizer`: each value is the mean of its cell, and each
 * threshold lies midway between two values. A cell that empties is spent on a cut elsewhere, so
 * the table is shorter than `levels` only where the samples have fewer distinct values.
 */
export function trainLloydMaxQuantizer(
  samples: ArrayLike<number>,
  options: QuantizerTrainingOptions,
): { thresholds: number[]; values: number[] } {
  const levels = levelsOf(options);
  const data = new SortedSamples(checkedSamples(samples).sort());
  const count = data.sorted.length;
  let edges = [0, count];
  let means: number[] = [];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    addCells(data, edges, levels);
    means = edges.slice(1).map((to, cell) => data.mean(edges[cell], to));
    const inner = midpoints(means).map((threshold) => data.countBelow(threshold));
    const moved = [...new Set([0, ...inner, count])];
    if (moved.length === edges.length && moved.every((edge, i) => edge === edges[i])) break;
    edges = moved;
  }
  const values = [...new Set(means.map((mean) => tableEntry(mean, options)))];
  const thresholds = midpoints(values).map((at) => (options.integer ? Math.ceil(at) + 0 : at));
  return { thresholds, values };
}
