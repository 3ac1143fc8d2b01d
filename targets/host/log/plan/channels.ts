// Writes channels as one frame of a sensor log.

import { CRC_START, updateCrc } from "../../../../src/core/crc32";
import { describeChannels } from "../../../../src/sensor/description";
import { Has, Log, Marker, Rules, Version } from "../../../../src/sensor/format";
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

export interface Channel {
  /** NaN is missing. */
  values: number[];
  decimals: number;
  maxError: number;
}

export interface FrameSettings {
  rows: number;
  level: number;
  firstRow?: number;
  /** The second makes a reader of the first refuse the frame. */
  version?: Version;
  annex?: Uint8Array;
  /** Rows that would make the frame larger are left out, but never the first. */
  frameSize?: number;
  /** Whether another frame follows these rows. */
  goesOn?: boolean;
}

export const exactChannel = (values: number[]): Channel => ({ values, decimals: 0, maxError: 0 });

export function writeChannels(
  given: Channel[],
  { rows, level, firstRow = 0, version, annex, frameSize = Infinity, goesOn }: FrameSettings,
): { bytes: Uint8Array; rows: number } {
  const channels = given.length > 0 ? given : [exactChannel(Array(rows).fill(0))];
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
  const rowRoom = StageRoom.A_CHANNEL * channels.length;
  const room = Math.min(frameSize, rows * rowRoom);
  const stage = createStage(room + 2 * ((annex?.length ?? 0) + StageRoom.SHARED + rowRoom));
  const isSecond = version === Version.SECOND;
  const writeRow = createWriter(
    stage,
    channels.length,
    level,
    isSecond ? Rules.SECOND : Rules.FIRST,
  );
  putHeaderStart(stage, firstRow, 0, version);
  const noNames = 0;
  const description = describeChannels(options, level | (annex ? Has.ANNEX : 0));
  for (const number of [...description, ...maxErrors, noNames]) putNumber(stage, number);
  if (annex) putNumber(stage, annex.length);
  for (const byte of annex ?? []) put(stage, byte, 8);
  const noUnsignedChannels = 0;
  if (isSecond) put(stage, noUnsignedChannels, 1);

  const limit = Math.min(frameSize - Log.CHECKPOINT_BYTES, stage.stagedBytes.length);
  let count = 0;
  for (; count < rows; count++) {
    const values = channels.map((channel) => channel.values[count]);
    const row = options.maxError ? quantizeRow(values, maxErrors, values) : values;
    if (writeRow(row, row[0], count, limit)) break;
  }
  putCheckpoint(stage, goesOn || count < rows ? Marker.FULL : Marker.END, count);
  const checksum = ~updateCrc(CRC_START, stage.stagedBytes, 0, stage.stagedCount);
  putSevens(stage, checksum, Log.CHECKSUM_BYTES);
  return { bytes: stage.stagedBytes.slice(0, stage.stagedCount), rows: count };
}
