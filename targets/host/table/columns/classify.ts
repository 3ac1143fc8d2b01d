// The one classifier of columns. Where name and values leave doubt, it leans away from
// "measurement", the only kind that an error bound may change.

import { findMarkers, isAllMarkers, isNoValue } from "./markers";
import { leadingMoment } from "./moment";
import { hintsOf, type NameHints } from "./names";
import { type DecimalMark, isHexadecimal, type Numeral, readNumber } from "./number";
import { commonest, rowLimit, tally, widthOf } from "./table";

export const COLUMN_KINDS = [
  "time",
  "date-part",
  "counter",
  "code",
  "measurement",
  "missing",
  "text",
] as const;
export type ColumnKind = (typeof COLUMN_KINDS)[number];

export interface ColumnClass {
  /** From the header, or from a label in the cells, or empty. */
  name: string;
  kind: ColumnKind;
  /** The unit that its cells carry, or empty. */
  unit: string;
  /** Give this to `readNumber` and `numberIn` with its cells. */
  mark: DecimalMark | undefined;
  /** The numbers that stand for a missing value. */
  markers: number[];
}

/** A table's column, or one of the several values that its cells hold. */
export interface ValueColumn extends ColumnClass {
  /** The index and the name of the table's column. */
  source: number;
  heading: string;
  isPiece: boolean;
}

export function kindInWords({ kind, markers }: Pick<ColumnClass, "kind" | "markers">): string {
  const isMarked = markers.length > 0 && kind === "measurement";
  return isMarked ? `${kind} (missing: ${markers.join(", ")})` : kind;
}

/** Tells when enough of a table's first rows are at hand to classify its columns. */
export const sampleLimit = (): ((row: string[]) => boolean) => rowLimit(2000, 1 << 19);

/** A date in seconds since 1970 is at least this. */
const LEAST_EPOCH = 1e9;
/** Fewer rises than this may be chance. */
const LEAST_RISES = 5;
/** A counter or clock rises at least this many times for each time that it starts again. */
const RISES_A_RESTART = 5;
/** Whole numbers that take no more values than this, each several times, are codes. */
const FEW_CODES = 8;
/** So are up to this many, if they are scattered thinly over their range. */
const SCATTERED_CODES = 64;
const MOST_DATE_PARTS = 6;
const FLAG_WORD = /^(true|false|on|off|yes|no|high|low|open|closed)$/i;

function movesOf(values: number[]): { rises: number; falls: number; restarts: number } {
  const least = values.reduce((a, b) => Math.min(a, b), Infinity);
  const moves = { rises: 0, falls: 0, restarts: 0 };
  for (let at = 1; at < values.length; at++) {
    const [before, value] = [values[at - 1], values[at]];
    if (value > before) moves.rises++;
    else if (value < before) moves[value - least < (before - least) / 2 ? "restarts" : "falls"]++;
  }
  return moves;
}

/** Whether the values go up, but for starting again and the odd row out of order. */
function countsUp(values: number[], leastRises: number): boolean {
  const { rises, falls, restarts } = movesOf(values);
  return rises >= Math.max(leastRises, RISES_A_RESTART * restarts + 50 * falls);
}

function looksLikeCodes(values: number[]): boolean {
  const different = [...new Set(values)].sort((a, b) => a - b);
  if (values.length < 3 * different.length || different.length > SCATTERED_CODES) return false;
  const gaps = different.slice(1).map((value, at) => value - different[at]);
  return different.length <= FEW_CODES || Math.min(...gaps) * 8 * gaps.length < sumOf(gaps);
}

const sumOf = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);

function kindOfNumbers(values: number[], hints: NameHints, isFirst: boolean): ColumnKind {
  const isWhole = values.every(Number.isInteger);
  const isOrdered = (leastRises: number): boolean =>
    countsUp(values, leastRises) || countsUp(values.toReversed(), leastRises);
  const isEpoch = values.every((value) => value >= LEAST_EPOCH && value < 4 * LEAST_EPOCH ** 2);
  const { datePartLimit = -1 } = hints;
  if (values.every((value) => value >= 0 && value <= datePartLimit)) {
    if (isWhole || isOrdered(0) || datePartLimit === 86_400) return "date-part";
  }
  if (hints.isTime || (hints.mayBeTime && (isEpoch || isOrdered(0)))) return "time";
  if (hints.isCode && (isWhole || looksLikeCodes(values))) return "code";
  if (hints.isCounter && isWhole) return "counter";
  if (hints.isMeasurement) return "measurement";
  if (isEpoch && isOrdered(1)) return "time";
  if (isFirst ? isOrdered(2) : isOrdered(LEAST_RISES)) {
    const stepsByOne = isWhole && Math.abs(values[1] - values[0]) <= 1;
    return isFirst && !stepsByOne ? "time" : "counter";
  }
  return isWhole && looksLikeCodes(values) ? "code" : "measurement";
}

