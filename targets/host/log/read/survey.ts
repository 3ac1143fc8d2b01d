// A first pass over a log. Recordings may differ in their channels, so the columns of the whole
// table are known only at the end.

import { namesOf } from "../../table/read-table";
import type { Labels } from "../layout/annex";
import { spell } from "../layout/cell";
import { channelsOf, type Layout } from "../layout/layout";
import { type Frame, type Loss, readLog } from "./read-log";

export interface ColumnInfo {
  name: string;
  /** The most decimals that any frame keeps. */
  decimals: number;
  /** The most that a value may be off, in the column's units. */
  maxError: number;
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
}

/** The frames that have the same labels. */
export interface Group {
  /** Undefined if every frame that held them is lost. */
  labels: Labels | undefined;
  /** Each of its columns' place in the whole table. */
  places: number[];
  columns: Omit<ColumnInfo, "name">[];
}

export interface Survey {
  info: LogInfo;
  losses: Loss[];
  /** In the order of their first frames. */
  groups: Map<string, Group>;
}

/** More are counted but not listed. */
const MOST_LOSSES = 1000;

export const layoutOf = (frame: Frame): Layout =>
  frame.annex?.layout ?? frame.decimals.map(() => 0);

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

function noteColumns(group: Group, frame: Frame): void {
  let channel = 0;
  layoutOf(frame).forEach((column, index) => {
    const field = column === 0 ? undefined : column.fields[0];
    const decimals = column === 0 ? frame.decimals[channel] : (field?.scale ?? 0);
    const units = column === 0 ? frame.maxErrors[channel] : BigInt(field?.step ?? 1) / 2n;
    const known = (group.columns[index] ??= { decimals: 0, maxError: 0 });
    known.decimals = Math.max(known.decimals, decimals);
    known.maxError = Math.max(known.maxError, Number(spell(units, decimals, [1, 1, 0])));
    channel += channelsOf(column);
  });
}

/** Columns of the same name share a place; so do the second of two with that name, and so on. */
function placeColumns(groups: Iterable<Group>): ColumnInfo[] {
  const places = new Map<string, number>();
  const columns: ColumnInfo[] = [];
  for (const group of groups) {
    const names = group.labels ? namesOf(group.labels) : [];
    const seen = new Map<string, number>();
    for (let index = 0; index < Math.max(names.length, group.columns.length); index++) {
      const name = names[index] ?? "";
      seen.set(name, (seen.get(name) ?? 0) + 1);
      const key = `${seen.get(name)} ${name}`;
      if (!places.has(key)) places.set(key, columns.push({ name, decimals: 0, maxError: 0 }) - 1);
      const column = columns[places.get(key)!];
      column.decimals = Math.max(column.decimals, group.columns[index]?.decimals ?? 0);
      column.maxError = Math.max(column.maxError, group.columns[index]?.maxError ?? 0);
      group.places.push(places.get(key)!);
    }
  }
  return columns;
}

export function surveyLog(chunks: Iterable<Uint8Array>): Survey {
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
  for (const event of readLog(counted())) {
    if ("row" in event) totals.rows++;
    else if ("loss" in event) {
      if (losses.length < MOST_LOSSES) losses.push(event.loss);
      else unlisted++;
    } else {
      const { frame } = event;
      const key = groupKey(frame);
      if (!groups.has(key)) groups.set(key, { labels: undefined, places: [], columns: [] });
      const group = groups.get(key)!;
      group.labels ??= frame.annex ? frame.annex.labels : deviceLabels(frame);
      noteColumns(group, frame);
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
  return {
    info: { ...totals, levels: [...levels], columns, losses: losses.map(({ message }) => message) },
    losses,
    groups,
  };
}
