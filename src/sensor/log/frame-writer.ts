// Writes rows into frames that each decode alone, cut into segments that each end in a check. Bits
// gather in a small buffer, the stage, and leave in batches of whole words; a frame is never held.
//
//   CLOSED --openFrame--> GRANTED --writeRow--> OPEN --closeFrame, or a row does not fit--> CLOSED
//
// targets/thumb/frame.c is the same in C.

import { CRC_START } from "../../core/crc32";
import { isTime, type Row } from "../description";
import { createFastWriter } from "../fast/fast-row-writer";
import { WITH_BEST, WITH_CRC_TABLE, WITH_WHOLE_API } from "../features";
import { Has, Log, Marker, Rules, Short, Version } from "../format";
import { createStage, endSegment, put, putHeaderStart } from "../stage";
import { addNibbleTable, batchCrc } from "./batch-crc";
import { endLongSegment, endShortSegment, shortWords } from "./checkpoints";
import { createWriter } from "./levels";
import { createRowLevels, Refusal } from "./levels-of-row";
import type { LogSettings } from "./settings";
import { stageBytes } from "./stage-bytes";

/** What became of a row. A negative number is a `Refusal`, and nothing has changed. */
export const enum Outcome {
  TAKEN = 0,
  /** Taken, and it is the first since a flush, or a batch is due. */
  ATTEND = 1,
  /** Not taken: send what is due, open a frame, and give it again. */
  NEEDS_FRAME = 2,
}

/** @internal Whatever a call makes due must be sent before the next call. */
export interface FrameWriter {
  writeRow(row: Row): Outcome;
  /** Lets the next row start a frame of at most `bytes`. */
  openFrame(bytes: number): void;
  /** Makes all rows so far decodable. */
  flushRows(): void;
  /** Flushes, and takes no more rows into this frame. */
  closeFrame(): void;
  /** What is due stands at the start of this. */
  batchSource: Uint8Array;
  dueCount(): number;
  dropDue(): void;
  /** Starts a new recording, and drops what is not sent. */
  restartRecording(): void;
  /** In this recording. */
  rowsTaken(): number;
}

/** @internal */
export interface FinishingWriter extends FrameWriter {
  /** These two are members only so that the minifier leaves their text out of `writeRow`. */
  startSegment(time: number): boolean;
  attend(): Outcome;
  /** Marks the end of the log. False if that needs a frame to be opened first. */
  markEnd(): boolean;
}

const enum Phase {
  CLOSED,
  GRANTED,
  OPEN,
}

