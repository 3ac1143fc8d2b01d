// The second pass over a log: its rows as cells, each under its own column.

import { cellReader } from "./read-cells";
import { readLog } from "./read-log";
import { type Group, groupKey, layoutOf, type Survey } from "./survey";

/** A row that ends early stays short. */
function placed(cells: (string | undefined)[], places: number[], width: number): string[] {
  const row: string[] = [];
  cells.forEach((cell, index) => {
    if (cell !== undefined) row[places[index] ?? index] = cell;
  });
  return Array.from(
    { length: Math.max(row.length, row.length && width) },
    (_, place) => row[place] ?? "",
  );
}

export function* logRows(
  chunks: Iterable<Uint8Array>,
  { info, groups }: Survey,
): Generator<string[]> {
  const all = [...groups.values()];
  const isMixed = all.length > 1;
  const width = isMixed ? info.columns.length : 0;
  const names = info.columns.map(({ name }) => name);
  if (isMixed && names.some(Boolean) && (all[0].labels?.headerRow ?? -1) < 0) yield names;

  function* preambleOf(group: Group): Generator<string[]> {
    for (const [index, row] of group.labels?.preamble.entries() ?? []) {
      if (!isMixed) yield row;
      else if (index !== group.labels?.headerRow) yield placed(row, group.places, 0);
      else if (group === all[0]) yield names;
    }
  }

  const started = new Set<Group>();
  let readRow: (row: Float64Array) => string[] = () => [];
  for (const event of readLog(chunks)) {
    if ("row" in event) yield readRow(event.row);
    else if ("frame" in event) {
      const group = groups.get(groupKey(event.frame));
      // A log that is still being written may have grown since the survey.
      if (!group) return;
      if (!started.has(group)) yield* preambleOf(group);
      started.add(group);
      const readCells = cellReader(layoutOf(event.frame), event.frame.decimals);
      readRow = (row) => placed(readCells(row), group.places, width);
    }
  }
}
