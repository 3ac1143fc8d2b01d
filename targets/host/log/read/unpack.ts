// The second pass over a log: its rows as cells, each under its own column.

import { frameCells } from "./read-cells";
import { type Frame, readLog } from "./read-log";
import { type Group, groupKey, type Survey } from "./survey";

export interface Line {
  /** Labels are the row of names and any rows of units below it. Titles stand above them. */
  role: "title" | "label" | "data";
  cells: string[];
  /** In milliseconds, for a row that a board logged with `time`. */
  time?: number;
}

/** A row that ends early stays short. */
function placed(cells: (string | undefined)[], places: number[], width: number): string[] {
  const row: string[] = [];
  for (let index = 0; index < cells.length; index++) {
    const cell = cells[index];
    if (cell === undefined) continue;
    const place = places[index] ?? index;
    while (row.length < place) row.push("");
    row[place] = cell;
  }
  while (row.length > 0 && row.length < width) row.push("");
  return row;
}

/** The result must see every row of its frame, in order. */
function rowReader(frame: Frame, group: Group, width: number): (row: Float64Array) => string[] {
  const readCells = frameCells(frame).read;
  return (row) => placed(readCells(row), group.places, width);
}

export function* logLines(chunks: Iterable<Uint8Array>, { info, groups }: Survey): Generator<Line> {
  const all = [...groups.values()];
  const isMixed = all.length > 1;
  const width = isMixed ? info.columns.length : 0;
  const names = info.columns.map(({ name }) => name);
  if (isMixed && names.some(Boolean) && (all[0].labels?.headerRow ?? -1) < 0)
    yield { role: "label", cells: names };

  function* preambleOf(group: Group): Generator<Line> {
    const { preamble = [], headerRow = -1 } = group.labels ?? {};
    for (const [index, row] of preamble.entries()) {
      const role = headerRow < 0 || index < headerRow ? "title" : "label";
      if (!isMixed) yield { role, cells: row };
      else if (index !== headerRow) yield { role, cells: placed(row, group.places, 0) };
      else if (group === all[0]) yield { role, cells: names };
    }
  }

  const started = new Set<Group>();
  let readRow: (row: Float64Array) => string[] = () => [];
  let hasTime = false;
  for (const event of readLog(chunks)) {
    if ("row" in event) {
      yield { role: "data", cells: readRow(event.row), time: hasTime ? event.row[0] : undefined };
    } else if ("frame" in event) {
      const group = groups.get(groupKey(event.frame));
      // A log that is still being written may have grown since the survey.
      if (!group) return;
      if (!started.has(group)) yield* preambleOf(group);
      started.add(group);
      readRow = rowReader(event.frame, group, width);
      hasTime = event.frame.hasTime;
    }
  }
}

export function* logRows(chunks: Iterable<Uint8Array>, survey: Survey): Generator<string[]> {
  for (const { cells } of logLines(chunks, survey)) yield cells;
}
