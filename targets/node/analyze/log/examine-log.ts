import { Log } from "../../../../src/sensor/format";
import { SensorEncoder } from "../../../../src/sensor/log/sensor-encoder";
import { joinChunks } from "../../../host/chunks";
import { packTable } from "../../../host/log/pack/pack";
import { groupRows, structureOf } from "../../../host/log/pack/row-kinds";
import type { ValueColumn } from "../../../host/table/columns/classify";
import type { ColumnOptions } from "../../../host/table/columns/overrule";
import { valueTable } from "../../../host/table/columns/readings";
import { type Heading, widthOf } from "../../../host/table/columns/table";
import { timeReader } from "../../../host/table/columns/times";
import type { BoardName } from "../../../quickjs/boards";
import type { Candidate, ColumnFacts, Findings } from "../common/analysis";
import { tryCodecs } from "../common/codecs";
import { csvLineMs, loggerMs } from "../common/cpu";
import { type Channel, channelFacts, channelOf, nameOf } from "./channels";
import { errorPoints } from "./error-points";
import { type Level, type LogPlan, MODULES, pastedLines, tryLines } from "./pasted-lines";

export type HeldTable = Heading & { rows: string[][] };

export interface LogOptions extends ColumnOptions {
  board: BoardName;
  /** Rows a second. */
  rate?: number;
  /** Whether the user said that it is a log. */
  isStated: boolean;
}

/** More columns are logged with the rest, but not looked at one by one. */
const MOST_CHANNELS_SHOWN = 64;
/** Text is taken for a log if this share of its cells are numbers or times. */
const LEAST_NUMBERS = 1 / 3;
/** The longest intervals are pauses in the recording. */
const USUAL_INTERVALS = 0.99;
const STRUCTURE_ROWS = 1000;

/** Of rows of several kinds, such as NMEA's sentences, only the commonest kind makes a table. */
function commonestKind(all: string[][]): string[][] {
  const rows = all.filter(({ length }) => length > 0);
  const kinds = [...groupRows(rows, structureOf(rows.slice(0, STRUCTURE_ROWS))).values()];
  const [first, second] = kinds.sort((a, b) => b.length - a.length);
  const isTagged = second && first[0][0] !== second[0][0] && /^\W?\p{L}/u.test(first[0][0]);
  return isTagged && first[0].length !== second[0].length && second.length > 2 ? first : rows;
}

function timingOf(columns: ValueColumn[], rows: string[][]): { ms: number; source: string } {
  const reader = timeReader(columns, rows.slice(0, STRUCTURE_ROWS));
  const times = reader ? rows.map(reader.read).filter(Number.isFinite) : [];
  // Some loggers write the newest row first.
  if (times[0] > times.at(-1)!) times.reverse();
  const intervals = Float64Array.from(times.slice(1), (time, at) => time - times[at])
    .filter((interval) => interval >= 0)
    .sort();
  // A clock that is coarser than the rate stands still in most rows, and that is no pause.
  const [still, ticks] = [intervals.lastIndexOf(0) + 1, intervals.filter(Boolean)];
  const usual = ticks.subarray(0, Math.ceil(USUAL_INTERVALS * ticks.length));
  const tickMs = usual.reduce((sum, interval) => sum + interval, 0) / usual.length;
  const ms = (tickMs * ticks.length) / (ticks.length + still);
  if (!reader || !(ms > 0)) return { ms: 1000, source: "an assumed one row a second; see --rate" };
  const names = reader.columns.map((index) => JSON.stringify(nameOf(columns[index]))).join(", ");
  const caveat = reader.isUnitAssumed
    ? `, taken to step by ${Number(ms.toPrecision(3))} ms; see --rate`
    : "";
  return { ms, source: `the column${reader.columns.length > 1 ? "s" : ""} ${names}${caveat}` };
}

async function logCandidate(table: HeldTable, plan: LogPlan, level: Level): Promise<Candidate> {
  const channels = plan.channels.length + Number(plan.hasTime);
  const bytes = joinChunks(packTable(table, { level })).length;
  return {
    name: `log, ${level}`,
    lossy: false,
    bytes,
    tableBytes: SensorEncoder.tableBytes({ channels, time: plan.hasTime, level }),
    module: MODULES[level],
    code: pastedLines(plan, level),
    ...loggerMs(plan.board, level, channels),
    trial: await tryLines(plan, level, bytes / table.rows.length),
  };
}

function columnFacts(column: ValueColumn, channels: Channel[]): ColumnFacts {
  const facts = { name: nameOf(column), kind: column.kind, markers: column.markers };
  const reading = channels.findIndex((channel) => channel.column === column);
  if (reading < 0) return facts;
  const { resolution, range, isRounded } = channels[reading];
  return { ...facts, reading, resolution, range, isRounded };
}

/** Returns undefined if the table holds too few numbers to be a log. */
export async function examineLog(
  table: HeldTable,
  raw: Uint8Array,
  options: LogOptions,
): Promise<Findings | undefined> {
  const { board, rate } = options;
  const ownRows = commonestKind(table.rows);
  if (widthOf(table.rows) >= Log.MAX_CHANNELS) return undefined;
  const { columns, rows: split } = valueTable({ ...table, rows: ownRows }, options);
  const rows = [...split];
  const channels = columns.flatMap(
    (column, at) =>
      channelOf(
        column,
        rows.map((row) => row[at] ?? ""),
      ) ?? [],
  );
  const hasTime = columns.some(({ kind }) => kind === "time" || kind === "date-part");
  const numbers = channels
    .flatMap(({ readings }) => readings)
    .filter((each) => each !== null).length;
  const cells = rows.flat().filter((cell) => cell.trim() !== "").length;
  const isNumeric = numbers + (hasTime ? rows.length : 0) > LEAST_NUMBERS * cells;
  if (channels.length === 0 || !(isNumeric || options.isStated)) return undefined;

  const timing = rate ? { ms: 1000 / rate, source: "" } : timingOf(columns, rows);
  const plan = { channels, hasTime, intervalMs: timing.ms, board };
  const isPart = rows.length < table.rows.filter(({ length }) => length > 0).length;
  const part = isPart ? `, whose ${rows.length} rows of the commonest kind are logged` : "";
  return {
    kind: "log",
    summary: `a table of ${table.rows.length} rows and ${widthOf(table.rows)} columns${part}, as text`,
    raw,
    candidates: [
      await logCandidate(table, plan, "fast"),
      await logCandidate(table, plan, "best"),
      ...tryCodecs("bytes", raw),
    ],
    columns: columns.map((column) => columnFacts(column, channels)),
    channels: channels
      .filter(({ values }) => values.length > 0)
      .slice(0, MOST_CHANNELS_SHOWN)
      .map(channelFacts),
    lossy: {
      errorName: "RMS error, % of a column's spread",
      points: errorPoints({ ...table, rows: ownRows }, channels, options),
    },
    duration: { seconds: (timing.ms * rows.length) / 1000, source: timing.source },
    items: { count: rows.length, unit: "rows" },
    csvLineMs: csvLineMs(board, channels.length + Number(hasTime)),
  };
}
