// Cuts a download of a log into its frames, and says which rows each holds.

import { Status } from "../../../../src/core/status";
import { Marker } from "../../../../src/sensor/format";
import { DataError } from "../../errors";
import { readLog } from "../read/read-log";

export interface StoredFrame {
  /** From the frame's marker to the next one, without the erased flash at its end. */
  bytes: Uint8Array;
  /** The rows that its recording had before it. */
  firstRow: number;
  /** The rows that can be read from it. */
  rows: number;
  /** The same for all copies of a frame, however far it had grown. */
  key: string;
  /** Of the first row, if the log has a time channel. */
  time?: number;
  /** False if it ends in bytes that cannot be read. */
  isWhole: boolean;
  /** Frames that follow it and cannot be read. They are kept so that the damage is reported. */
  debris: Uint8Array[];
}

export function frameStarts(bytes: Uint8Array): number[] {
  const starts: number[] = [];
  for (let at = -1; (at = bytes.indexOf(Marker.FRAME, at + 1)) >= 0;) {
    if (bytes[at - 1] === Marker.ESCAPE) starts.push(at - 1);
  }
  return starts;
}

export function withoutErasedEnd(bytes: Uint8Array): Uint8Array {
  return bytes.subarray(0, bytes.findLastIndex((byte) => byte !== Marker.ESCAPE) + 1);
}

export function commonLength(a: Uint8Array, b: Uint8Array): number {
  const most = Math.min(a.length, b.length);
  let length = 0;
  while (length < most && a[length] === b[length]) length++;
  return length;
}

/** Undefined if not even the header can be read. */
export function readFrame(bytes: Uint8Array): StoredFrame | undefined {
  let frame: StoredFrame | undefined;
  let channels = 0;
  let hasTime = false;
  try {
    for (const event of readLog([bytes])) {
      if ("frame" in event) {
        const { firstRow } = event.frame;
        frame = { bytes, firstRow, rows: 0, key: `${firstRow}`, isWhole: true, debris: [] };
        channels = event.frame.decimals.length;
        hasTime = event.frame.hasTime;
      } else if (!frame) continue;
      // A full frame that is read alone gives a loss too, since another should follow it.
      else if ("loss" in event) frame.isWhole &&= !event.loss.message.includes("damaged");
      else if (frame.rows++ === 0) {
        frame.key += `:${event.row.subarray(0, channels).join()}`;
        if (hasTime) frame.time = event.row[0];
      }
    }
  } catch (error) {
    if (!(error instanceof DataError) || error.status !== Status.BAD_SIGNATURE) throw error;
  }
  return frame;
}

/**
 * The readable frames of a download, and the unreadable ones before the first of them. Bytes before
 * the first marker are left out: they are the rest of a frame whose start a ring has dropped.
 */
export function cutIntoFrames(bytes: Uint8Array): { debris: Uint8Array[]; frames: StoredFrame[] } {
  const starts = frameStarts(bytes);
  const debris: Uint8Array[] = [];
  const frames: StoredFrame[] = [];
  starts.forEach((start, index) => {
    const piece = withoutErasedEnd(bytes.subarray(start, starts[index + 1]));
    const frame = readFrame(piece);
    if (frame) frames.push(frame);
    else (frames.at(-1)?.debris ?? debris).push(piece);
  });
  if (frames.length === 0 && withoutErasedEnd(bytes).length > 0) {
    throw new DataError(
      "no rows can be read: it is no sensor log, or all its frames are damaged",
      Status.BAD_SIGNATURE,
    );
  }
  return { debris, frames };
}

/** Whether `next` holds the rows that come straight after those of `frame`. */
export const continues = (frame: StoredFrame, next: StoredFrame): boolean =>
  next.firstRow > 0 && next.firstRow === frame.firstRow + frame.rows;
