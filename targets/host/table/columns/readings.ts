// A table as a board's sensors would give it: one value to a column.

import { classifyColumns, type ColumnClass, sampleLimit, type ValueColumn } from "./classify";
import { isHexadecimal, numberIn, readBareNumber } from "./number";
import { type ColumnOptions, Overrules } from "./overrule";
import { countPieces, fitPieces, piecesOf } from "./pieces";
import { lookAhead, namesOf, type Table, widthOf } from "./table";

export interface ValueColumns {
  columns: ValueColumn[];
  /** Gives a row of the table a cell for each of `columns`. A short row stays short. */
  split: (row: string[]) => string[];
}

/** Classifies columns, after splitting those whose cells hold several values. */
export function valueColumns(names: string[], rows: string[][]): ValueColumns {
  const counts = Array.from({ length: widthOf([names, ...rows]) }, (_, index) =>
    countPieces(rows.map((row) => row[index] ?? "")),
  );
  const isSplit = counts.some((count) => count > 1);
  const split = (row: string[]): string[] =>
    isSplit
      ? row.flatMap((cell, at) => (counts[at] > 1 ? fitPieces(piecesOf(cell), counts[at]) : cell))
      : row;
  const sources = counts.flatMap((count, source) => Array<number>(count).fill(source));
  // A heading over several values does not say which it means.
  const ownNames = sources.map((source) => (counts[source] > 1 ? "" : (names[source] ?? "")));
  const columns = classifyColumns(ownNames, rows.map(split)).map((column, at) => {
    const source = sources[at];
    return { ...column, source, heading: names[source]?.trim() ?? "", isPiece: counts[source] > 1 };
  });
  return { columns, split };
}

/** The number in a cell of this column, or null. In a column of text, 1A is not one ampere. */
export function readingIn(cell: string, column: ColumnClass | undefined): number | null {
  const isText = column && ["text", "code"].includes(column.kind) && !column.unit;
  const value = numberIn(cell, column?.mark);
  if (Number.isNaN(value)) return null;
  return isText && /\d\s*\p{L}+\s*$/u.test(cell) && !isHexadecimal(cell) && !readBareNumber(cell)
    ? null
    : value;
}

export interface ValueTable {
  columns: ValueColumn[];
  /** To be read once. Empty lines are left out. */
  rows: Iterable<string[]>;
}

export function valueTable(table: Table, options: ColumnOptions = {}): ValueTable {
  const [sample, all] = lookAhead(table.rows, sampleLimit());
  const { columns, split } = valueColumns(namesOf(table), sample);
  const overrules = new Overrules(options, columns);
  function* rows(): Generator<string[]> {
    for (const row of all) if (row.length > 0) yield split(row);
  }
  return {
    columns: columns.map((column) => overrules.applyTo(column)),
    rows: rows(),
  };
}

export interface Readings {
  columns: ValueColumn[];
  /** To be read once. A cell without a number, such as a date or `ovf`, is null. */
  rows: Iterable<(number | null)[]>;
}

export function readingsOf(table: Table, options: ColumnOptions = {}): Readings {
  const { columns, rows: cells } = valueTable(table, options);
  function* rows(): Generator<(number | null)[]> {
    for (const row of cells) yield row.map((cell, at) => readingIn(cell, columns[at]));
  }
  return { columns, rows: rows() };
}
