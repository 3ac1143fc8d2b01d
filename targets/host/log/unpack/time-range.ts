import { UsageError } from "../../errors";
import { leadingMoment } from "../../table/columns/moment";
import type { LogInfo } from "../read/survey";
import type { Line } from "../read/unpack";
import { type Clock, findClock, zoneOffset } from "./clock";
import { classifySample, sampledRows } from "./sample";

/**
 * A time is a Date, ISO 8601 text (UTC unless it names a zone), or a number as the log's time column
 * has them. For a log that has a clock but no dates, it is text such as 12:30.
 */
export interface TimeRange {
  /** Keep the rows from this time on. */
  from?: Date | string | number;
  /** Keep the rows before this time. */
  to?: Date | string | number;
}

type Bound = NonNullable<TimeRange["from"]>;

const ISO_TIME =
  /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(?:Z|[-+]\d\d:?\d\d)?)?$/i;
const DAYTIME = /^\d{1,3}:\d\d(:\d\d(\.\d+)?)?$/;

/** The times that a board logs come with each line. */
const BOARD_CLOCK: Clock = { kind: "utc", columns: [], ofRow: () => NaN, ofNumber: (time) => time };

function isoTime(text: string): number {
  const [, date, clock = "00:00"] = ISO_TIME.exec(text) ?? [];
  // Date.parse takes 30 February for a day in March.
  if (new Date(`${date}T00:00Z`).getUTCDate() !== Number(date?.slice(-2))) return NaN;
  return Date.parse(`${date}T${clock}Z`) - (zoneOffset(text) ?? 0);
}

function timeOf(bound: Bound, clock: Clock): number {
  const text = String(bound).trim();
  const hasDates = clock.kind === "utc" || clock.kind === "unzoned";
  if (bound instanceof Date) return hasDates ? bound.getTime() : NaN;
  const number = text === "" ? NaN : Number(text);
  if (Number.isFinite(number)) {
    // Among written dates a number is milliseconds, as `readLog` gives them. As text it is a slip.
    return clock.ofNumber?.(number) ?? (typeof bound === "number" ? number : NaN);
  }
  if (hasDates) return isoTime(text);
  return clock.kind === "daytime" && DAYTIME.test(text)
    ? 1000 * leadingMoment(text)!.seconds!
    : NaN;
}

function checkedTime(name: string, bound: Bound, clock: Clock): number {
  const time = timeOf(bound, clock);
  if (!Number.isNaN(time)) return time;
  const needed = {
    utc: "a time such as 2025-12-31 or 2025-12-31T23:59:00+01:00",
    unzoned: "a time such as 2025-12-31 or 2025-12-31T23:59",
    daytime: "a time of day such as 12:30, since this log has no dates",
    elapsed: "a number as in the time column, since this log has no dates",
  }[clock.kind === "unitless" ? "elapsed" : clock.kind];
  throw new UsageError(`--${name} needs ${needed}, not ${JSON.stringify(bound)}`);
}

function clockOf(lines: Iterable<Line>, info: LogInfo): Clock {
  const wanted = new Set(sampledRows(info.rows));
  const sample: string[][] = [];
  let row = 0;
  for (const { role, cells, time } of lines) {
    if (time !== undefined) return BOARD_CLOCK;
    if (role === "data" && wanted.has(row++)) sample.push(cells);
  }
  const { columns, split } = classifySample(info, sample);
  const clock = findClock(columns, sample.map(split));
  if (!clock) throw new UsageError("--from and --to need a log with times, and this one has none");
  return { ...clock, ofRow: (cells) => clock.ofRow(split(cells)) };
}

/** Every row is looked at, since a clock that is set can take the time back. */
export function inTimeRange(
  readLines: () => Iterable<Line>,
  info: LogInfo,
  { from, to }: TimeRange,
  notice?: (message: string) => void,
): Iterable<Line> {
  if (from === undefined && to === undefined) return readLines();
  const clock = clockOf(readLines(), info);
  const start = from === undefined ? -Infinity : checkedTime("from", from, clock);
  const end = to === undefined ? Infinity : checkedTime("to", to, clock);
  if (start >= end) throw new UsageError("--from must be before --to, whose own time is left out");
  if (clock.doubt) notice?.(clock.doubt);
  function* chosen(): Generator<Line> {
    let kept = 0;
    let timeless = 0;
    for (const line of readLines()) {
      if (line.role === "data") {
        const time = line.time ?? clock.ofRow(line.cells);
        if (Number.isNaN(time) && line.cells.some(Boolean)) timeless++;
        if (!(time >= start && time < end)) continue;
        kept++;
      }
      yield line;
    }
    if (timeless > 0) notice?.(`rows with no time are left out: ${timeless}`);
    if (kept === 0) notice?.("no row lies in the time range");
  }
  return chosen();
}
