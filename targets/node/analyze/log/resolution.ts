// Chooses a channel's resolution from a sample of its readings. The logger counts steps of it in
// 32 bits, so a finer one keeps more digits, and a coarser one leaves more room.

import type { ColumnClass } from "../../../host/table/columns/classify";
import { readNumber } from "../../../host/table/columns/number";

export interface Scale {
  resolution: number;
  /** The readings that the logger takes. */
  range: [number, number];
  /** Whether the sample has digits below the resolution. */
  isRounded: boolean;
}

const [LEAST_COUNT, MOST_COUNT] = [-(2 ** 31), 2 ** 32 - 1];
/** The logger's limits, as powers of ten. */
const [FINEST, COARSEST] = [-22, 6];
/** There is always room for readings this many times the sample's largest. */
const LEAST_ROOM = 16;
/** A sample may have been taken at rest, so there is room for this many times its spread. */
const SPREAD_ROOM = 2000;
/** But first, the smallest tenth of the readings keep about three digits. */
const [SMALL_SHARE, SMALL_STEPS] = [0.1, 1000];
/** With fewer readings, zeros at the end of each may be chance. */
const TELLING_READINGS = 100;

/** The power of ten of the last digit that the cells use. */
function writtenPower(cells: string[], { mark }: ColumnClass): number {
  const dropsZeros = cells.length >= TELLING_READINGS;
  return cells.reduce((power, cell) => {
    const { digits = "", scale = 0 } = readNumber(cell, mark) ?? {};
    const last = [...digits].findLastIndex((digit) => digit > "0");
    if (last < 0 && dropsZeros) return power;
    return Math.min(power, (dropsZeros ? digits.length - 1 - last : 0) - scale);
  }, 0);
}

const powerToHold = (value: number): number => Math.ceil(Math.log10(value / -LEAST_COUNT));

/** `values` are the cells' numbers, without any that stand for a missing value. */
export function chooseScale(column: ColumnClass, cells: string[], values: number[]): Scale {
  const sorted = Float64Array.from(values).sort();
  const [least, most] = [sorted[0] ?? 0, sorted.at(-1) ?? 0];
  const largest = Math.max(-least, most);
  const sizes = sorted.map(Math.abs).filter(Boolean).sort();
  const small = sizes[Math.floor(SMALL_SHARE * sizes.length)] ?? 1;
  let roomy = Math.max(
    powerToHold(LEAST_ROOM * largest),
    Math.min(
      powerToHold(SPREAD_ROOM * (most - least)),
      Math.floor(Math.log10(small / SMALL_STEPS)),
    ),
  );
  // Degrees have their own limit, and codes and counters must not be rounded for the sake of room.
  if (/\b(lat|lon|lng)(g?itude)?\b/i.test(column.name) && largest <= 360) roomy = powerToHold(180);
  if (column.kind !== "measurement") roomy = powerToHold(Math.max(-least, most / 2));
  const written = writtenPower(cells, column);
  const power = Math.min(COARSEST, Math.max(FINEST, written, roomy));
  return {
    resolution: Number(`1e${power}`),
    range: [Number(`${LEAST_COUNT}e${power}`), Number(`${MOST_COUNT}e${power}`)],
    isRounded: power > written,
  };
}
