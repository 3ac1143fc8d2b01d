// Where rows lie along the time axis, and what interrupts them.

import type { LogData } from "../../host/log/unpack/log-data";

/** It lies between the row before `row` and that row. */
export interface Mark {
  row: number;
  kind: "loss" | "gap" | "restart";
}

export interface Timeline {
  /** The times, made never to fall. Absent if the log has none, or they are out of order. */
  positions?: Float64Array;
  /** The interval that nine in ten do not exceed, in milliseconds. */
  interval: number;
  /** In the order of their rows. */
  marks: Mark[];
}

/** A gap is this many times as long as the usual interval, so one skipped row makes none. */
const GAP_FACTOR = 3;
const INTERVALS_SAMPLED = 1000;
/** A clock that is put back a little hides a few rows behind the others. Past this share, too many. */
const MOST_HIDDEN = 0.01;

function positionsOf(times: Float64Array): Float64Array | undefined {
  let positions = times;
  let latest = times.find((time) => !Number.isNaN(time));
  if (latest === undefined) return undefined;
  let hidden = 0;
  for (let row = 0; row < times.length; row++) {
    const time = times[row];
    if (time >= latest) latest = time;
    else {
      if (positions === times) positions = times.slice();
      positions[row] = latest;
      if (time < latest) hidden++;
    }
  }
  return hidden <= MOST_HIDDEN * times.length && latest > positions[0] ? positions : undefined;
}

function usualInterval(times: Float64Array): number {
  const stride = Math.ceil(times.length / INTERVALS_SAMPLED);
  const intervals: number[] = [];
  for (let row = 1; row < times.length; row += stride) {
    const interval = times[row] - times[row - 1];
    if (interval > 0) intervals.push(interval);
  }
  return intervals.sort((a, b) => a - b)[Math.floor(0.9 * (intervals.length - 1))] ?? Infinity;
}

function gapsIn(times: Float64Array, usual: number): Mark[] {
  const gaps: Mark[] = [];
  const intervalBefore = (row: number): number => Math.abs(times[row] - times[row - 1]) || Infinity;
  for (let row = 1; row < times.length; row++) {
    const interval = times[row] - times[row - 1];
    if (!(interval > GAP_FACTOR * usual)) continue;
    // Where the rate has only become slower, the intervals around are as long.
    if (interval > GAP_FACTOR * Math.min(intervalBefore(row - 1), intervalBefore(row + 1)))
      gaps.push({ row, kind: "gap" });
  }
  return gaps;
}

export function timelineOf({ times, losses, restarts }: LogData): Timeline {
  const interval = times ? usualInterval(times) : Infinity;
  const lostAt = new Set(losses.flatMap(({ row }) => row ?? []));
  const marks: Mark[] = [
    ...(times ? gapsIn(times, interval) : []).filter(({ row }) => !lostAt.has(row)),
    ...Array.from(lostAt, (row): Mark => ({ row, kind: "loss" })),
    ...restarts.map((row): Mark => ({ row, kind: "restart" })),
  ];
  return {
    positions: times && positionsOf(times),
    interval,
    marks: marks.sort((a, b) => a.row - b.row),
  };
}
