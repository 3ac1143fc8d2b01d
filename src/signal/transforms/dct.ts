// The fast discrete cosine transform (type II, by Lee's method): orthonormal and in place.
// A line is folded into sums and scaled differences, again and again, and neighbouring odd terms
// are then added. The inverse is the transpose: the same steps backwards.

import {
  type FloatArray,
  longerSide,
  normalize,
  reverseBitOrder,
  shapeHeight,
  shapeWidth,
  swap,
  type TransformShape,
} from "./separable";

export class Dct {
  private readonly width: number;
  private readonly height: number;
  /** The factors for folding a part of `2 * half` values start at index `half`. */
  private readonly factors: Float64Array;

  constructor(shape: TransformShape) {
    this.width = shapeWidth(shape);
    this.height = shapeHeight(shape);
    this.factors = new Float64Array(longerSide(shape));
    for (let half = 1; half < this.factors.length; half *= 2) {
      for (let i = 0; i < half; i++) {
        this.factors[half + i] = 1 / (2 * Math.cos((Math.PI * (2 * i + 1)) / (4 * half)));
      }
    }
  }

  static tableBytes(shape: TransformShape): number {
    return 8 * longerSide(shape);
  }

  forward(data: FloatArray): void {
    const { width, height } = this;
    for (let y = 0; y < height; y++) this.forwardLine(data, y * width, 1, width);
    if (height > 1) for (let x = 0; x < width; x++) this.forwardLine(data, x, width, height);
    normalize(data, width * height);
  }

  inverse(data: FloatArray): void {
    const { width, height } = this;
    for (let y = 0; y < height; y++) this.inverseLine(data, y * width, 1, width);
    if (height > 1) for (let x = 0; x < width; x++) this.inverseLine(data, x, width, height);
    normalize(data, width * height);
  }

  private forwardLine(data: FloatArray, start: number, stride: number, size: number): void {
    const end = start + size * stride;
    for (let half = size >> 1; half > 0; half >>= 1) {
      for (let part = start; part < end; part += 2 * half * stride) {
        for (let i = 0; i < half; i++) {
          const left = part + i * stride;
          const right = part + (2 * half - 1 - i) * stride;
          const difference = data[left] - data[right];
          data[left] += data[right];
          data[right] = difference * this.factors[half + i];
        }
        reverse(data, part + half * stride, stride, half);
      }
    }
    reverseBitOrder(data, start, stride, size);
    for (let bit = size >> 2; bit > 0; bit >>= 1) {
      for (let i = bit; i < size - 2 * bit; i++) {
        if (i & bit) data[start + i * stride] += data[start + (i + 2 * bit) * stride];
      }
    }
    weighWaves(data, start, stride, size);
  }

  private inverseLine(data: FloatArray, start: number, stride: number, size: number): void {
    const end = start + size * stride;
    weighWaves(data, start, stride, size);
    for (let bit = 1; bit <= size >> 2; bit *= 2) {
      for (let i = size - 2 * bit - 1; i >= bit; i--) {
        if (i & bit) data[start + (i + 2 * bit) * stride] += data[start + i * stride];
      }
    }
    reverseBitOrder(data, start, stride, size);
    for (let half = 1; half < size; half *= 2) {
      for (let part = start; part < end; part += 2 * half * stride) {
        reverse(data, part + half * stride, stride, half);
        for (let i = 0; i < half; i++) {
          const left = part + i * stride;
          const right = part + (2 * half - 1 - i) * stride;
          const difference = data[right] * this.factors[half + i];
          data[right] = data[left] - difference;
          data[left] += difference;
        }
      }
    }
  }
}

function reverse(data: FloatArray, start: number, stride: number, size: number): void {
  for (let end = start + (size - 1) * stride; start < end; start += stride, end -= stride) {
    swap(data, start, end);
  }
}

/** A cosine has half the energy of the constant first term. */
function weighWaves(data: FloatArray, start: number, stride: number, size: number): void {
  for (let i = 1; i < size; i++) data[start + i * stride] *= Math.SQRT2;
}