function kindOfText(cells: string[], hints: NameHints): ColumnKind {
  const mostly = (test: (cell: string) => unknown): boolean =>
    2 * cells.filter(test).length > cells.length;
  if (mostly((cell) => leadingMoment(cell)?.isWholeCell)) return "time";
  if (hints.isTime && mostly((cell) => /\d/.test(cell))) return "time";
  const isCode = (cell: string): boolean =>
    isHexadecimal(cell) || FLAG_WORD.test(cell.trim()) || /^(?=\D*\d)[\da-f]+$/i.test(cell.trim());
  return hints.isCode || mostly(isCode) ? "code" : "text";
}

/** The cells' numbers, if most cells are numbers with the same unit or none. */
function numeralsOf(cells: string[]): { numerals: Numeral[]; mark: DecimalMark | undefined } {
  let read = cells.map((cell) => readNumber(cell));
  const mark = commonest(read.flatMap((numeral) => numeral?.mark ?? []));
  if (mark)
    read = cells.map((cell, at) => (cell.includes(",") ? readNumber(cell, mark) : read[at]));
  const numerals = read.filter((numeral) => numeral !== undefined);
  const units = tally(numerals.map(({ unit }) => unit));
  // 1A and 2F are no amperes and farads.
  const isHexadecimal = units.filter(([unit]) => /^[a-f]+$/i.test(unit)).length > 2;
  return { numerals: isHexadecimal || 2 * numerals.length <= cells.length ? [] : numerals, mark };
}

function classify(heading: string, allCells: string[], isFirst: boolean): ColumnClass {
  const cells = allCells.filter((cell) => !isNoValue(cell));
  const { numerals, mark } = numeralsOf(cells);
  const unit = commonest(numerals.map((numeral) => numeral.unit)) ?? "";
  const name = heading.trim() || (commonest(numerals.map(({ label }) => label)) ?? "");
  const hints = hintsOf(name, unit);
  const column = { name, unit, mark, markers: [] };
  if (cells.length === 0) return { ...column, kind: "missing" };
  if (numerals.length === 0) return { ...column, kind: kindOfText(cells, hints) };
  const values = numerals.map(({ value }) => value);
  if (isAllMarkers(values)) return { ...column, kind: "missing", markers: [values[0]] };
  const markers = findMarkers(values);
  const markerSet = new Set(markers);
  const readings = values.filter((value) => !markerSet.has(value));
  const kind = kindOfNumbers(readings.length > 0 ? readings : values, hints, isFirst);
  return { ...column, kind, markers: kind === "measurement" ? markers : [] };
}

/** How a column moves in the rows where the one before it stands still. */
function changesWithin(large: number[], small: number[]): number[] {
  return small.flatMap((value, at) =>
    at > 0 && large[at] === large[at - 1] ? value - small[at - 1] : [],
  );
}

/** Whether `small` is a month, day, hour, minute or second: it falls only when `large` moves on. */
function isNextPart(large: number[], small: number[], before: ColumnKind): boolean {
  const isYear = large.every((value) => value >= 1970 && value <= 2100);
  if (!isYear && !large.every((value) => Number.isInteger(value) && value <= 366)) return false;
  if (!small.every((value) => value >= 0 && value <= (isYear ? 366 : 60))) return false;
  const within = changesWithin(large, small);
  if (within.filter((change) => change < 0).length > within.length / 100) return false;
  // Seconds may have a new minute in every row.
  if (before === "date-part" && small.every(Number.isInteger)) return true;
  const isClock = before === "date-part" || countsUp(small, LEAST_RISES);
  const moves = before === "counter" && new Set(small).size > 1;
  return (isYear || isClock || moves) && 2 * within.length >= small.length - 1;
}

/** Finds the parts of a date or clock that have no telling names, by their standing in a row. */
function markDateParts(columns: ColumnClass[], rows: string[][]): void {
  const full = rows.filter(({ length }) => length >= columns.length);
  const valuesOf = (index: number): number[] => full.map((row) => Number(row[index] || NaN));
  for (let index = 1, run = 1; index < columns.length && full.length > LEAST_RISES; index++) {
    const [before, column] = [columns[index - 1], columns[index]];
    const isPart =
      run < MOST_DATE_PARTS &&
      before.kind !== "measurement" &&
      ![before, column].some(({ name }) => isTelling(name)) &&
      isNextPart(valuesOf(index - 1), valuesOf(index), before.kind);
    run = isPart ? run + 1 : 1;
    if (!isPart) continue;
    before.kind = column.kind = "date-part";
    column.markers = [];
  }
}

function isTelling(name: string): boolean {
  const { isMeasurement, isCode, isCounter } = hintsOf(name);
  return isMeasurement || isCode || isCounter;
}

/** `rows` follow one another in the table. There is a result for each name, and each cell of the widest. */
export function classifyColumns(names: string[], rows: string[][]): ColumnClass[] {
  const cells = Array.from({ length: widthOf([names, ...rows]) }, (): string[] => []);
  for (const row of rows) row.forEach((cell, index) => cells[index].push(cell));
  const columns = cells.map((own, index) => classify(names[index] ?? "", own, index === 0));
  markDateParts(columns, rows);
  return columns;
}
