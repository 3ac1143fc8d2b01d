// The horizontal axis that all plots share: a log's times, or its row numbers.

import type { LogData } from "../../host/log/unpack/log-data";
import type { OpenedLog } from "../worker/protocol";

export type Range = [from: number, to: number];

/** Zooming stops when about this many rows fill the plot. */
const FEWEST_ROWS = 4;

/** The first of `count` indexes for which `holds`, which must hold for all after it too. */
export function firstIndex(count: number, holds: (index: number) => boolean): number {
  let low = 0;
  for (let high = count; low < high;) {
    const middle = (low + high) >>> 1;
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

export class Axis {
  readonly kind: NonNullable<LogData["clock"]> | "rows";
  /** Whether it is labelled with dates or times of day. */
  readonly isClock: boolean;
  readonly whole: Range;
  private readonly rows: number;
  private readonly positions: Float64Array | undefined;
  private readonly leastSpan: number;

  constructor({ data, timeline }: OpenedLog, byTime: boolean) {
    this.rows = data.rows;
    this.positions = byTime ? timeline.positions : undefined;
    this.kind = this.positions ? data.clock! : "rows";
    this.isClock = ["utc", "unzoned", "daytime"].includes(this.kind);
    this.whole = data.rows > 1 ? [this.at(0), this.at(data.rows - 1)] : [0, 2];
    const usual = this.positions ? Math.min(timeline.interval, 1000) : 1;
    this.leastSpan = FEWEST_ROWS * (this.isClock ? Math.max(usual, 1) : usual);
  }

  at(row: number): number {
    return this.positions ? this.positions[row] : row + 1;
  }

  /** The first row at or after a position. */
  rowFrom(position: number): number {
    return firstIndex(this.rows, (row) => this.at(row) >= position);
  }

  nearestRow(position: number): number {
    const after = Math.min(this.rowFrom(position), this.rows - 1);
    const isBeforeNearer = after > 0 && position - this.at(after - 1) < this.at(after) - position;
    return isBeforeNearer ? after - 1 : after;
  }

  /** The first row in a range, and the one after the last. */
  rowsIn([from, to]: Range): [number, number] {
    return [this.rowFrom(from), firstIndex(this.rows, (row) => this.at(row) > to)];
  }

  /** The nearest range that lies within the log and is not too short. */
  allowed([from, to]: Range): Range {
    const [first, last] = this.whole;
    const span = Math.max(to - from, this.leastSpan);
    if (span >= last - first) return this.whole;
    const start = Math.max(first, Math.min((from + to - span) / 2, last - span));
    return [start, start + span];
  }
}