/** @internal `fullMarker` ends a frame that has no room for a row. A batch is due from `batchBytes` on. */
export function createFrameWriter(
  settings: LogSettings,
  fullMarker: Marker,
  batchBytes: number,
): FinishingWriter {
  let unflushedRows: number;
  let rowsInFrame: number;
  let lastTime: number;
  /** A row must leave fewer bytes staged than this, so that the frame can still be closed. */
  let room: number;
  /** Whether a row of 32-bit integers is its own levels. */
  let takesIntegers: boolean;
  let phase: Phase;
  let rowsBeforeFrame: number;
  let crc: number;
  /** Whether the segment has a tag, and is all staged. */
  let mayBeShort: boolean;
  /** How many staged bytes are checksummed and must leave. */
  let dueBytes: number;
  /** Only its remainder by four matters. */
  let sentBytes: number;
  const { channelCount, timeStep, logFlags } = settings;
  const hasTime = logFlags & Has.TIME;
  const stage = createStage(stageBytes(settings, batchBytes));
  if (WITH_CRC_TABLE) addNibbleTable(stage);
  const rules = hasTime ? Rules.SECOND_TIMED : Rules.SECOND;
  const codeRow = WITH_BEST
    ? createWriter(stage, channelCount, logFlags & Has.LEVEL_BEST, rules)
    : createFastWriter(stage, channelCount, rules);
  const levels = createRowLevels(settings);

  function putHeader(): void {
    const { descriptionBytes, descriptionBits } = settings;
    const { unsignedNow, unsignedNeeded } = levels;
    putHeaderStart(stage, rowsBeforeFrame, lastTime, Version.SECOND);
    for (let bit = 0; bit < descriptionBits; bit += 8) {
      const width = Math.min(8, descriptionBits - bit);
      put(stage, descriptionBytes.charCodeAt(bit >> 3) >> (8 - width), width);
    }
    let anyUnsigned = 0;
    for (let channel = 0; channel < channelCount; channel++) {
      unsignedNow[channel] = unsignedNeeded[channel];
      anyUnsigned |= unsignedNow[channel];
    }
    put(stage, anyUnsigned, 1);
    for (let channel = 0; anyUnsigned && channel < channelCount; channel++)
      put(stage, unsignedNow[channel], 1);
    takesIntegers = !anyUnsigned && !(logFlags & (Has.RESOLUTION | Has.MAX_ERROR));
    crc = CRC_START;
    phase = Phase.OPEN;
  }

  /** False if there is no frame for it. */
  function startSegment(time: number): boolean {
    mayBeShort = phase === Phase.OPEN;
    if (mayBeShort) put(stage, Short.TAG, Short.TAG_BITS);
    else if (phase === Phase.GRANTED) {
      if (hasTime) lastTime = time;
      putHeader();
    }
    return phase === Phase.OPEN;
  }

  function checkpoint(marker: Marker): void {
    endSegment(stage);
    const words = mayBeShort && marker === Marker.FLUSH && shortWords(stage, unflushedRows);
    crc = words
      ? endShortSegment(stage, crc, words, unflushedRows)
      : endLongSegment(stage, crc, marker, rowsInFrame, sentBytes);
    dueBytes = stage.stagedCount;
    unflushedRows = 0;
  }

  function close(marker: Marker): Outcome {
    if (unflushedRows) checkpoint(marker);
    // At most a tag is staged.
    else stage.looseCount = 0;
    rowsBeforeFrame += rowsInFrame;
    rowsInFrame = 0;
    phase = Phase.CLOSED;
    // The row that starts the next frame also chooses its signs.
    takesIntegers = false;
    return Outcome.NEEDS_FRAME;
  }

  function attend(): Outcome {
    if (stage.stagedCount > batchBytes) {
      dueBytes = stage.stagedCount & ~3;
      crc = batchCrc(crc, stage, dueBytes);
      mayBeShort = false;
    }
    return Outcome.ATTEND;
  }

  /** `first` is given with a row of levels, and stands for the first of them or the time in steps. */
  function writeRow(row: Row, first?: number): Outcome {
    if (first === undefined) {
      // The short way is for a row that is its own levels.
      if (!takesIntegers || !row || row.length !== channelCount) return writeReadings(row);
      let channel = channelCount;
      while (--channel >= hasTime && row[channel] === (row[channel]! | 0));
      first = row[0]!;
      if (
        channel >= hasTime ||
        (hasTime && !(typeof first === "number" && first >= 0 && first < Log.TIME_LIMIT))
      )
        return writeReadings(row);
      first -= first % 1;
    }
    if (!unflushedRows && !writer.startSegment(first)) return Outcome.NEEDS_FRAME;
    if (hasTime) {
      first -= lastTime;
      // Only a frame's header can hold a longer jump.
      if (first !== (first | 0)) return close(fullMarker);
      lastTime += first;
    }
    if (codeRow(row, first, rowsInFrame, room)) return close(fullMarker);
    if (++rowsInFrame >= Log.MAX_FRAME_ROWS) room = 0;
    return unflushedRows++ && stage.stagedCount <= batchBytes ? Outcome.TAKEN : writer.attend();
  }

  function writeReadings(row: Row): Outcome {
    if (!row || row.length !== channelCount) return -Refusal.WRONG_LENGTH;
    const time = row[0];
    if (hasTime && !isTime(time)) return -Refusal.BAD_TIME;
    const verdict = levels.takeRow(row);
    if (verdict < 0) return verdict;
    if (verdict && rowsInFrame) return close(fullMarker);
    const first = hasTime
      ? Math.floor((Math.floor(time!) + (timeStep >> 1)) / timeStep)
      : levels.levelRow[0];
    return writeRow(levels.levelRow, first);
  }

  const writer = {
    writeRow,
    startSegment,
    attend,
    batchSource: stage.stagedBytes,
    openFrame(bytes) {
      room = bytes - Log.CLOSING_BYTES;
      phase = Phase.GRANTED;
    },
    flushRows() {
      if (unflushedRows) checkpoint(Marker.FLUSH);
    },
    closeFrame() {
      close(Marker.FLUSH);
    },
    dueCount: () => dueBytes,
    dropDue() {
      const bytes = stage.stagedBytes;
      stage.stagedCount -= dueBytes;
      for (let at = stage.stagedCount; at--;) bytes[at] = bytes[dueBytes + at];
      room -= dueBytes;
      sentBytes = (sentBytes + dueBytes) & 3;
      dueBytes = 0;
    },
    restartRecording() {
      rowsBeforeFrame = rowsInFrame = unflushedRows = lastTime = 0;
      stage.stagedCount = dueBytes = sentBytes = 0;
      for (let channel = 0; channel < channelCount; channel++)
        levels.unsignedNow[channel] = levels.unsignedNeeded[channel] = 0;
      close(Marker.FLUSH);
    },
    rowsTaken: () => rowsBeforeFrame + rowsInFrame,
  } as FinishingWriter;

  if (WITH_WHOLE_API) {
    writer.markEnd = () => {
      if (phase === Phase.GRANTED) putHeader();
      else if (!unflushedRows && room + Log.CLOSING_BYTES < Log.CHECKPOINT_BYTES)
        close(Marker.FULL);
      if (phase === Phase.OPEN) checkpoint(Marker.END);
      return phase === Phase.OPEN;
    };
  }
  writer.restartRecording();
  return writer;
}
