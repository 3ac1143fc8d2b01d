// Finds the step of values that a converter's counts were multiplied by: 1.465, -5.371 and -6.836
// are 3, -11 and -14 times 0.48828125, rounded.

import { GRID_PARTS, gridValue } from "../layout/layout";

export interface Grid {
  spacing: bigint;
  offset: bigint;
  /** For each value: its nearest point, and how far it lies from that. */
  counts: bigint[];
  misses: number[];
}

const LEAST_POINTS = 8;
/** A finer grid saves under a bit a value. */
const LEAST_SPACING = 2;
/** Doubles must hold the values with bits to spare, and a channel the misses. */
const MOST_SPAN = 2 ** 46;
const MOST_SPACING = 2 ** 30;
/** On a grid, this share of the gaps are whole steps, give or take an eighth of one or a unit. */
const LEAST_AGREEMENT = 0.9;
const SEARCH_STEPS = 40;
/** Roughly what saying so costs, and what a miss costs besides its own size. */
const GRID_BITS = 300;
const MISS_BITS = 4;

const gapsOf = (sorted: number[]): number[] => sorted.slice(1).map((each, at) => each - sorted[at]);

/** Without ends that lie further off than the rest spans, such as missing-value markers. */
function withoutOutliers(sorted: number[]): number[] {
  let [from, to] = [0, sorted.length - 1];
  while (to - from > LEAST_POINTS) {
    const span = sorted[to - 1] - sorted[from + 1];
    if (sorted[from + 1] - sorted[from] > span) from++;
    else if (sorted[to] - sorted[to - 1] > span) to--;
    else break;
  }
  return sorted.slice(from, to + 1);
}

/** Small gaps show the spacing roughly, which tells how many steps the next larger are. */
function roughSpacing(gaps: number[]): number | undefined {
  // Values printed with too few digits may come in close clusters, and a few may be off the grid.
  const ascending = gaps.toSorted((a, b) => a - b).slice(Math.floor(gaps.length / 50));
  let [length, steps, agreeing] = [0, 0, 0];
  let spacing = ascending[0] + 0.5;
  for (const gap of ascending) {
    const count = Math.round(gap / spacing);
    if (Math.abs(gap - count * spacing) > Math.max(1, spacing / 8)) continue;
    agreeing++;
    length += gap;
    steps += count;
    // Rounding makes the very smallest gaps a unit short, so they are not believed alone.
    if (gap > ascending[0]) spacing = length / steps;
  }
  const isGrid = agreeing >= LEAST_AGREEMENT * ascending.length && length / steps >= LEAST_SPACING;
  return isGrid ? length / steps : undefined;
}

/** The line through (count, point) whose largest miss is least. That is convex in the spacing. */
function fitLine(points: number[], rough: number): [spacing: number, offset: number] {
  let count = 0;
  const counts = [0, ...gapsOf(points).map((gap) => (count += Math.round(gap / rough)))];
  const rangeAt = (spacing: number): [width: number, middle: number] => {
    let [least, most] = [Infinity, -Infinity];
    for (let at = 0; at < points.length; at++) {
      const miss = points[at] - counts[at] * spacing;
      if (miss < least) least = miss;
      if (miss > most) most = miss;
    }
    return [most - least, (least + most) / 2];
  };
  const overall = (points.at(-1)! - points[0]) / count;
  let [low, high] = [overall - rough / count, overall + rough / count];
  for (let step = 0; step < SEARCH_STEPS; step++) {
    const third = (high - low) / 3;
    if (rangeAt(low + third)[0] < rangeAt(high - third)[0]) high -= third;
    else low += third;
  }
  return [low, rangeAt(low)[1]];
}

/** Undefined unless the grid pays for itself. */
export function findGrid(values: bigint[]): Grid | undefined {
  const origin = values[0];
  const numbers = values.map((value) => Number(value - origin));
  const sorted = [...Float64Array.from(new Set(numbers)).sort()];
  if (sorted.length < LEAST_POINTS || sorted.at(-1)! - sorted[0] > MOST_SPAN) return undefined;
  const points = withoutOutliers(sorted);
  const rough = roughSpacing(gapsOf(points));
  if (!rough || rough > MOST_SPACING) return undefined;
  const [slope, middle] = fitLine(points, rough);
  const inParts = (units: number): bigint => BigInt(Math.round(units * Number(GRID_PARTS)));
  // Counts start at the first value's point, and half a unit turns rounding down into rounding.
  const start = middle + Math.round(-middle / slope) * slope;
  const [spacing, offset] = [inParts(slope), origin * GRID_PARTS + inParts(start + 0.5)];
  const counts = numbers.map((number) => BigInt(Math.round((number - start) / slope)));
  const misses = values.map((value, at) => Number(value - gridValue(counts[at], spacing, offset)));
  let savedBits = -GRID_BITS;
  for (let at = 1; at < values.length; at++) {
    if (numbers[at] !== numbers[at - 1]) savedBits += Math.log2(slope);
    const change = Math.abs(misses[at] - misses[at - 1]);
    if (change > MOST_SPACING) return undefined;
    if (change) savedBits -= Math.min(MISS_BITS, change + 1) + Math.log2(change);
  }
  return savedBits > 0 ? { spacing, offset, counts, misses } : undefined;
}
