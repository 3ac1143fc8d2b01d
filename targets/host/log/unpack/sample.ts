// The rows from which a log's columns are told apart: a run from its start, since the classifier
// looks at how values follow one another, and then some from all over, for the order of its dates.

import { type ValueColumns, valueColumns } from "../../table/columns/readings";
import type { LogInfo } from "../read/survey";

const FIRST_ROWS = 200;
const SPREAD_ROWS = 200;

export function sampledRows(rows: number): number[] {
  const first = Math.min(rows, FIRST_ROWS);
  const spread = Math.min(rows - first, SPREAD_ROWS);
  return Array.from({ length: first + spread }, (_, at) =>
    at < first ? at : first - 1 + Math.round(((at - first + 1) * (rows - first)) / spread),
  );
}

/**
 * Splits cells that hold several values, and classifies the columns that result. One that is not
 * split has the log's own kind, since the user of `pack` may have stated it.
 */
export function classifySample(info: LogInfo, sample: string[][]): ValueColumns {
  const names = info.columns.map(({ name }) => name);
  const { columns, split } = valueColumns(names, sample.slice(0, FIRST_ROWS));
  const named = columns.map((column, at) => {
    const { name, kind } = info.columns[column.source];
    const piece = at + 1 - columns.findIndex(({ source }) => source === column.source);
    if (piece === 1 && columns[at + 1]?.source !== column.source) return { ...column, name, kind };
    return { ...column, name: column.name || (name && `${name.trim()} ${piece}`) };
  });
  return { columns: named, split };
}
