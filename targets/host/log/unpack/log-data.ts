// A log as a chart wants it.

import { DEFAULT_MAX_OUTPUT, outputLimitError } from "../../pump";
import type { ColumnClass } from "../../table/columns/classify";
import type { ValueColumn } from "../../table/columns/classify";
import { readingIn, type ValueColumns } from "../../table/columns/readings";
import { groupKey, type LogInfo, type Survey, surveyLog } from "../read/survey";
import { boardClockKind, type Clock, type ClockKind, findClock } from "./clock";
import {
  type Columns,
  copyChannel,
  emptyColumns,
  fillColumns,
  putCell,
  RowKeeper,
  type Run,
} from "./log-columns";
import { classifySample, sampledRows } from "./sample";

export interface LogData {
  rows: number;
  /** Of the channels, which are all columns but the time. */
  names: string[];
  /** For each channel, its value in each row, scaled. NaN where there is no number. */
  values: Float64Array[];
  /** For each channel that has any, the cells that are not plain numbers, by row. */
  texts: ((string | undefined)[] | undefined)[];
  /** For each channel, the most that a value may be off. */
  maxErrors: number[];
  /** In milliseconds, if the log has times. NaN where a row has none. */
  times?: Float64Array;
  /** What the times count from. */
  clock?: ClockKind;
  /** The rows, from 0, at which a new recording starts, as after a reboot. */
  restarts: number[];
  /** What is damaged. `row` is the first row after the missing ones, where the place is known. */
  losses: { message: string; row?: number }[];
  /** What is worth knowing but is no damage, such as that a ring has dropped old rows. */
  notices: string[];
  info: LogInfo;
}

type Times = Pick<LogData, "times" | "clock"> & { timeColumns: number[]; doubt?: string };

function boardTimes(runs: Run[], { info, groups }: Survey, classes: ValueColumn[]): Times {
  const times = new Float64Array(info.rows).fill(NaN);
  const places = new Set<number>();
  let latest = 0;
  for (const run of runs) {
    if (!run.frame.hasTime || run.rows === 0) continue;
    copyChannel(run, 0, 1, times);
    places.add(groups.get(groupKey(run.frame))!.places[0]);
    latest = Math.max(latest, times[run.firstRow + run.rows - 1]);
  }
  const timeColumns = classes.flatMap(({ source }, place) => (places.has(source) ? place : []));
  return { times, clock: boardClockKind(latest), timeColumns };
}

function cellAt({ values, texts }: Columns, place: number, row: number): string {
  const value = values[place][row];
  return texts[place]?.[row] ?? (Number.isNaN(value) ? "" : String(value));
}

const cellsAt = (columns: Columns, row: number): string[] =>
  columns.values.map((_, place) => cellAt(columns, place, row));

/** Gives each value in cells such as "T=21.5 H=40" a column of its own. */
function splitColumns(whole: Columns, count: number, split: ValueColumns["split"]): Columns {
  const rows = whole.values[0].length;
  const pieces = emptyColumns(count, rows);
  for (let row = 0; row < rows; row++)
    split(cellsAt(whole, row)).forEach((cell, place) => putCell(pieces, place, row, cell.trim()));
  return pieces;
}

/** Finds the numbers in cells such as "-67 dBm" and "1e-3". */
function readTexts({ values, texts }: Columns, place: number, of: ColumnClass): void {
  if (of.kind === "text") return;
  texts[place]?.forEach((cell, row) => (values[place][row] = readingIn(cell!, of) ?? NaN));
}

function tableTimes(columns: Columns, rows: number, clock: Clock | undefined): Times {
  const { values, texts } = columns;
  if (!clock) return { timeColumns: [] };
  const times = new Float64Array(rows);
  const [first] = clock.columns;
  const cells: string[] = [];
  for (let row = 0; row < rows; row++) {
    if (clock.ofNumber && !texts[first]) times[row] = clock.ofNumber(values[first][row]);
    else {
      for (const place of clock.columns) cells[place] = cellAt(columns, place, row);
      times[row] = clock.ofRow(cells);
    }
  }
  return { times, clock: clock.kind, timeColumns: clock.columns, doubt: clock.doubt };
}

/** `maxBytes` limits the memory that the values take. */
export function logData(log: Uint8Array, maxBytes = DEFAULT_MAX_OUTPUT): LogData {
  const keeper = new RowKeeper(maxBytes);
  const survey = surveyLog([log], (event) => keeper.note(event));
  const { info, losses } = survey;
  const { runs } = keeper;
  function checkRoom(count: number): void {
    if (Float64Array.BYTES_PER_ELEMENT * info.rows * count > maxBytes)
      throw outputLimitError(maxBytes);
  }
  checkRoom(info.columns.length);
  let columns = fillColumns(runs, survey);
  const sample = sampledRows(info.rows).map((row) => cellsAt(columns, row));
  const { columns: classes, split } = classifySample(info, sample);
  if (classes.length > info.columns.length) {
    checkRoom(classes.length);
    columns = splitColumns(columns, classes.length, split);
  }
  const { timeColumns, doubt, ...times } = runs.some(({ frame }) => frame.hasTime)
    ? boardTimes(runs, survey, classes)
    : tableTimes(columns, info.rows, findClock(classes, sample.map(split)));
  classes.forEach((of, place) => timeColumns.includes(place) || readTexts(columns, place, of));
  const channels = <T>(list: T[]): T[] => list.filter((_, place) => !timeColumns.includes(place));
  return {
    rows: info.rows,
    names: channels(classes).map(({ name }) => name),
    values: channels(columns.values),
    texts: channels(columns.texts),
    maxErrors: channels(classes).map(({ source }) => info.columns[source].maxError),
    ...times,
    restarts: keeper.restarts.filter((row) => row < info.rows),
    losses: losses
      .filter(({ isOldest }) => !isOldest)
      .map((loss) => ({ message: loss.message, row: keeper.lossRows.get(loss) })),
    notices: info.notices.concat(doubt ?? []),
    info,
  };
}
