// Vector quantization: a group of values becomes the index of the nearest entry of a codebook.
// The caller's codebook is kept, not copied.

import { integerOption } from "../../core/options";
import { numberListOption } from "../signal-options";

export interface VectorQuantizerOptions {
  /** How many values make a vector. */
  dimension: number;
  /** The entries, one after another. */
  codebook: ArrayLike<number>;
}

export class VectorQuantizer {
  /** How many entries the codebook has. */
  readonly levels: number;
  readonly dimension: number;
  private readonly codebook: ArrayLike<number>;

  constructor(options: VectorQuantizerOptions) {
    this.dimension = integerOption("dimension", options.dimension, 1, 4096);
    this.codebook = numberListOption("codebook", options.codebook, this.dimension);
    if (this.codebook.length % this.dimension) throw new Error("codebook must hold whole vectors");
    this.levels = (this.codebook.length / this.dimension) | 0;
  }

  /** The entry nearest to the vector at `offset`, by squared distance; the first among equals. */
  quantize(values: ArrayLike<number>, offset?: number): number {
    const { codebook, dimension, levels } = this;
    const from = offset || 0;
    let nearest = 0;
    let least = Infinity;
    for (let index = 0; index < levels; index++) {
      const entry = index * dimension;
      let distance = 0;
      // Most entries are ruled out by their first few values.
      for (let i = 0; i < dimension && distance < least; i++) {
        const difference = values[from + i] - codebook[entry + i];
        distance += difference * difference;
      }
      if (distance < least) {
        least = distance;
        nearest = index;
      }
    }
    return nearest;
  }

  /** Copies an entry into `values` at `offset`. */
  dequantize(index: number, values: { [index: number]: number }, offset?: number): void {
    const { codebook, dimension } = this;
    const to = offset || 0;
    for (let i = 0; i < dimension; i++) values[to + i] = codebook[index * dimension + i];
  }
}
