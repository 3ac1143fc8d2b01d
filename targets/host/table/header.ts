// Tells the rows above a table's data from the data, and finds the column names among them.

import { isNoValue } from "./columns/markers";
import { leadingMoment } from "./columns/moment";
import { isHexadecimal, readNumber } from "./columns/number";
import { commonest } from "./columns/table";

/** No more rows than this are taken for titles, names and units. */
const MOST_PREAMBLE_ROWS = 100;
const [MOMENT, NUMBER] = ["a moment", ""];
/** A name seldom has as many digits as this, and a line of a log seldom has fewer. */
const MANY_DIGITS = 8;

/** What sort of value a cell is: a moment, or a number with some label and unit. */
function sortOf(cell: string): string | undefined {
  if (leadingMoment(cell)) return MOMENT;
  const numeral = readNumber(cell, "point");
  return numeral ? numeral.label + numeral.unit : isHexadecimal(cell) ? NUMBER : undefined;
}

/** Returns how many of `rows` come before the data, and which of those names the columns, or -1. */
export function findHeader(rows: string[][]): { preambleRows: number; headerRow: number } {
  const later = rows
    .slice(Math.min(MOST_PREAMBLE_ROWS, rows.length >> 1))
    .filter(({ length }) => length);
  const width = commonest(later.map(({ length }) => length)) ?? 0;
  const usualSorts = Array.from({ length: width }, (_, column) =>
    commonest(later.flatMap((row) => (isNoValue(row[column] ?? "") ? [] : [sortOf(row[column])]))),
  );
  // "10m" is a name above bare numbers, and a value among others like it.
  const isValue = (cell: string, column: number): boolean => {
    const sort = sortOf(cell);
    return sort !== undefined && [MOMENT, NUMBER, usualSorts[column]].includes(sort);
  };
  const isWord = (cell: string, column: number): boolean =>
    !isValue(cell, column) && !isNoValue(cell);
  const isData = (row: string[]): boolean => {
    const columns = [...row.keys()].filter((column) => usualSorts[column] !== undefined);
    const values = columns.filter((column) => isValue(row[column], column)).length;
    const hasWords = columns.some((column) => isWord(row[column], column));
    return values > 0 && 2 * row.length > width && !(hasWords && 2 * values <= columns.length + 1);
  };
  const firstData = rows.slice(0, MOST_PREAMBLE_ROWS + 1).findIndex(isData);
  // A table of nothing but words is taken to start with its names.
  const isLogLine = rows[0]?.some((cell) => cell.replace(/\D+/g, "").length >= MANY_DIGITS);
  let preambleRows = firstData >= 0 ? firstData : isLogLine ? 0 : Math.min(1, rows.length);

  // A sensor that is not ready may fill the first rows with any words, but they have their times.
  const key = usualSorts.findIndex((sort) => sort !== undefined);
  const hasKey = (index: number): boolean =>
    rows[index].length === width &&
    sortOf(rows[index][key]) === usualSorts[key] &&
    (usualSorts[key] === MOMENT || (index > 0 && rows[index - 1].length === width));
  while (firstData > 0 && preambleRows > 0 && hasKey(preambleRows - 1)) preambleRows--;

  // Names are as many as the columns, and all different, unlike titles and units.
  const isName = (cell: string, column: number): boolean =>
    isWord(cell, column) || /^err/i.test(cell.trim());
  const scores = rows
    .slice(0, preambleRows)
    .map((row) => (2 * row.length > width ? new Set(row.slice(0, width).filter(isName)).size : 0));
  const best = Math.max(0, ...scores);
  return { preambleRows, headerRow: best > 0 ? scores.indexOf(best) : -1 };
}
