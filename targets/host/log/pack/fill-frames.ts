// Packs a batch of rows by one method, into frames of one size.

import { Log } from "../../../../src/sensor/format";
import type { Labels } from "../layout/annex";
import type { Method } from "./methods";
import { type TableFrame, writeTableFrame } from "./table-frame";
import { writeAnnex } from "./write-annex";

export interface Batch {
  rows: string[][];
  firstRow: number;
  isLast: boolean;
  labels: Labels;
  labelsId: Uint8Array;
  level: number;
}

export interface Packing {
  frames: Uint8Array[];
  bytes: number;
  method: Method;
  frameSize: number;
}

/** A frame with much text is not worth another try once it is this full. */
const FULL_ENOUGH = 0.8;
/** After the first two frames, the labels are repeated so as to take this share of the log. */
const LABELS_SHARE = 1 / 64;
/** The first guess is that a row takes this many bytes. */
const ROW_BYTES = 16;

/** A frame that can leave rows out is offered a few too many, and any other a few too few. */
const rowsToFill = (frame: TableFrame, frameSize: number): number =>
  ((frame.isAllAnnex ? 0.95 : 1.05) * frame.rows * frameSize) / frame.bytes.length;

/** Finds how many rows fill a frame, starting from a guess. Text is paid for before the rows are. */
function fillFrame(
  write: (count: number) => TableFrame,
  waiting: number,
  guess: number,
  frameSize: number,
): TableFrame {
  let tooMany = Math.min(waiting, Log.MAX_FRAME_ROWS) + 1;
  let best: TableFrame | undefined;
  for (let tries = 0; ; tries++) {
    const count = Math.min(Math.max(1, Math.ceil(guess)), tooMany - 1);
    const frame = write(count);
    const fits = frame.bytes.length <= frameSize || count <= 1;
    if (fits && (!best || frame.rows >= best.rows)) best = frame;
    if (frame.rows < count) {
      const wasted = (frame.annexBytes * (count - frame.rows)) / count;
      if (best && (wasted < frameSize / 32 || tries > 6)) return best;
      tooMany = count;
      // The annex shrinks with the rows, and the rest does not.
      const rowBytes =
        frame.annexBytes / count + (frame.bytes.length - frame.annexBytes) / frame.rows;
      guess = fits
        ? frameSize / rowBytes
        : Math.min(0.5, (0.5 * frameSize) / frame.annexBytes) * count;
    } else if (!fits) {
      if (best && tries > 6) return best;
      tooMany = count;
      // Where a few rows make all the size, guesses by proportion would creep.
      guess = Math.min(rowsToFill(frame, frameSize), tries > 2 ? count / 2 : count);
    } else {
      const isFull =
        frame.bytes.length > FULL_ENOUGH * frameSize && frame.annexBytes > frameSize / 8;
      if (isFull || count + 1 >= tooMany || tries > 12) return best!;
      guess = rowsToFill(frame, frameSize);
    }
  }
}

export function fillFrames(batch: Batch, method: Method, frameSize: number): Packing {
  const { rows, labels, labelsId, level } = batch;
  const labelBytes = writeAnnex(labelsId, { labels }).length;
  const labelPeriod = Math.ceil(labelBytes / (frameSize * LABELS_SHARE));
  const frames: Uint8Array[] = [];
  let guess = frameSize / ROW_BYTES;
  for (let index = 0, done = 0; index === 0 || done < rows.length; index++) {
    const common = { method, firstRow: batch.firstRow + done, labelsId, level, frameSize };
    const isDue = index % labelPeriod === 0 || (index === 1 && batch.firstRow === 0);
    // Long labels get a frame of their own, so that frames with rows keep to their size.
    const isApart = isDue && labelBytes > frameSize / 4;
    if (isApart) frames.push(writeTableFrame({ ...common, labels, rows: [], goesOn: true }).bytes);
    const write = (count: number): TableFrame =>
      writeTableFrame({
        ...common,
        labels: isDue && !isApart ? labels : undefined,
        rows: rows.slice(done, done + count),
        goesOn: !batch.isLast || done + count < rows.length,
      });
    const frame = fillFrame(write, rows.length - done, guess, frameSize);
    frames.push(frame.bytes);
    done += frame.rows;
    guess = rowsToFill(frame, frameSize);
  }
  return { frames, bytes: frames.reduce((sum, { length }) => sum + length, 0), method, frameSize };
}
