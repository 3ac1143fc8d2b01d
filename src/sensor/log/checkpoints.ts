// The three ways in which a segment ends. Each takes the frame's CRC so far, and returns it with
// all that is staged added, but for the check itself. targets/thumb/frame.c is the same in C.

import { Log, Marker, Short } from "../format";
import { put, putCheckpoint, putSevens, type Stage } from "../stage";
import { batchCrc } from "./batch-crc";

/** @internal `sentBytes` have left the stage. Only a flush is made to end on a word. */
export function endLongSegment(
  stage: Stage,
  crc: number,
  marker: Marker,
  rowsInFrame: number,
  sentBytes: number,
): number {
  // A checkpoint has nine bytes.
  while (marker === Marker.FLUSH && (sentBytes + stage.stagedCount + 9) & 3) put(stage, 0, 8);
  putCheckpoint(stage, marker, rowsInFrame);
  crc = batchCrc(crc, stage, stage.stagedCount);
  putSevens(stage, ~crc, Log.CHECKSUM_BYTES);
  return crc;
}

/** @internal The words that the staged segment of `rows` needs in a short form; 0 if none fits. */
export function shortWords(stage: Stage, rows: number): number {
  const bytes = stage.stagedBytes;
  let length = stage.stagedCount;
  if (length > Short.MOST_STAGED || rows > Short.MOST_ROWS) return 0;
  // A reader takes zeros to follow the end. The tag is not zero.
  while (!bytes[length - 1]) length--;
  if (rows === 1 && (length < 3 || (length === 3 && !(bytes[2] & Short.WORD_CHECK_MASK)))) return 1;
  const words = Math.max(Short.LEAST_WORDS, (length + Short.COUNTED_SPENDS + 3) >> 2);
  return words > Short.MOST_WORDS ? 0 : words;
}

/** @internal */
export function endShortSegment(stage: Stage, crc: number, words: number, rows: number): number {
  const bytes = stage.stagedBytes;
  const end = 4 * words;
  while (stage.stagedCount < end) bytes[stage.stagedCount++] = 0;
  stage.stagedCount = end;
  if (words === 1) {
    bytes[0] -= Short.LONG_FROM;
    crc = batchCrc(crc, stage, end);
    bytes[2] |= ~crc & Short.WORD_CHECK_MASK;
    bytes[3] = (~crc >> Short.WORD_CHECK_BITS) & 127;
  } else {
    for (let at = end - 1; at; at--) bytes[at] = bytes[at - 1];
    bytes[0] = Short.COUNTED_FROM + (words - Short.LEAST_WORDS) * Short.MOST_ROWS + rows - 1;
    crc = batchCrc(crc, stage, end);
    bytes[end - 2] = ~crc & 127;
    bytes[end - 1] = (~crc >> 7) & 127;
  }
  return crc;
}
