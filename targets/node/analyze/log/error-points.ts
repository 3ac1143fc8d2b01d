// Tries `pack --max-error` with bounds that suit each measurement.

import { joinChunks } from "../../../host/chunks";
import { LogErrorMeter } from "../../../host/log/pack/measure-error";
import { packTable } from "../../../host/log/pack/pack";
import type { ColumnOptions } from "../../../host/table/columns/overrule";
import { type Heading, widthOf } from "../../../host/table/columns/table";
import type { ErrorPoint } from "../common/analysis";
import { changesOf, type Channel } from "./channels";

/** Bounds to try, as multiples of each column's usual change. */
const BOUND_FACTORS = [0.1, 0.3, 1, 3];
/** A larger table is measured on this many cells, in runs that are spread over it. */
const [MOST_CELLS, RUNS] = [24_000, 6];
/** A name that any shell passes on as it is, and that cannot be taken for a flag or a number. */
const PLAIN_NAME = /^[a-z_][\w.]*$/i;

const mean = (values: number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / (values.length || 1);

function spreadOf(values: number[]): number {
  const centre = mean(values);
  return Math.sqrt(mean(values.map((value) => (value - centre) ** 2))) || 1;
}

function shortened(rows: string[][]): string[][] {
  const runRows = Math.ceil(MOST_CELLS / RUNS / widthOf(rows));
  const spacing = Math.ceil(rows.length / RUNS);
  return rows.filter((_, row) => row % spacing < runRows);
}

/** Each is `name=bound`, of one digit. */
function boundsFor(measured: Channel[], all: Channel[], factor: number): string[] {
  const bounds = new Map<string, number>();
  for (const { column, values, resolution } of measured) {
    const bound = Number((factor * mean(changesOf(values).map(Math.abs))).toPrecision(1));
    const isUnique = all.filter((other) => other.column.name === column.name).length === 1;
    const name = isUnique && PLAIN_NAME.test(column.name) ? column.name : `${column.source + 1}`;
    if (bound >= resolution && bound < 1e20)
      bounds.set(name, Math.min(bound, bounds.get(name) ?? bound));
  }
  return [...bounds].map(([name, bound]) => `${name}=${bound}`);
}

export function errorPoints(
  table: Heading & { rows: string[][] },
  channels: Channel[],
  { column, missing }: ColumnOptions,
): ErrorPoint[] {
  const measured = channels.filter((channel) => channel.column.kind === "measurement");
  const rows = shortened(table.rows);
  const points = new Map<string, ErrorPoint>();
  for (const factor of [0, ...BOUND_FACTORS]) {
    const maxError = boundsFor(measured, channels, factor);
    const setting = maxError.map((bound) => `--max-error ${bound}`).join(" ") || "lossless";
    if (points.has(setting)) continue;
    const meter = new LogErrorMeter();
    const frames = packTable(
      { ...table, rows: meter.watchRows(rows) },
      { maxError, column, missing },
    );
    const bytes = joinChunks(meter.watchFrames(frames)).length;
    const errors = measured.map(
      ({ column, values }) => Math.sqrt(meter.meters[column.source]?.mse() ?? 0) / spreadOf(values),
    );
    if (factor > 0 && mean(errors) === 0) continue;
    points.set(setting, {
      setting,
      label: factor ? `${factor} × usual change` : "lossless",
      bits: (8 * bytes) / (rows.length * widthOf(rows)),
      error: 100 * mean(errors),
    });
  }
  return [...points.values()];
}
