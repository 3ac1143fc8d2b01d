// Turns a log's rows into columns of numbers with one decoding: the rows are kept as they come, and
// are sorted into columns when the survey has found out what the columns are.

import { outputLimitError } from "../../pump";
import { channelsOf } from "../layout/layout";
import { type FrameCells, frameCells } from "../read/read-cells";
import type { Frame, LogEvent } from "../read/read-log";
import { groupKey, type Survey } from "../read/survey";

/** Rows of one frame, one after another. */
export interface Run {
  frame: Frame;
  firstRow: number;
  rows: number;
  numbers: Float64Array;
}

interface Split {
  plain: { column: number; channel: number }[];
  /** The other columns, or all if this is absent. */
  columns?: number[];
  /** What `read` needs of a row to give their cells. */
  channels: number[];
  read?: FrameCells["read"];
}

export interface Columns {
  values: Float64Array[];
  texts: ((string | undefined)[] | undefined)[];
}

/** The numbers in a block of runs: many frames' worth, and no great waste for a small log. */
const BLOCK_NUMBERS = 1 << 17;

const PLAIN_NUMBER = /^-?(0|[1-9]\d{0,40})(\.\d+)?$/;

export class RowKeeper {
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

export function emptyColumns(count: number, rows: number): Columns {
  const values = Array.from({ length: count }, () => new Float64Array(rows).fill(NaN));
  return { values, texts: values.map(() => undefined) };
}

export function putCell(
  { values, texts }: Columns,
  place: number,
  row: number,
  cell: string,
): void {
  if (PLAIN_NUMBER.test(cell)) values[place][row] = Number(cell);
  else if (cell) (texts[place] ??= new Array(values[place].length))[row] = cell;
}

export function copyChannel(
  run: Run,
  channel: number,
  divisor: number,
  column: Float64Array,
): void {
  const { numbers, firstRow, rows } = run;
  const channels = run.frame.decimals.length;
  for (let row = 0; row < rows; row++)
    column[firstRow + row] = numbers[row * channels + channel] / divisor;
}

/**
 * Spelling a cell only to parse it again is slow. So the columns of a frame that are one channel as
 * it stands are told from the rest, which are read as if they made a frame of their own.
 */
function splitFrame(frame: Frame): Split {
  const { annex, decimals, maxErrors } = frame;
  if (annex?.parts)
    return { plain: [], channels: [...decimals.keys()], read: frameCells(frame).read };
  const plain: Split["plain"] = [];
  const [columns, channels]: number[][] = [[], []];
  const layout = annex?.layout ?? decimals.map(() => 0 as const);
  let next = 0;
  layout.forEach((entry, column) => {
    if (entry === 0) return plain.push({ column, channel: next++ });
    columns.push(column);
    for (const piece of [entry].flat())
      for (const end = next + channelsOf(piece); next < end; next++) channels.push(next);
  });
  if (!annex || columns.length === 0) return { plain, channels };
  const { read } = frameCells({
    ...frame,
    decimals: channels.map((channel) => decimals[channel]),
    maxErrors: channels.map((channel) => maxErrors[channel]),
    annex: { ...annex, layout: layout.filter((entry) => entry !== 0) },
  });
  return { plain, columns, channels, read };
}

function readCells(run: Run, split: Split, places: number[], into: Columns): void {
  const { columns, channels, read } = split;
  if (!read) return;
  const width = run.frame.decimals.length;
  const numbers = new Float64Array(channels.length);
  for (let index = 0; index < run.rows; index++) {
    for (let at = 0; at < channels.length; at++)
      numbers[at] = run.numbers[index * width + channels[at]];
    const row = run.firstRow + index;
    read(numbers).forEach((cell, at) => {
      if (cell) putCell(into, places[columns?.[at] ?? at], row, cell);
    });
  }
}

export function fillColumns(runs: Run[], { info, groups }: Survey): Columns {
  const columns = emptyColumns(info.columns.length, info.rows);
  const { values } = columns;
  let split: Split;
  runs.forEach((run, index) => {
    const { frame } = run;
    const { places } = groups.get(groupKey(frame))!;
    if (frame !== runs[index - 1]?.frame) split = splitFrame(frame);
    for (const { column, channel } of split.plain)
      copyChannel(run, channel, Number(`1e${frame.decimals[channel]}`), values[places[column]]);
    readCells(run, split, places, columns);
  });
  return columns;
}
