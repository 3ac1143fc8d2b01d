// A log as columns of numbers. It is decoded once: the rows are kept as they come, and are sorted
// into columns when the survey has found out what the columns are.

import { DEFAULT_MAX_OUTPUT, outputLimitError } from "../../pump";
import type { ColumnClass } from "../../table/columns/classify";
import { readingIn } from "../../table/columns/readings";
import type { Frame, LogEvent } from "../read/read-log";
import { groupKey, type LogInfo, type Survey, surveyLog } from "../read/survey";
import { rowReader } from "../read/unpack";
import { boardClockKind, type Clock, type ClockKind, findClock } from "./clock";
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

/** Rows of one frame, one after another. */
interface Run {
  frame: Frame;
  firstRow: number;
  rows: number;
  numbers: Float64Array;
}

interface Columns {
  values: Float64Array[];
  texts: LogData["texts"];
}

/** The numbers in a block of runs: many frames' worth, and no great waste for a small log. */
const BLOCK_NUMBERS = 1 << 17;

const PLAIN_NUMBER = /^-?(0|[1-9]\d{0,40})(\.\d+)?$/;

class RowKeeper {
  readonly runs: Run[] = [];
  readonly restarts: number[] = [];
  readonly lossRows = new Map<object, number>();
  private rows = 0;
  private bytes = 0;
  private channels = 0;
  private run!: Run;
  private block = new Float64Array(0);
  private used = 0;

  constructor(private readonly maxBytes: number) {}

  note(event: LogEvent): void {
    if ("row" in event) this.keep(event.row);
    else if ("loss" in event) this.lossRows.set(event.loss, this.rows);
    else {
      if (event.frame.isRestart && this.rows > (this.restarts.at(-1) ?? 0))
        this.restarts.push(this.rows);
      this.channels = event.frame.decimals.length;
      this.startRun(event.frame);
    }
  }

  private startRun(frame: Frame): void {
    this.run = { frame, firstRow: this.rows, rows: 0, numbers: this.block.subarray(this.used) };
    this.runs.push(this.run);
  }

  private keep(row: Float64Array): void {
    const { channels } = this;
    if (this.used + channels > this.block.length) {
      this.bytes += this.block.byteLength;
      if (this.bytes > this.maxBytes) throw outputLimitError(this.maxBytes);
      this.block = new Float64Array(BLOCK_NUMBERS);
      this.used = 0;
      this.startRun(this.run.frame);
    }
    const { block, used } = this;
    for (let channel = 0; channel < channels; channel++) block[used + channel] = row[channel];
    this.used += channels;
    this.run.rows++;
    this.rows++;
  }
}

function copyChannel(run: Run, channel: number, divisor: number, column: Float64Array): void {
  const { numbers, firstRow, rows } = run;
  const channels = run.frame.decimals.length;
  for (let row = 0; row < rows; row++)
    column[firstRow + row] = numbers[row * channels + channel] / divisor;
}

function fillColumns(runs: Run[], { info, groups }: Survey): Columns {
  const values = info.columns.map(() => new Float64Array(info.rows).fill(NaN));
  const texts: Columns["texts"] = values.map(() => undefined);
  let readRow: (row: Float64Array) => string[] = () => [];
  runs.forEach((run, index) => {
    const { frame, numbers, firstRow } = run;
    const group = groups.get(groupKey(frame))!;
    if (!frame.annex?.layout && !frame.annex?.parts) {
      frame.decimals.forEach((decimals, channel) =>
        copyChannel(run, channel, Number(`1e${decimals}`), values[group.places[channel]]),
      );
      return;
    }
    if (frame !== runs[index - 1]?.frame) readRow = rowReader(frame, group);
    const channels = frame.decimals.length;
    for (let row = 0; row < run.rows; row++) {
      readRow(numbers.subarray(row * channels, (row + 1) * channels)).forEach((cell, place) => {
        if (PLAIN_NUMBER.test(cell)) values[place][firstRow + row] = Number(cell);
        else if (cell !== "") (texts[place] ??= new Array(info.rows))[firstRow + row] = cell;
      });
    }
  });
  return { values, texts };
}

type Times = Pick<LogData, "times" | "clock"> & { timeColumns: number[]; doubt?: string };

function boardTimes(runs: Run[], { info, groups }: Survey): Times {
  const times = new Float64Array(info.rows).fill(NaN);
  const places = new Set<number>();
  let latest = 0;
  for (const run of runs) {
    if (!run.frame.hasTime || run.rows === 0) continue;
    copyChannel(run, 0, 1, times);
    places.add(groups.get(groupKey(run.frame))!.places[0]);
    latest = Math.max(latest, times[run.firstRow + run.rows - 1]);
  }
  return { times, clock: boardClockKind(latest), timeColumns: [...places] };
}

function cellAt({ values, texts }: Columns, place: number, row: number): string {
  const value = values[place][row];
  return texts[place]?.[row] ?? (Number.isNaN(value) ? "" : String(value));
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
  if (Float64Array.BYTES_PER_ELEMENT * info.rows * info.columns.length > maxBytes)
    throw outputLimitError(maxBytes);
  const columns = fillColumns(runs, survey);
  const hasBoardTime = runs.some(({ frame }) => frame.hasTime);
  const needsClasses = !hasBoardTime || columns.texts.some(Boolean);
  const names = info.columns.map(({ name }) => name);
  const sample = sampledRows(needsClasses ? info.rows : 0).map((row) =>
    names.map((_, place) => cellAt(columns, place, row)),
  );
  const classes = needsClasses ? classifySample(info, sample) : [];
  const { timeColumns, doubt, ...times } = hasBoardTime
    ? boardTimes(runs, survey)
    : tableTimes(columns, info.rows, findClock(classes, sample));
  classes.forEach((of, place) => timeColumns.includes(place) || readTexts(columns, place, of));
  const channels = <T>(list: T[]): T[] => list.filter((_, place) => !timeColumns.includes(place));
  return {
    rows: info.rows,
    names: channels(names),
    values: channels(columns.values),
    texts: channels(columns.texts),
    maxErrors: channels(info.columns).map(({ maxError }) => maxError),
    ...times,
    restarts: keeper.restarts.filter((row) => row < info.rows),
    losses: losses
      .filter(({ isOldest }) => !isOldest)
      .map((loss) => ({ message: loss.message, row: keeper.lossRows.get(loss) })),
    notices: info.notices.concat(doubt ?? []),
    info,
  };
}
