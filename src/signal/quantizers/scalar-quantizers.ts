// Scalar quantizers map a number to the index of its cell, and an index back to one value. They
// keep the caller's tables rather than copies, so they have no memory of their own.

import { integerOption } from "../../core/options";
import { finiteOption, numberListOption } from "../signal-options";

export interface UniformQuantizerOptions {
  /** Where the first cell starts. Anything lower falls in it too. */
  low: number;
  /** Where the last cell ends. Anything higher falls in it too. */
  high: number;
  levels: number;
}

export interface SemiUniformQuantizerOptions {
  low: number;
  high: number;
  /** What each of the equal cells stands for. */
  values: ArrayLike<number>;
}

export interface NonUniformQuantizerOptions {
  /** Where each cell but the first starts, in ascending order. */
  thresholds: ArrayLike<number>;
  /** What each cell stands for. */
  values: ArrayLike<number>;
}

/** Equal cells, each standing for its middle. */
export class UniformQuantizer {
  readonly levels: number;
  private readonly low: number;
  private readonly span: number;

  constructor(options: UniformQuantizerOptions) {
    this.levels = integerOption("levels", options.levels, 1, 1 << 30);
    this.low = finiteOption("low", options.low);
    this.span = finiteOption("high", options.high) - this.low;
    if (this.span <= 0) throw new Error("high must be above low");
  }

  quantize(value: number): number {
    // Multiplying first keeps whole numbers exact on a cell's edge.
    const cell = ((value - this.low) * this.levels) / this.span;
    if (cell >= this.levels) return this.levels - 1;
    return cell > 0 ? cell | 0 : 0;
  }

  dequantize(index: number): number {
    return this.low + ((2 * index + 1) * this.span) / (2 * this.levels);
  }
}

/** Equal cells, so no search, each standing for a value of its own. */
export class SemiUniformQuantizer {
  readonly levels: number;
  private readonly cells: UniformQuantizer;
  private readonly values: ArrayLike<number>;

  constructor(options: SemiUniformQuantizerOptions) {
    this.values = numberListOption("values", options.values, 1);
    this.levels = this.values.length;
    this.cells = new UniformQuantizer({
      low: options.low,
      high: options.high,
      levels: this.levels,
    });
  }

  quantize(value: number): number {
    return this.cells.quantize(value);
  }

  dequantize(index: number): number {
    return this.values[index];
  }
}

/** Cells of any widths, found by binary search. */
export class NonUniformQuantizer {
  readonly levels: number;
  private readonly thresholds: ArrayLike<number>;
  private readonly values: ArrayLike<number>;

  constructor(options: NonUniformQuantizerOptions) {
    const thresholds = numberListOption("thresholds", options.thresholds, 0);
    this.thresholds = thresholds;
    this.values = numberListOption("values", options.values, 1);
    this.levels = this.values.length;
    if (thresholds.length !== this.levels - 1) {
      throw new Error("thresholds must be one fewer than values");
    }
    for (let i = 1; i < thresholds.length; i++) {
      if (thresholds[i] < thresholds[i - 1]) throw new Error("thresholds must ascend");
    }
  }

  quantize(value: number): number {
    const thresholds = this.thresholds;
    let first = 0;
    for (let last = thresholds.length; first < last;) {
      const middle = (first + last) >> 1;
      if (value >= thresholds[middle]) first = middle + 1;
      else last = middle;
    }
    return first;
  }

  dequantize(index: number): number {
    return this.values[index];
  }
}
