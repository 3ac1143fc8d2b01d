// The ways to pack a batch of rows, each with what it takes for a sample of them.

import { deflateText } from "../../deflate-text";
import { lookAhead, rowLimit, widthOf } from "../../table/columns/table";
import type { Roundings } from "../plan/bound";
import { type Choice, choosePlanner, chooseRounded, type Planner } from "../plan/choose-planner";
import type { Cells } from "../plan/plan-column";
import { joinTextRows } from "../layout/text-rows";
import { groupRows, type KeyOf, MOST_KINDS, waysToDivide } from "./row-kinds";

export interface Method {
  keyOf: KeyOf;
  /** For each kind of row, a planner for each column. Rows of any other kind are kept as text. */
  kinds: Map<string, Planner[]>;
  sampleBytes: number;
}

/** The sample is this many runs of rows, spread over the batch. */
const [SAMPLE_RUNS, RUN_ROWS, RUN_WEIGHT] = [4, 256, 1 << 16];
/** Fewer rows of a kind are cheaper as text than with a layout of their own. */
export const LEAST_KIND_ROWS = 4;
/** An inner frame's header and checkpoint. */
const PART_BYTES = 16;
/** Columns are kept in the usual way, which release 1 reads too, unless another saves this share. */
const LEAST_GAIN = 0.03;
/** A method is tried on the whole batch if its sample is within this factor of the smallest. */
const CLOSE_ENOUGH = 1.2;

const oneKind: KeyOf = () => "";

export const AS_TEXT: Method = { keyOf: oneKind, kinds: new Map(), sampleBytes: Infinity };

export function sampleOf(rows: string[][]): string[][] {
  const spacing = Math.max(RUN_ROWS, Math.ceil(rows.length / SAMPLE_RUNS));
  return Array.from({ length: SAMPLE_RUNS }, (_, run) => {
    const start = rows.slice(run * spacing, run * spacing + RUN_ROWS);
    return lookAhead(start, rowLimit(RUN_ROWS, RUN_WEIGHT))[0];
  }).flat();
}

export const columnsOf = (rows: string[][]): Cells[] =>
  Array.from({ length: widthOf(rows) }, (_, column) => rows.map((row) => row[column]));

function methodOf(keyOf: KeyOf, kinds: [string, Choice[]][], otherBytes = 0): Method {
  return {
    keyOf,
    kinds: new Map(kinds.map(([key, choices]) => [key, choices.map(({ planner }) => planner)])),
    sampleBytes: kinds
      .flatMap(([, choices]) => choices)
      .reduce((sum, { bytes }) => sum + bytes, otherBytes),
  };
}

function byKinds(sample: string[][], keyOf: KeyOf, choose: (rows: string[][]) => Choice[]): Method {
  const groups = [...groupRows(sample, keyOf)].sort((a, b) => b[1].length - a[1].length);
  const kinds = groups
    .slice(0, MOST_KINDS)
    .filter(([, rows], rank) => rank === 0 || rows.length >= LEAST_KIND_ROWS);
  const others = groups.slice(kinds.length).flatMap(([, rows]) => rows);
  const keys = groups.map(([key]) => key);
  const order = Uint8Array.from(sample, (row) => Math.min(keys.indexOf(keyOf(row)), kinds.length));
  return methodOf(
    keyOf,
    kinds.map(([key, rows]) => [key, choose(rows)]),
    PART_BYTES * kinds.length +
      deflateText(order).length +
      deflateText(joinTextRows(others)).length,
  );
}

/** The promising ones, with the plainest first. */
export function exactMethods(sample: string[][]): Method[] {
  const choices = columnsOf(sample).map((cells) => choosePlanner(cells));
  const usual = methodOf(oneKind, [["", choices.map((choice) => choice.usual)]]);
  const tuned = (rows: string[][]): Choice[] =>
    columnsOf(rows).map((cells) => choosePlanner(cells).tuned);
  const divided = waysToDivide(sample).map((keyOf) => byKinds(sample, keyOf, tuned));
  const others = [
    methodOf(oneKind, [["", choices.map((choice) => choice.tuned)]]),
    ...divided.sort((a, b) => a.sampleBytes - b.sampleBytes).slice(0, 1),
  ].filter(({ sampleBytes }) => sampleBytes < (1 - LEAST_GAIN) * usual.sampleBytes);
  const least = Math.min(...[usual, ...others].map(({ sampleBytes }) => sampleBytes));
  return [usual, ...others].filter(({ sampleBytes }) => sampleBytes <= CLOSE_ENOUGH * least);
}

/** Divides rows as `exact` does, and also wherever their columns may mean something else. */
export function roundingMethod(
  sample: string[][],
  exact: Method,
  structure: KeyOf,
  roundingsOf: (key: string) => Roundings,
): Method {
  const keyOf: KeyOf = (row) => `${structure(row)}\n${exact.keyOf(row)}`;
  return byKinds(sample, keyOf, (rows) => {
    const roundings = roundingsOf(structure(rows[0]));
    return columnsOf(rows).map((cells, column) => chooseRounded(cells, roundings[column] ?? []));
  });
}
