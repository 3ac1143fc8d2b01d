// When each row of a table was taken.

import type { ColumnClass } from "./classify";
import { dayOf, leadingMoment, type Moment } from "./moment";
import { hintsOf } from "./names";
import { numberIn } from "./number";

export interface TimeReader {
  /** The indices of the columns that it reads. */
  columns: number[];
  /** If true, times count from 1970, with any zone ignored. If not, from some start or midnight. */
  isDate: boolean;
  /** True where nothing shows the unit of a number. */
  isUnitAssumed: boolean;
  /** Milliseconds, or NaN. Give it rows in order: a clock without a date goes on past midnight. */
  read: (row: string[]) => number;
}

type Read = TimeReader["read"];

const DAY_MS = 86_400_000;
/** Numbers from 2001 to 2128 as seconds since 1970. */
const EPOCH_SECONDS = [1e9, 5e9];
/** Days from the start of a spreadsheet's calendar to 1970, and its numbers for 1995 to 2064. */
const [SPREADSHEET_1970, ...SPREADSHEET_DAYS] = [25_569, 35_000, 60_000];

function pastMidnight(read: Read): Read {
  let [last, days] = [0, 0];
  return (row) => {
    const time = read(row);
    if (time < last - DAY_MS / 2) days++;
    if (time >= 0) last = time;
    return time + days * DAY_MS;
  };
}

/** Of the two orders, the one that gives only real months, or else the shorter span. */
function isDayFirst(dates: string[]): boolean {
  const numbers = dates.map((date) => date.match(/\d+/g)!.map(Number));
  if (numbers.some(([first]) => first > 12)) return true;
  if (numbers.some(([, second]) => second > 12)) return false;
  const span = (order: boolean): number =>
    Math.abs(dayOf(dates.at(-1)!, order) - dayOf(dates[0], order));
  return span(true) <= span(false);
}

function spelledTimes(indices: number[], sample: string[][]): TimeReader | undefined {
  const momentAt = (row: string[], index: number): Moment | undefined =>
    leadingMoment(row[index] ?? "");
  const having = (has: (row: string[], index: number) => unknown): number | undefined =>
    indices.find((index) => 2 * sample.filter((row) => has(row, index)).length > sample.length);
  const date = having((row, index) => momentAt(row, index)?.date);
  const clock = having((row, index) => momentAt(row, index)?.seconds !== undefined);
  const columns = [...new Set([date, clock])].filter((index) => index !== undefined);
  if (columns.length === 0) return undefined;
  // Some loggers leave out the clock at midnight.
  const readClock: Read = (row) =>
    clock === undefined ? 0 : 1000 * (momentAt(row, clock)?.seconds ?? (date === clock ? 0 : NaN));
  if (date === undefined) {
    return { columns, isDate: false, isUnitAssumed: false, read: pastMidnight(readClock) };
  }
  const order = isDayFirst(sample.flatMap((row) => momentAt(row, date)?.date || []));
  const read: Read = (row) => {
    const day = momentAt(row, date)?.date;
    return day ? DAY_MS * dayOf(day, order) + readClock(row) : NaN;
  };
  return { columns, isDate: true, isUnitAssumed: false, read };
}

function countedTimes(
  index: number,
  column: ColumnClass,
  sample: string[][],
): TimeReader | undefined {
  const valueIn: Read = (row) => numberIn(row[index] ?? "", column.mark);
  const values = sample.map(valueIn).filter(Number.isFinite);
  if (values.length === 0) return undefined;
  const within = (value: number, [least, most]: number[]): boolean =>
    value >= least && value < most;
  const epochUnit = [1, 1e-3, 1e-6, 1e-9].find((unit) => within(values[0] * unit, EPOCH_SECONDS));
  const { secondsAUnit } = hintsOf(column.name, column.unit);
  const usualStep = Math.abs(values.at(-1)! - values[0]) / values.length;
  const reader = (unit: number, isDate: boolean, start = 0): TimeReader => ({
    columns: [index],
    isDate,
    isUnitAssumed: !isDate && !secondsAUnit,
    read: (row) => 1000 * unit * (valueIn(row) - start),
  });
  if (epochUnit && (secondsAUnit ?? epochUnit) === epochUnit) return reader(epochUnit, true);
  if (secondsAUnit) return reader(secondsAUnit, false);
  // Seconds since midnight have such values too, but seldom so many decimals.
  const mayBeDays =
    /date/i.test(column.name) || values.some((value) => /\.\d{5}/.test(String(value)));
  if (within(values[0], SPREADSHEET_DAYS) && mayBeDays && usualStep <= 1) {
    return reader(DAY_MS / 1000, true, SPREADSHEET_1970);
  }
  // Whole numbers in large steps are most often a board's milliseconds.
  return reader(values.every(Number.isInteger) && usualStep > 2 ? 1e-3 : 1, false);
}

const PART_NAMES = [/^(y|ja|a)/, /^(mo|me)/, /^(d|t|jo|g|jd|yd)/, /^(h|st|o)/, /^(mi|mm|mn)/, /^s/];

/** Year, month, day, hour, minute and second in columns of their own: by name, or in that order. */
function partedTimes(
  indices: number[],
  columns: ColumnClass[],
  first: string[],
): TimeReader | undefined {
  const start = Number(first[indices[0]]) > 1900 || indices.length > 4 ? 0 : 3;
  const named = PART_NAMES.map((pattern) =>
    indices.find((index) => pattern.test(columns[index].name.toLowerCase())),
  );
  const isNamed = named.filter((index) => index !== undefined).length > 1;
  const places = isNamed ? named : PART_NAMES.map((_, part) => indices[part - start]);
  if (indices.length < 2) return undefined;
  const read: Read = (row) => {
    const [year = 1970, month = 1, day = 1, hour = 0, minute = 0, second = 0] = places.map(
      (index) => (index === undefined ? undefined : numberIn(row[index] ?? "")),
    );
    return Date.UTC(year < 100 ? 2000 + year : year, month - 1, day, hour, minute) + 1000 * second;
  };
  return {
    columns: places.filter((index) => index !== undefined),
    isDate: places[0] !== undefined,
    isUnitAssumed: false,
    read: places[2] === undefined ? pastMidnight(read) : read,
  };
}

/** Undefined if no column holds times. `sample` is the table's first rows. */
export function timeReader(columns: ColumnClass[], sample: string[][]): TimeReader | undefined {
  const ofKind = (kind: string): number[] =>
    [...columns.keys()].filter((index) => columns[index].kind === kind);
  const times = ofKind("time");
  const counted = times.flatMap((index) => countedTimes(index, columns[index], sample) ?? []);
  return (
    spelledTimes(times, sample) ??
    counted.find(({ isUnitAssumed }) => !isUnitAssumed) ??
    partedTimes(ofKind("date-part"), columns, sample[0] ?? []) ??
    counted[0]
  );
}
