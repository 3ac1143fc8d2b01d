// Chooses how one of a column's numbers is kept, for the rows of one frame.

import { powerOfTen, type Spelling, type Token } from "../layout/cell";
import { type Field, LIMB_BITS } from "../layout/layout";
import { findGrid } from "./grid";

export interface FieldPlan {
  field: Field;
  channels: number[][];
}

/** Roughly what a decimal digit costs in a channel, and what a cell kept as text costs at each use and once. */
const DIGIT_BITS = 3.3;
const SHAPE_BITS = 12;
const textBits = (decimals: number): number => 24 + 2 * decimals;
/** What a description of a field costs. */
const FIELD_BITS = 200;

export const fitsChannel = (value: bigint): boolean => BigInt.asIntN(32, value) === value;

export const valueAt = ({ units, spelling }: Token, scale: number): bigint =>
  spelling[2] === scale ? units : units * powerOfTen(scale - spelling[2]);

/** The number of decimals to keep. A few long fractions are cheaper as text than as a finer scale. */
export function chooseScale(tokens: Token[]): number {
  const groups: bigint[][] = [];
  for (const { units, spelling } of tokens) (groups[spelling[2]] ??= []).push(units);
  let best = { scale: groups.length - 1, bits: Infinity };
  for (let scale = groups.length - 1, asText = 0; scale >= 0; scale--) {
    if (!groups[scale]) continue;
    const bits = asText + tokens.length * scale * DIGIT_BITS;
    if (bits < best.bits) best = { scale, bits };
    if (groups.findIndex(Boolean) < scale) {
      asText += new Set(groups[scale]).size * textBits(scale) + groups[scale].length * SHAPE_BITS;
    }
  }
  return Math.max(0, best.scale);
}

/** Whether writing the token's value in `usual` gives back its text. */
export function isSpelledAs({ units, spelling, isPadded }: Token, usual: Spelling): boolean {
  const [parts, digits, decimals] = spelling;
  return (
    parts === usual[0] &&
    (isPadded ? digits === usual[1] : digits >= usual[1]) &&
    (decimals === usual[2] || (decimals > usual[2] && units % 10n !== 0n))
  );
}

/** The spelling that fits most of the tokens. */
export function chooseSpelling(tokens: Token[], scale: number): Spelling {
  const parts = tokens[0]?.spelling[0] ?? 1;
  const digits = tokens.find(({ isPadded }) => isPadded)?.spelling[1] ?? 1;
  const shortest = tokens.reduce((least, { spelling }) => Math.min(least, spelling[2]), scale);
  const fixed: Spelling = [parts, digits, scale];
  if (shortest === scale) return fixed;
  const trimmed: Spelling = [parts, digits, shortest];
  const fitting = (spelling: Spelling): number =>
    tokens.filter((token) => isSpelledAs(token, spelling)).length;
  return fitting(trimmed) > fitting(fixed) ? trimmed : fixed;
}

/** The largest factor of all the values, if taking it out pays for saying so; otherwise 1. */
export function commonFactor(values: (bigint | undefined)[]): bigint {
  let factor = 0n;
  let changes = 0;
  for (let at = 0; at < values.length && factor !== 1n; at++) {
    if (values[at] !== values[at - 1]) changes++;
    for (let rest = values[at] ?? 0n; rest !== 0n;)
      [factor, rest] = [rest < 0n ? -rest : rest, factor % rest];
  }
  return changes * Math.log2(Number(factor)) > FIELD_BITS ? factor : 1n;
}

/** Whether the values mostly change as they did before, like a clock or a counter. */
export function isSteady(values: (bigint | undefined)[]): boolean {
  let steady = 0;
  for (let at = 2; at < values.length; at++) {
    const [before, last, value] = [values[at - 2], values[at - 1], values[at]];
    if (before === undefined || last === undefined || value === undefined) continue;
    if (value !== last && value - last === last - before) steady++;
  }
  return 2 * steady > values.length;
}

/** Returns the field, and the channels that hold `values`. An undefined value is never read back. */
export function planField(
  given: (bigint | undefined)[],
  scale: number,
  spelling: Spelling,
  seeksGrid = false,
): FieldPlan {
  const field: Field = { scale };
  if (spelling.join() !== `1,1,${scale}`) field.spelling = spelling;
  let last = given.find((value) => value !== undefined) ?? 0n;
  let values = given.map((value) => (last = value ?? last));

  const factor = commonFactor(values);
  if (factor > 1n) {
    field.factor = String(factor);
    values = values.map((value) => value / factor);
  }

  const isClock = spelling[0] > 1;
  const grid = seeksGrid && !isClock ? findGrid(values) : undefined;
  if (grid) {
    field.grid = [String(grid.spacing), String(grid.offset)];
    values = grid.counts;
  }

  const base = values[0];
  const isWide = !values.every(fitsChannel);
  if (
    isClock ||
    isSteady(values) ||
    (isWide && !values.every((value) => fitsChannel(value - base)))
  ) {
    const day = (24n * 60n ** BigInt(spelling[0] - 1) * powerOfTen(scale)) / factor;
    const wraps = isClock && values.every((value) => value >= 0n && value < day);
    const changes = values.map((value, at) => value - (at ? values[at - 1] : base));
    const rises = changes.filter((change) => change >= 0n).length;
    if (wraps || rises > 0.9 * values.length || isSteady(values)) {
      Object.assign(field, { base: String(base), changes: 1 }, wraps && { wrap: String(day) });
      values = wraps
        ? changes.map((change) => (change < -day / 2n ? change + day : change))
        : changes;
    }
  } else if (isWide) {
    field.base = String(base);
    values = values.map((value) => value - base);
  }

  const channels: number[][] = [];
  for (; !values.every(fitsChannel); values = values.map((value) => value >> LIMB_BITS)) {
    channels.unshift(values.map((value) => Number(BigInt.asUintN(Number(LIMB_BITS), value))));
  }
  channels.unshift(values.map(Number));
  if (channels.length > 1) field.limbs = channels.length;
  if (grid?.misses.some(Boolean)) {
    field.misses = 1;
    channels.push(grid.misses);
  }
  return { field, channels };
}
