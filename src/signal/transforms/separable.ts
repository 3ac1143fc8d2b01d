// What the floating-point transforms share. Each is defined on a line; in two dimensions it is
// applied to every row and then to every column.

import { powerOfTwoOption } from "../signal-options";

const MOST_SIDE = 1 << 20;

export interface TransformShape {
  /** Values in a row: a power of two. */
  width: number;
  /** Rows, one after another: a power of two. Default 1, for one dimension. */
  height?: number;
}

export type FloatArray = Float32Array | Float64Array | number[];

export const shapeWidth = (shape: TransformShape): number =>
  powerOfTwoOption("width", shape.width, 1, MOST_SIDE);

export const shapeHeight = (shape: TransformShape): number =>
  powerOfTwoOption("height", shape.height, 1, MOST_SIDE, 1);

/** How many values the longer side has. */
export const longerSide = (shape: TransformShape): number =>
  Math.max(shapeWidth(shape), shapeHeight(shape)) | 0;

/** Multiplies the first `count` values by 1/√count, which makes a transform keep their energy. */
export function normalize(data: FloatArray, count: number): void {
  const factor = 1 / Math.sqrt(count);
  for (let i = 0; i < count; i++) data[i] *= factor;
}

export function swap(data: FloatArray, first: number, second: number): void {
  const value = data[first];
  data[first] = data[second];
  data[second] = value;
}

/** Moves each value of a line to the place whose number is its own with the bits reversed. */
export function reverseBitOrder(
  data: FloatArray,
  start: number,
  stride: number,
  size: number,
): void {
  for (let i = 1, reversed = 0; i < size; i++) {
    let bit = size >> 1;
    for (; reversed & bit; bit >>= 1) reversed ^= bit;
    reversed |= bit;
    if (i < reversed) swap(data, start + i * stride, start + reversed * stride);
  }
}
