// Writes one frame of a table. Unlike a board, a host sees the rows first, and describes them anew
// for each frame.

import { Log, Version } from "../../../../src/sensor/format";
import { joinChunks } from "../../chunks";
import { FIRST_PART, type Labels } from "../layout/annex";
import type { Layout } from "../layout/layout";
import { type Channel, writeChannels } from "../plan/channels";
import { byList, byNumbers, type Planner } from "../plan/choose-planner";
import type { ColumnPlan } from "../plan/plan-column";
import { columnsOf, LEAST_KIND_ROWS, type Method } from "./methods";
import { groupRows } from "./row-kinds";
import { type AnnexContent, isVersion2, writeAnnex } from "./write-annex";

export interface FrameRequest {
  rows: string[][];
  method: Method;
  firstRow: number;
  /** False if these are the table's last rows. */
  goesOn: boolean;
  labelsId: Uint8Array;
  labels: Labels | undefined;
  level: number;
  frameSize: number;
}

export interface TableFrame {
  bytes: Uint8Array;
  /** How many of the rows it holds: at least one, if there are any. */
  rows: number;
  annexBytes: number;
  /** Whether all is in the annex, so that no row can be left out to make the frame fit. */
  isAllAnnex: boolean;
}

function planRows(
  rows: string[][],
  planners: Planner[],
): { layout: Layout; channels: Channel[]; textRows: string[][] } {
  const columns = columnsOf(rows);
  const channelsIn = (all: ColumnPlan[][]): Channel[] =>
    all.flat().flatMap(({ channels }) => channels);
  let plans = columns.map((cells, index) => (planners[index] ?? byNumbers)(cells));
  // As a list, no column needs more than one channel.
  if (channelsIn(plans).length > Log.MAX_CHANNELS) plans = columns.map(byList);
  return {
    layout: plans.map((own) => (own.length > 1 ? own.map(({ piece }) => piece) : own[0].piece)),
    channels: channelsIn(plans),
    textRows: plans.flat().flatMap(({ textRows = [] }) => textRows),
  };
}

/** A part for each of `kinds`, and one of text for any other rows. */
function planParts(
  { rows, method, level }: FrameRequest,
  kinds: [string, string[][]][],
): AnnexContent {
  const plans = kinds.map(([key, own]) => planRows(own, method.kinds.get(key)!));
  const partOf = new Map(kinds.flatMap(([, own], part) => own.map((row) => [row, part] as const)));
  const others = rows.filter((row) => !partOf.has(row));
  const parts = [
    ...plans.map(({ layout }) => layout),
    ...(others.length > 0 ? [{ text: others.length }] : []),
  ];
  const letterOf = (row: string[]): string =>
    String.fromCharCode(FIRST_PART + (partOf.get(row) ?? kinds.length));
  return {
    parts,
    order: parts.length > 1 ? rows.map(letterOf).join("") : undefined,
    textRows: [...plans.flatMap(({ textRows }) => textRows), ...others],
    innerFrames: joinChunks(
      plans.map(
        ({ channels }, part) =>
          writeChannels(channels, { rows: kinds[part][1].length, level }).bytes,
      ),
    ),
  };
}

export function writeTableFrame(request: FrameRequest): TableFrame {
  const { rows, method, labelsId, labels } = request;
  const groups = [...groupRows(rows, method.keyOf)];
  const kinds = groups.filter(
    ([key, own]) => method.kinds.has(key) && own.length >= Math.min(LEAST_KIND_ROWS, rows.length),
  );
  const isAllAnnex = groups.length > 1 || kinds.length < groups.length;
  let content: AnnexContent;
  let channels: Channel[] = [];
  if (isAllAnnex) content = planParts(request, kinds);
  else {
    const plan = planRows(rows, method.kinds.get(kinds[0]?.[0]) ?? []);
    const isPlain = plan.layout.length > 0 && plan.layout.every((entry) => entry === 0);
    content = { layout: isPlain ? undefined : plan.layout, textRows: plan.textRows };
    channels = plan.channels;
  }
  const annex = writeAnnex(labelsId, { ...content, labels });
  const frameSize = isAllAnnex ? Infinity : request.frameSize;
  const version = isVersion2(content) ? Version.SECOND : Version.FIRST;
  const frame = writeChannels(channels, {
    ...request,
    rows: rows.length,
    version,
    annex,
    frameSize,
  });
  return { ...frame, annexBytes: annex.length, isAllAnnex };
}
