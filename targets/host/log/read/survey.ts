// A first pass over a log. Recordings may differ in their channels, so the columns of the whole
// table are known only at the end.

import { type ColumnKind, sampleLimit } from "../../table/columns/classify";
import { valueColumns } from "../../table/columns/readings";
import { namesOf } from "../../table/columns/table";
import type { Labels } from "../layout/annex";
import { coarserOf, type FrameCells, frameCells, type Precision } from "./read-cells";
import { type Frame, type LogEvent, type Loss, readLog } from "./read-log";

export interface ColumnInfo extends Precision {
  name: string;
  /** What it is taken for. Of a cell with several values, a measurement among them counts. */
  kind: ColumnKind;
  /** The numbers among its first rows that stand for a missing value. */
  markers: number[];
}

export interface LogInfo {
  bytes: number;
  rows: number;
  frames: number;
  /** A recording starts each time an encoder is made or reset. */
  recordings: number;
  levels: string[];
  columns: ColumnInfo[];
  /** What is damaged or missing. */
  losses: string[];
  /** What is missing by design: the oldest rows of a log that drops them. */
  notices: string[];
}

/** The frames that have the same labels. */
export interface Group {
  /** Undefined if every frame that held them is lost. */
  labels: Labels | undefined;
  /** Each of its columns' place in the whole table. */
  places: number[];
  columns: Precision[];
  /** Its first rows, by which the columns are classified. */
  sample: string[][];
}

export interface Survey {
  info: LogInfo;
  losses: Loss[];
  /** In the order of their first frames. */
  groups: Map<string, Group>;
}

/** More are counted but not listed. */
const MOST_LOSSES = 1000;
const LEAST_SAMPLE_ROWS = 32;

/** A board's channels are called by their number where it gave no names. */
function deviceLabels({ names, decimals, hasTime }: Frame): Labels {
  const name = (channel: number): string =>
    hasTime && !channel ? "time" : `ch${channel + (hasTime ? 0 : 1)}`;
  return {
    preamble: [decimals.map((_, channel) => names[channel] ?? name(channel))],
    headerRow: 0,
  };
}

export const groupKey = (frame: Frame): string =>
  frame.annex?.labelsId ?? JSON.stringify(deviceLabels(frame));

function classesOf({ labels, sample, columns }: Group): Pick<ColumnInfo, "kind" | "markers">[] {
  const classes: Pick<ColumnInfo, "kind" | "markers">[] = [];
  for (const { source, kind, markers } of valueColumns(labels ? namesOf(labels) : [], sample)
    .columns) {
    if (!classes[source] || kind === "measurement") classes[source] = { kind, markers };
  }
  // Rounding may leave so few different values that they look like codes.
  return classes.map(({ kind, markers }, index) => ({
    kind:
      labels?.kinds?.[index] ??
      (columns[index]?.maxError && kind !== "time" ? "measurement" : kind),
    markers,
  }));
}

/** Columns of the same name share a place; so do the second of two with that name, and so on. */
function placeColumns(groups: Iterable<Group>): ColumnInfo[] {
  const places = new Map<string, number>();
  const columns: ColumnInfo[] = [];
  for (const group of groups) {
    const names = group.labels ? namesOf(group.labels) : [];
    const classes = classesOf(group);
    const seen = new Map<string, number>();
    for (let index = 0; index < Math.max(names.length, group.columns.length); index++) {
      const name = names[index] ?? "";
      seen.set(name, (seen.get(name) ?? 0) + 1);
      const key = `${seen.get(name)} ${name}`;
      if (!places.has(key)) {
        const { kind = "missing", markers = [] } = classes[index] ?? {};
        places.set(key, columns.push({ name, kind, markers, decimals: 0, maxError: 0 }) - 1);
      }
      const column = columns[places.get(key)!];
      Object.assign(column, coarserOf(column, group.columns[index]));
      group.places.push(places.get(key)!);
    }
  }
  return columns;
}

/** `watch` is shown each event, for a caller that wants the rows from the same pass. */
export function surveyLog(chunks: Iterable<Uint8Array>, watch?: (event: LogEvent) => void): Survey {
  const totals = { bytes: 0, rows: 0, frames: 0, recordings: 0 };
  const groups = new Map<string, Group>();
  const levels = new Set<string>();
  const losses: Loss[] = [];
  let unlisted = 0;
  function* counted(): Generator<Uint8Array> {
    for (const chunk of chunks) {
      totals.bytes += chunk.length;
      yield chunk;
    }
  }
  // The groups share one limit, so a log of many keeps memory flat; each has its first rows at least.
  const isSampled = sampleLimit();
  let hasRoom = true;
  let current: { sample: string[][]; cells: FrameCells } | undefined;
  for (const event of readLog(counted())) {
    watch?.(event);
    if ("row" in event) {
      totals.rows++;
      if (current && (hasRoom || current.sample.length < LEAST_SAMPLE_ROWS)) {
        const row = current.cells.read(event.row).filter((cell) => cell !== undefined);
        current.sample.push(row);
        hasRoom = !isSampled(row);
      }
    } else if ("loss" in event) {
      if (losses.length < MOST_LOSSES) losses.push(event.loss);
      else unlisted++;
    } else {
      const { frame } = event;
      const key = groupKey(frame);
      if (!groups.has(key))
        groups.set(key, { labels: undefined, places: [], columns: [], sample: [] });
      const group = groups.get(key)!;
      group.labels ??= frame.annex ? frame.annex.labels : deviceLabels(frame);
      current = { sample: group.sample, cells: frameCells(frame) };
      current.cells.columns.forEach((precision, index) => {
        group.columns[index] = coarserOf(precision, group.columns[index]);
      });
      levels.add(frame.level);
      totals.frames++;
      if (frame.isRestart) totals.recordings++;
    }
  }
  if (unlisted) losses.push({ message: `${unlisted} more places are damaged`, isOldest: false });
  if ([...groups.values()].some(({ labels }) => !labels)) {
    losses.push({ message: "the column names of some rows are lost", isOldest: false });
  }
  const columns = placeColumns(groups.values());
  const messages = (isOldest: boolean): string[] =>
    losses.filter((loss) => loss.isOldest === isOldest).map(({ message }) => message);
  return {
    info: {
      ...totals,
      levels: [...levels],
      columns,
      losses: messages(false),
      notices: messages(true),
    },
    losses,
    groups,
  };
}
