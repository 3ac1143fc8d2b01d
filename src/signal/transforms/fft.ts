// The radix-2 fast Fourier transform: unitary, in place, on separate real and imaginary parts.
// Its table is a quarter of a cosine wave.

import {
  type FloatArray,
  longerSide,
  normalize,
  reverseBitOrder,
  shapeHeight,
  shapeWidth,
  type TransformShape,
} from "./separable";

const quarterTurn = (shape: TransformShape): number => longerSide(shape) >> 2 || 1;

export class Fft {
  private readonly width: number;
  private readonly height: number;
  private readonly cosines: Float64Array;

  constructor(shape: TransformShape) {
    this.width = shapeWidth(shape);
    this.height = shapeHeight(shape);
    const quarter = quarterTurn(shape);
    this.cosines = new Float64Array(quarter + 1);
    for (let i = 0; i < quarter; i++) this.cosines[i] = Math.cos((Math.PI * i) / (2 * quarter));
  }

  static tableBytes(shape: TransformShape): number {
    return 8 * (quarterTurn(shape) + 1);
  }

  forward(real: FloatArray, imaginary: FloatArray): void {
    const { width, height } = this;
    for (let y = 0; y < height; y++) this.transformLine(real, imaginary, y * width, 1, width);
    if (height > 1) {
      for (let x = 0; x < width; x++) this.transformLine(real, imaginary, x, width, height);
    }
    normalize(real, width * height);
    normalize(imaginary, width * height);
  }

  inverse(real: FloatArray, imaginary: FloatArray): void {
    // Exchanging the two parts, on the way in and out, conjugates the matrix.
    this.forward(imaginary, real);
  }

  private transformLine(
    real: FloatArray,
    imaginary: FloatArray,
    start: number,
    stride: number,
    size: number,
  ): void {
    const cosines = this.cosines;
    const quarter = cosines.length - 1;
    const end = start + size * stride;
    reverseBitOrder(real, start, stride, size);
    reverseBitOrder(imaginary, start, stride, size);
    for (let half = 1; half < size; half *= 2) {
      const gap = half * stride;
      const turn = ((2 * quarter) / half) | 0;
      for (let k = 0, angle = 0; k < half; k++, angle += turn) {
        const cos = angle > quarter ? -cosines[2 * quarter - angle] : cosines[angle];
        const sin = cosines[angle > quarter ? angle - quarter : quarter - angle];
        for (let even = start + k * stride; even < end; even += 2 * gap) {
          const odd = even + gap;
          const turnedReal = real[odd] * cos + imaginary[odd] * sin;
          const turnedImaginary = imaginary[odd] * cos - real[odd] * sin;
          real[odd] = real[even] - turnedReal;
          imaginary[odd] = imaginary[even] - turnedImaginary;
          real[even] += turnedReal;
          imaginary[even] += turnedImaginary;
        }
      }
    }
  }
}
