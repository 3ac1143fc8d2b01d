// Turns a column's cells into whole counts for the transform coder, and back.

import type { ColumnClass } from "../table/columns/classify";
import { isLikelyMarker } from "../table/columns/markers";
import { readBareNumber } from "../table/columns/number";
import type { Channel } from "./steps";

/** Beyond these, a double no longer holds a power of ten, or a count, exactly. */
export const MOST_DECIMALS = 22;
const MOST_COUNT = 1e15;
const MOST_SPAN = 2 ** 31 - 1;

/** How a column's samples stand for numbers. */
export interface Scale {
  /** A count is 10^-decimals. */
  decimals: number;
  /** The least and the greatest count. A sample is a count less `low`. */
  low: number;
  high: number;
  /** Present if each sample is stored as its rise from the one before. */
  rises?: true;
}

export interface Column extends Channel {
  /** A row that is too short for this column has an empty cell. */
  cells: string[];
  /** NaN where a cell is no number, or a missing-value marker. */
  values: number[];
  /** Absent if there are no numbers, or they are too far apart for 32 bits. */
  scale?: Scale;
  /** Whether the cells have more digits than the counts. */
  isRounded: boolean;
}

function findScale(numbers: number[], decimals: number): Scale | undefined {
  const least = numbers.reduce((a, b) => Math.min(a, b));
  const most = numbers.reduce((a, b) => Math.max(a, b));
  for (decimals = Math.min(decimals, MOST_DECIMALS); decimals >= 0; decimals--) {
    const [low, high] = [least, most].map((value) => Math.round(value * 10 ** decimals));
    if (high - low <= MOST_SPAN && Math.max(high, -low) < MOST_COUNT)
      return { decimals, low, high };
  }
  return undefined;
}

export function readColumn({ name, kind, markers }: ColumnClass, cells: string[]): Column {
  // A column that is empty in the rows which were classified may hold measurements later.
  const isExact = kind !== "measurement" && kind !== "missing";
  const isMarker = (value: number): boolean => markers.includes(value) || isLikelyMarker(value);
  let decimals = 0;
  const values = cells.map((cell) => {
    const numeral = readBareNumber(cell);
    if (!numeral || (!isExact && isMarker(numeral.value))) return NaN;
    decimals = Math.max(decimals, numeral.scale);
    return numeral.value;
  });
  const numbers = values.filter((value) => !Number.isNaN(value));
  const scale = numbers.length > 0 ? findScale(numbers, decimals) : undefined;
  const unit = 10 ** (scale?.decimals ?? 0);
  return {
    name,
    cells,
    values,
    scale,
    decimals: scale?.decimals ?? 0,
    counts: scale ? numbers.map((value) => Math.round(value * unit)) : [],
    isExact,
    isRounded: scale?.decimals !== decimals,
  };
}

/** A sample for every row. A gap repeats the number before it, which costs least. */
export function samplesFor({ values, counts }: Column, scale: Scale): number[] {
  let taken = 0;
  const samples = values.map((value) => {
    if (!Number.isNaN(value)) taken++;
    return counts[Math.max(0, taken - 1)] - scale.low;
  });
  return scale.rises ? samples.map((sample, row) => sample - (samples[row - 1] ?? 0)) : samples;
}

/** Spells decoded samples. None leaves the range that the column had. */
export function spellSamples(samples: number[], { decimals, low, high, rises }: Scale): string[] {
  let sample = 0;
  return samples.map((stored) => {
    sample = rises ? sample + stored : stored;
    return (Math.min(Math.max(low + sample, low), high) / 10 ** decimals).toFixed(decimals);
  });
}
