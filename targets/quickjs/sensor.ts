import { namesOf, readTable } from "../host/table/read-table";

/** Readings to replay, one every `intervalMs` (default 100). A cell that is no number is null. */
export type SensorOptions = { intervalMs?: number } & (
  { csv: string | Uint8Array } | { rows: Iterable<(number | null)[]>; names?: string[] }
);

export interface Recording {
  names: string[];
  rows: Iterable<(number | null)[]>;
}

export function recordingOf(sensor: SensorOptions): Recording {
  if ("rows" in sensor) return { names: sensor.names ?? [], rows: sensor.rows };
  const table = readTable([Buffer.from(sensor.csv)]);
  return { names: namesOf(table), rows: numberRows(table.rows) };
}

export function* numberRows(rows: Iterable<string[]>): Generator<(number | null)[]> {
  for (const row of rows) {
    if (row.length > 0)
      yield row.map((cell) => (cell.trim() !== "" && Number.isFinite(+cell) ? +cell : null));
  }
}

/** The columns that stand for a board's own sensors: by name, or else the first that are no time. */
export function builtInColumns(names: string[]): { axes: number[]; temperature: number } {
  const first = /time|date/i.test(names[0] ?? "") ? 1 : 0;
  const find = (pattern: RegExp, fallback: number): number => {
    const matches = names.flatMap((name, column) => (pattern.test(name) ? [column] : []));
    return matches.find((column) => /acc/i.test(names[column])) ?? matches[0] ?? fallback;
  };
  return {
    axes: ["x", "y", "z"].map((axis, index) =>
      find(new RegExp(`(^|[^a-z]|acc[a-z]*)${axis}([^a-z]|$)`, "i"), first + index),
    ),
    temperature: find(/temp|celsius/i, first),
  };
}
