import { SensorEncoder } from "../../../src/sensor/log/sensor-encoder";
import { entropy } from "../../../src/signal/metrics";
import { joinChunks } from "../../host/chunks";
import { classifyColumns } from "../../host/table/columns/classify";
import { LogErrorMeter } from "../../host/log/pack/measure-error";
import { type LogOptions, packTable } from "../../host/log/pack/pack";
import { namesOf, type Table, widthOf } from "../../host/table/columns/table";
import type { Candidate, ChannelFacts, ErrorPoint, Findings } from "./analysis";
import { tryCodecs } from "./codecs";
import { usualInterval } from "./duration";

export type HeldTable = Table & { rows: string[][] };

interface NumberColumn {
  index: number;
  name: string;
  values: number[];
  /** The most that keep its values within 32 bits. */
  decimals: number;
}

const OUTLINE_POINTS = 400;
/** More columns are packed with the rest, but not looked at one by one. */
const MOST_CHANNELS_SHOWN = 64;
/** Error bounds to try, as multiples of each column's usual change. */
const BOUND_FACTORS = [0, 0.125, 0.25, 0.5, 1, 2, 4];

const mean = (values: number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / (values.length || 1);
const changesOf = (values: number[]): number[] =>
  values.slice(1).map((value, at) => Number((value - values[at]).toPrecision(10)));
const packedBytes = (table: Table, options: LogOptions): number =>
  joinChunks(packTable(table, options)).length;

function numberColumn({ rows }: HeldTable, index: number, name: string): NumberColumn[] {
  const cells = rows.map((row) => row[index]?.trim() ?? "").filter((cell) => cell !== "");
  const numerals = cells.filter((cell) => Number.isFinite(Number(cell)));
  if (2 * numerals.length <= cells.length) return [];
  const values = numerals.map(Number);
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 1e-9);
  const written = numerals.reduce(
    (most, cell) => Math.max(most, /\.(\d*?)0*(?!\d)/.exec(cell)?.[1].length ?? 0),
    0,
  );
  const decimals = Math.max(0, Math.min(written, Math.floor(Math.log10(2 ** 31 / largest))));
  return [{ index, name, values, decimals }];
}

function channelFacts(table: HeldTable, { index, name, values }: NumberColumn): ChannelFacts {
  const alone = {
    preamble: [],
    headerRow: -1,
    rows: table.rows.map((row) => row.slice(index, index + 1)),
  };
  const bits = (level: LogOptions["level"]): number =>
    (8 * packedBytes(alone, { level })) / table.rows.length;
  const stretch = Math.ceil(values.length / OUTLINE_POINTS);
  const outline = Array.from(
    { length: Math.ceil(values.length / stretch) },
    (_, at): [number, number] => {
      const part = values.slice(at * stretch, (at + 1) * stretch);
      return [Math.min(...part), Math.max(...part)];
    },
  );
  return {
    name,
    entropy: entropy(values),
    changeEntropy: entropy(changesOf(values)),
    fastBits: bits("fast"),
    bestBits: bits("best"),
    outline,
  };
}

function errorPoints(table: HeldTable, columns: NumberColumn[]): ErrorPoint[] {
  const usualChanges = columns.map(({ values }) => mean(changesOf(values).map(Math.abs)));
  const spreads = columns.map(({ values }) => {
    const centre = mean(values);
    return Math.sqrt(mean(values.map((value) => (value - centre) ** 2))) || 1;
  });
  const width = widthOf(table.rows);
  return BOUND_FACTORS.map((factor) => {
    const maxError = columns.map(
      ({ index }, at) => `${index + 1}=${Math.min(1e20, factor * usualChanges[at]).toFixed(20)}`,
    );
    const meter = new LogErrorMeter();
    const frames = packTable(
      { preamble: [], headerRow: -1, rows: meter.watchRows(table.rows) },
      { maxError },
    );
    const bytes = joinChunks(meter.watchFrames(frames)).length;
    return {
      setting: factor ? `bound ${factor} × usual change` : "lossless",
      bits: (8 * bytes) / (table.rows.length * width),
      error:
        100 *
        mean(columns.map(({ index }, at) => Math.sqrt(meter.meters[index].mse()) / spreads[at])),
    };
  });
}

/** JSON in plain ASCII, which is safe in a script whatever the names hold. */
const asLiteral = (value: object): string =>
  JSON.stringify(value).replace(
    /[^ -~]|</g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

function logCandidate(
  table: HeldTable,
  columns: NumberColumn[],
  hasTime: boolean,
  level: "fast" | "best",
): Candidate {
  const all = [...(hasTime ? [{ name: "time", decimals: 0 }] : []), ...columns];
  const options = {
    channels: all.length,
    time: hasTime || undefined,
    names: all.map(({ name }) => name),
    decimals: all.some(({ decimals }) => decimals)
      ? all.map(({ decimals }) => decimals)
      : undefined,
    level,
  };
  const module = level === "fast" ? "logger" : "logger-best";
  const values = columns.map(
    ({ decimals }, at) =>
      `Math.round(reading[${at}]${decimals ? ` * 1${"0".repeat(decimals)}` : ""})`,
  );
  return {
    name: `log, ${level}`,
    lossy: false,
    bytes: packedBytes(table, { level }),
    tableBytes: SensorEncoder.tableBytes(options),
    module,
    code: `var log = require("${module}").open("data", ${asLiteral(options)});
function record(reading) {
  return log.push([${[...(hasTime ? ["Date.now()"] : []), ...values].join(", ")}]);
}`,
  };
}

/** Returns undefined if no column of the table holds numbers. */
export function examineLog(table: HeldTable, raw: Uint8Array): Findings | undefined {
  const { rows } = table;
  const width = widthOf(rows);
  const names = Array.from(
    { length: width },
    (_, index) => namesOf(table)[index]?.trim() || `column ${index + 1}`,
  );
  const times = classifyColumns(names, rows.slice(0, 256)).flatMap(({ kind }, index) =>
    kind === "time" ? index : [],
  );
  const columns = names.flatMap((name, index) =>
    times.includes(index) ? [] : numberColumn(table, index, name),
  );
  if (columns.length === 0) return undefined;
  const [timing] = times.flatMap((index) => {
    const interval = usualInterval(
      names[index],
      rows.map((row) => row[index] ?? "").filter(Boolean),
    );
    return interval
      ? { seconds: interval * rows.length, source: `the column ${JSON.stringify(names[index])}` }
      : [];
  });
  return {
    kind: "log",
    summary: `a table of ${rows.length} rows and ${width} columns, as text`,
    raw,
    candidates: [
      ...(["fast", "best"] as const).map((level) =>
        logCandidate(table, columns, times.length > 0, level),
      ),
      ...tryCodecs("bytes", raw),
    ],
    channels: columns.slice(0, MOST_CHANNELS_SHOWN).map((column) => channelFacts(table, column)),
    lossy: { errorName: "RMS error, % of a column's spread", points: errorPoints(table, columns) },
    duration: timing ?? { seconds: rows.length, source: "an assumed one row a second; see --rate" },
    items: { count: rows.length, unit: "rows" },
  };
}
