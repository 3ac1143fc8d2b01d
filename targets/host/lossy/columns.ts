// Turns a column's cells into whole counts for the transform coder, and back.

import type { Channel } from "./steps";

const NUMBER = /^\s*[+-]?(?=\.?\d)\d*(?:\.(\d*))?(?:e([+-]?\d+))?\s*$/i;
const NAMES_A_TIME = /(?<![a-z])(time|timestamp|date|datetime|epoch|millis)(?![a-z])|^t$/i;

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
  /** NaN where a cell is no number. */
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

/** Times stay exact: a column named as one, a first column that always rises, or a row counter. */
function isTime(name: string, isFirst: boolean, numbers: number[]): boolean {
  const rises = (value: number, i: number): boolean => i === 0 || value > numbers[i - 1];
  const counts = (value: number, i: number): boolean => value === numbers[0] + i;
  return NAMES_A_TIME.test(name) || numbers.every(isFirst ? rises : counts);
}

export function readColumn(name: string, cells: string[], isFirst: boolean): Column {
  let decimals = 0;
  const values = cells.map((cell) => {
    const parts = NUMBER.exec(cell);
    if (!parts || !Number.isFinite(Number(cell))) return NaN;
    decimals = Math.max(decimals, (parts[1] ?? "").length - Number(parts[2] ?? 0));
    return Number(cell);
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
    isExact: isTime(name, isFirst, numbers),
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
