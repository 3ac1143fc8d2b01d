// Writes one frame of a table. Unlike a board, a host sees the rows first, and describes them anew
// for each frame.

import { CRC_START, updateCrc } from "../../../../src/core/crc32";
import { describeChannels } from "../../../../src/sensor/description";
import { Has, Log, Marker } from "../../../../src/sensor/format";
import { createWriter } from "../../../../src/sensor/log/levels";
import { quantizeRow } from "../../../../src/sensor/quantize";
import {
  createStage,
  put,
  putCheckpoint,
  putHeaderStart,
  putNumber,
  putSevens,
  StageRoom,
} from "../../../../src/sensor/stage";
import { DataError } from "../../errors";
import { widthOf } from "../../table/columns/table";
import type { Labels } from "../layout/annex";
import { writeAnnex } from "./write-annex";
import type { Bound } from "./bound";
import { MOST_TOKENS } from "../layout/cell";
import { type ColumnPlan, planColumn } from "./plan-column";

export interface FrameRequest {
  rows: string[][];
  firstRow: number;
  /** Whether these are the table's last rows. */
  endsTable: boolean;
  labelsId: Uint8Array;
  labels: Labels | undefined;
  bounds: (Bound | undefined)[];
  level: number;
  frameSize: number;
}

export interface TableFrame {
  bytes: Uint8Array;
  /** How many of the rows fitted: at least one, if there are any. */
  rows: number;
  /** How many of the bytes describe cells' text. */
  annexBytes: number;
}

function planColumns(rows: string[][], bounds: (Bound | undefined)[]): ColumnPlan[] {
  const width = widthOf(rows);
  if (width > Log.MAX_CHANNELS) {
    throw new DataError(`a row has ${width} cells, over the limit of ${Log.MAX_CHANNELS}`);
  }
  const plan = (mostTokens: number): ColumnPlan[] =>
    Array.from({ length: width }, (_, column) =>
      planColumn(
        rows.map((row) => row[column]),
        mostTokens ? bounds[column] : undefined,
        mostTokens,
      ),
    );
  const plans = plan(MOST_TOKENS);
  // As text, no column needs more than one channel.
  return plans.flatMap(({ channels }) => channels).length > Log.MAX_CHANNELS ? plan(0) : plans;
}

export function writeTableFrame(request: FrameRequest): TableFrame {
  const { rows, labelsId, labels, level, frameSize } = request;
  const plans = planColumns(rows, request.bounds);
  const channels = plans.flatMap((plan) => plan.channels);
  const isPlain = plans.length > 0 && plans.every(({ column }) => column === 0);
  const annex = writeAnnex(labelsId, {
    labels,
    layout: isPlain ? undefined : plans.map(({ column }) => column),
  });
  if (channels.length === 0) channels.push({ values: rows.map(() => 0), decimals: 0, maxError: 0 });

  const listOf = (name: "decimals" | "maxError"): number[] | undefined =>
    channels.some((channel) => channel[name])
      ? channels.map((channel) => channel[name])
      : undefined;
  const options = {
    channels: channels.length,
    decimals: listOf("decimals"),
    maxError: listOf("maxError"),
  };
  const maxErrors = options.maxError ?? [];
  const stage = createStage(
    frameSize + 2 * (annex.length + StageRoom.SHARED + StageRoom.A_CHANNEL * channels.length),
  );
  const writeRow = createWriter(stage, channels.length, level);
  putHeaderStart(stage, request.firstRow, 0);
  const noNames = 0;
  for (const number of [
    ...describeChannels(options, level | Has.ANNEX),
    ...maxErrors,
    noNames,
    annex.length,
  ]) {
    putNumber(stage, number);
  }
  for (const byte of annex) put(stage, byte, 8);

  let count = 0;
  for (; count < rows.length; count++) {
    const values = channels.map((channel) => channel.values[count]);
    const row = options.maxError ? quantizeRow(values, maxErrors, values) : values;
    if (writeRow(row, row[0], count, frameSize - Log.CHECKPOINT_BYTES)) break;
  }
  putCheckpoint(
    stage,
    request.endsTable && count === rows.length ? Marker.END : Marker.FULL,
    count,
  );
  putSevens(
    stage,
    ~updateCrc(CRC_START, stage.stagedBytes, 0, stage.stagedCount),
    Log.CHECKSUM_BYTES,
  );
  return {
    bytes: stage.stagedBytes.slice(0, stage.stagedCount),
    rows: count,
    annexBytes: annex.length,
  };
}
