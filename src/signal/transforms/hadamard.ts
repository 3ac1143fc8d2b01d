// The fast Hadamard transform: orthonormal, in natural order, in place, with no tables.

import {
  type FloatArray,
  normalize,
  shapeHeight,
  shapeWidth,
  type TransformShape,
} from "./separable";

export class Hadamard {
  private readonly count: number;

  constructor(shape: TransformShape) {
    // Rows and then columns come to the same as one long line, by the matrix's recursive form.
    this.count = shapeWidth(shape) * shapeHeight(shape);
  }

  static tableBytes(): number {
    return 0;
  }

  forward(data: FloatArray): void {
    const count = this.count;
    for (let half = 1; half < count; half *= 2) {
      for (let i = 0; i < count; i = (i + half + 1) & ~half) {
        const first = data[i];
        const second = data[i + half];
        data[i] = first + second;
        data[i + half] = first - second;
      }
    }
    normalize(data, count);
  }

  /** The transform is its own inverse. */
  inverse(data: FloatArray): void {
    this.forward(data);
  }
}
