// The rows from which a log's columns are told apart: a run from its start, since the classifier
// looks at how values follow one another, and then some from all over, for the order of its dates.

import { classifyColumns, type ColumnClass } from "../../table/columns/classify";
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

/** The kinds are the log's own, since the user of `pack` may have stated them. */
export function classifySample({ columns }: LogInfo, sample: string[][]): ColumnClass[] {
  const names = columns.map(({ name }) => name);
  return classifyColumns(names, sample.slice(0, FIRST_ROWS)).map((each, place) => ({
    ...each,
    kind: columns[place]?.kind ?? each.kind,
  }));
}
