// Thins a channel to what a plot can show: the least and the most value in each column of pixels.
// No spike is lost, however many rows there are.

import type { Mark } from "../worker/timeline";
import { type Axis, firstIndex, type Range } from "./axis";

/** A null value breaks the line. */
export type Points = [positions: number[], values: (number | null)[]];

/** The rows of the least and the most value, in their order. None if all values are missing. */
function extremes(values: Float64Array, from: number, to: number): number[] {
  while (from < to && Number.isNaN(values[from])) from++;
  if (from === to) return [];
  let [leastRow, mostRow] = [from, from];
  let least = values[from];
  let most = least;
  for (let row = from + 1; row < to; row++) {
    const value = values[row];
    if (value < least) {
      least = value;
      leastRow = row;
    } else if (value > most) {
      most = value;
      mostRow = row;
    }
  }
  if (leastRow === mostRow) return [leastRow];
  return leastRow < mostRow ? [leastRow, mostRow] : [mostRow, leastRow];
}

export function pointsOf(
  values: Float64Array,
  marks: Mark[],
  axis: Axis,
  range: Range,
  pixels: number,
): Points {
  const [positions, shown]: Points = [[], []];
  const [first, end] = axis.rowsIn(range);
  // A row beyond each side carries the line to the edge.
  const bounds = [Math.max(0, first - 1), first];
  for (let pixel = 1; pixel < pixels; pixel++)
    bounds.push(axis.rowFrom(range[0] + ((range[1] - range[0]) * pixel) / pixels));
  bounds.push(end, Math.min(values.length, end + 1));

  let nextMark = firstIndex(marks.length, (index) => marks[index].row > bounds[0]);
  let isBroken = false;
  for (let column = 1; column < bounds.length; column++) {
    const rows = extremes(values, bounds[column - 1], bounds[column]);
    if (rows.length === 0 && bounds[column] > bounds[column - 1]) isBroken = true;
    for (const row of rows) {
      for (; nextMark < marks.length && marks[nextMark].row <= row; nextMark++) isBroken = true;
      if (isBroken) {
        positions.push(axis.at(row));
        shown.push(null);
      }
      isBroken = false;
      positions.push(axis.at(row));
      shown.push(values[row]);
    }
  }
  return [positions, shown];
}
