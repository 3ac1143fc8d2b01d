// A log as CSV or JSON Lines: all of it, or the rows and columns that were chosen.

import { UsageError } from "../../errors";
import { DEFAULT_MAX_OUTPUT, limitOutput, type Limits } from "../../pump";
import { csvChunks } from "../../table/write-csv";
import type { Survey } from "../read/survey";
import { type Line, logLines } from "../read/unpack";
import { chooseColumns } from "./choose-columns";
import { jsonLineChunks } from "./json-lines";
import { inTimeRange, type TimeRange } from "./time-range";

export const TEXT_FORMATS = ["csv", "jsonl"] as const;
export type TextFormat = (typeof TEXT_FORMATS)[number];

export interface TextOptions extends Limits, TimeRange {
  /** `jsonl` is JSON Lines. The default is `csv`. */
  format?: TextFormat;
  /** The columns to write, in this order: names, or numbers from 1. */
  columns?: (string | number)[];
  /** Write text as it was, even where a spreadsheet would take it for a formula. */
  verbatim?: boolean;
  /** Is told what is worth knowing but is no damage, such as that a ring has dropped old rows. */
  onNotice?: (message: string) => void;
}

function* inRows(lines: Iterable<Line>, [first, end]: [number, number]): Generator<Line> {
  let row = 0;
  for (const line of lines) {
    if (line.role !== "data" || row++ >= first) yield line;
    if (row === end) return;
  }
}

function* cellsOf(
  lines: Iterable<Line>,
  isWanted: (line: Line) => boolean,
  places?: number[],
): Generator<string[]> {
  for (const line of lines) {
    if (isWanted(line)) yield places?.map((place) => line.cells[place] ?? "") ?? line.cells;
  }
}

/** Writes any table's lines, given the names of its columns. */
export function tableText(
  lines: Iterable<Line>,
  names: string[],
  { format = "csv", columns, verbatim, onNotice, maxOutput = DEFAULT_MAX_OUTPUT }: TextOptions,
): Iterable<Uint8Array> {
  if (!TEXT_FORMATS.includes(format))
    throw new UsageError(`format must be ${TEXT_FORMATS.join(" or ")}`);
  const places = columns && chooseColumns(columns, names);
  if (format === "csv") {
    // A title belongs to no column.
    const rows = cellsOf(lines, ({ role }) => !places || role !== "title", places);
    return limitOutput(csvChunks(rows, verbatim, onNotice), maxOutput);
  }
  const isBlank = (cells: string[]): boolean => names.length > 1 && cells.length < 2 && !cells[0];
  const rows = cellsOf(lines, ({ role, cells }) => role === "data" && !isBlank(cells), places);
  const keys = names.map((name, column) => name.trim() || `column${column + 1}`);
  return limitOutput(jsonLineChunks(rows, places?.map((place) => keys[place]) ?? keys), maxOutput);
}

/** `rows` counts from 0, and ends before its second number. */
export function logText(
  read: () => Iterable<Uint8Array>,
  survey: Survey,
  options: TextOptions & { rows?: [number, number] },
): Iterable<Uint8Array> {
  const names = survey.info.columns.map(({ name }) => name);
  const allLines = (): Iterable<Line> => logLines(read(), survey);
  const lines = inTimeRange(allLines, survey.info, options, options.onNotice);
  return tableText(options.rows ? inRows(lines, options.rows) : lines, names, options);
}
