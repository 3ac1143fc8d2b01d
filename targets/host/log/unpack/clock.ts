// A table's times as a chart and a time range need them: in their zone, and with no unit guessed.

import type { ColumnClass } from "../../table/columns/classify";
import { leadingMoment } from "../../table/columns/moment";
import { hintsOf } from "../../table/columns/names";
import { numberIn } from "../../table/columns/number";
import { type TimeReader, timeReader } from "../../table/columns/times";

/**
 * - `utc`: milliseconds since 1970.
 * - `unzoned`: dates that name no zone, counted as if they were UTC.
 * - `daytime`: a clock with no date, counted from the midnight before the first row.
 * - `elapsed`: milliseconds from some start of their own.
 * - `unitless`: a time column's own numbers, since nothing says what they count.
 */
export type ClockKind = "utc" | "unzoned" | "daytime" | "elapsed" | "unitless";

export interface Clock {
  kind: ClockKind;
  columns: number[];
  /** NaN for a row with no time. It must see the rows in order. */
  ofRow(cells: string[]): number;
  /** Present if the time is one column of numbers. */
  ofNumber?: (value: number) => number;
  /** What had to be guessed. */
  doubt?: string;
}

/** The year 2001, in milliseconds. */
const FIRST_SET_CLOCK = 1e12;
const ZONE = /(?:z|utc|gmt|([-+])(\d\d):?(\d\d))[\s"\])}]*$/i;

/** A board whose clock was never set counts from the moment that it started. */
export const boardClockKind = (latest: number): ClockKind =>
  latest < FIRST_SET_CLOCK ? "elapsed" : "utc";

/** So that 0.08 s is 80 ms, and not a hair less. */
const toMicroseconds = (time: number): number => Math.round(1000 * time) / 1000;

/** How many milliseconds a cell's zone is ahead of UTC, if it names one. */
export function zoneOffset(cell: string): number | undefined {
  const zone = cell.includes(":") || /T\d{6}/.test(cell) ? ZONE.exec(cell) : null;
  if (!zone) return undefined;
  const [, sign = "+", hours = 0, minutes = 0] = zone;
  return Number(`${sign}60000`) * (60 * Number(hours) + Number(minutes));
}

/** 01/02/2024 can be read two ways, until some row has a day above 12. */
function doubtAbout(
  { columns: [column], read }: TimeReader,
  sample: string[][],
): string | undefined {
  const dates = sample.flatMap((cells) => {
    const match = /^(\d\d?)\D(\d\d?)\D\d+$/.exec(leadingMoment(cells[column] ?? "")?.date ?? "");
    return match ? { cells, text: match[0], pair: match.slice(1).map(Number) } : [];
  });
  const example = dates.find(({ pair }) => pair[0] !== pair[1]);
  if (!example || dates.some(({ pair }) => Math.max(...pair) > 12)) return undefined;
  const first = new Date(read(example.cells)).getUTCDate() === example.pair[0] ? "day" : "month";
  return `dates such as ${example.text} were read with the ${first} first`;
}

function writtenClock(reader: TimeReader, sample: string[][]): Clock {
  const { columns, isDate, read } = reader;
  const zoneOf = (cells: string[]): number | undefined => zoneOffset(cells[columns.at(-1)!] ?? "");
  const isZoned = isDate && sample.some((cells) => zoneOf(cells) !== undefined);
  return {
    kind: isZoned ? "utc" : isDate ? "unzoned" : "daytime",
    columns,
    ofRow: (cells) => toMicroseconds(read(cells) - ((isZoned && zoneOf(cells)) || 0)),
    doubt: isDate ? doubtAbout(reader, sample) : undefined,
  };
}

function countedClock(reader: TimeReader, of: ColumnClass): Clock | undefined {
  const { columns, isDate, isUnitAssumed, read } = reader;
  const { isTime, mayBeTime } = hintsOf(of.name, of.unit);
  // A reading that only happens to rise must stay a channel.
  if (!isTime && !mayBeTime && !(isDate && columns[0] === 0)) return undefined;
  const [start, next] = ["0", "1"].map((cell) => read(Array(columns[0] + 1).fill(cell)));
  const ofNumber = (value: number): number =>
    isUnitAssumed ? value : toMicroseconds(start + (next - start) * value);
  // Only a spreadsheet's dates, which have no zone, do not count from 1970.
  const dateKind = start === 0 ? "utc" : "unzoned";
  return {
    kind: isDate ? dateKind : isUnitAssumed ? "unitless" : "elapsed",
    columns,
    ofNumber,
    ofRow: (cells) => ofNumber(numberIn(cells[columns[0]] ?? "", of.mark)),
  };
}

export function findClock(classes: ColumnClass[], sample: string[][]): Clock | undefined {
  const reader = timeReader(classes, sample);
  if (!reader) return undefined;
  const [column, another] = reader.columns;
  const isWritten =
    another !== undefined || sample.some((cells) => leadingMoment(cells[column] ?? ""));
  return isWritten ? writtenClock(reader, sample) : countedClock(reader, classes[column]);
}
