// The columns that a board would log, as channels.

import { entropy } from "../../../../src/signal/metrics";
import { Has } from "../../../../src/sensor/format";
import { exactChannel, writeChannels } from "../../../host/log/plan/channels";
import type { ValueColumn } from "../../../host/table/columns/classify";
import { readingIn } from "../../../host/table/columns/readings";
import type { ChannelFacts } from "../common/analysis";
import { chooseScale, type Scale } from "./resolution";

export interface Channel extends Scale {
  column: ValueColumn;
  name: string;
  /** One for each row. */
  readings: (number | null)[];
  /** Without gaps and missing-value markers. */
  values: number[];
}

const OUTLINE_POINTS = 400;
/** A channel's cost is measured on no more rows than one frame holds. */
const COST_ROWS = 16_000;

export const nameOf = ({ name, heading, source }: ValueColumn): string =>
  name || heading || `column ${source + 1}`;

export const changesOf = (values: number[]): number[] =>
  values.slice(1).map((value, at) => Number((value - values[at]).toPrecision(10)));

/** Undefined for a column of times or of text. */
export function channelOf(column: ValueColumn, cells: string[]): Channel | undefined {
  if (["time", "date-part", "text"].includes(column.kind)) return undefined;
  const readings = cells.map((cell) => readingIn(cell, column));
  if (readings.every((reading) => reading === null)) return undefined;
  const isValue = (reading: number | null): reading is number =>
    reading !== null && !column.markers.includes(reading);
  const values = readings.filter(isValue);
  const valueCells = cells.filter((_, row) => isValue(readings[row]));
  return {
    column,
    name: nameOf(column),
    readings,
    values,
    ...chooseScale(column, valueCells, values),
  };
}

export function channelFacts({ name, values, resolution }: Channel): ChannelFacts {
  const counts = values.slice(0, COST_ROWS).map((value) => Math.round(value / resolution) | 0);
  const rows = counts.length;
  const bits = (level: number): number =>
    (8 * writeChannels([exactChannel(counts)], { rows, level }).bytes.length) / rows;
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
    fastBits: bits(0),
    bestBits: bits(Has.LEVEL_BEST),
    outline,
  };
}
