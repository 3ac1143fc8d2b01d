// The stage is a small buffer in which the bits of a log wait, most significant first.
// A zero bit is stuffed after
// every 0xFF byte, so that neither a marker nor erased flash can appear among the data.

import type { Status } from "../core/status";
import type { Row } from "./description";
import { Log, Marker, Size, Version } from "./format";

/** @internal */
export interface Stage {
  stagedBytes: Uint8Array;
  stagedCount: number;
  /** The bits that do not fill a byte yet are the low `looseCount` bits of this. */
  looseBits: number;
  looseCount: number;
  /** The byte that is followed by a stuffed bit. Packets have no markers, and make it -1. */
  stuffedByte: number;
  /** Set by a level that holds bits back, to release them at the end of a segment. */
  releaseBits?: () => void;
  /** Set by a writer that takes checksums of the stage. */
  nibbleTable?: Int32Array;
}

/**
 * Stages row `index` of a frame, with `first` in place of its first value; row 0 forgets all
 * earlier ones. Whatever is no 32-bit integer counts as missing. Returns DONE, or NEED_OUTPUT if
 * `limit` whole bytes would be staged: the stage is then as it was, and the frame takes no more
 * rows. Row 0 is taken whatever its size.
 */
export type WriteRow = (row: Row, first: unknown, index: number, limit: number) => Status;

/** The stage has room for a batch that waits, one row, and a checkpoint. */
export const enum StageRoom {
  BATCH = 56,
  SHARED = 96,
  A_CHANNEL = 16,
}

/** @internal */
export function createStage(bytes: number): Stage {
  return {
    stagedBytes: new Uint8Array(bytes),
    stagedCount: 0,
    looseBits: 0,
    looseCount: 0,
    stuffedByte: Marker.ESCAPE,
  };
}

/** @internal Appends `value` in `width` bits, which may be more than 32. */
export function put(stage: Stage, value: number, width: number): void {
  if (width > 24) {
    put(stage, value >>> 16, width - 16);
    value &= 0xffff;
    width = 16;
  }
  stage.looseBits = (stage.looseBits << width) | value;
  for (stage.looseCount += width; stage.looseCount > 7;) {
    // From here on it is the byte that is full.
    value = (stage.looseBits >> (stage.looseCount -= 8)) & 255;
    stage.stagedBytes[stage.stagedCount++] = value;
    // The byte's last bit, cleared, serves as the stuffed zero.
    if (value === stage.stuffedByte) stage.looseBits ^= 1 << stage.looseCount++;
  }
}

/** @internal Appends a whole number below 2^53, or NO_NUMBER. */
export function putNumber(stage: Stage, value: number): void {
  const size = bitSize(value);
  if (size < Size.MISSING) put(stage, value < 0 ? Size.MISSING : size, Size.BITS);
  else put(stage, size + ((Size.LONG << Size.BITS) - Size.MISSING), 2 * Size.BITS);
  let place = 1;
  while (2 * place <= value) place *= 2;
  while ((place /= 2) >= 1) put(stage, (value / place) & 1, 1);
}

/** @internal Makes all rows so far decodable, and ends on a byte. */
export function endSegment(stage: Stage): void {
  if (stage.releaseBits) stage.releaseBits();
  put(stage, 0, -stage.looseCount & 7);
}

/** @internal Appends the low bits of `value` in `count` bytes of seven bits, lowest first. */
export function putSevens(stage: Stage, value: number, count: number): void {
  for (; count--; value >>>= 7) put(stage, value & 127, 8);
}

/** @internal Appends a frame's header up to its description. */
export function putHeaderStart(
  stage: Stage,
  firstRow: number,
  startTime: number,
  version?: Version,
): void {
  stage.stagedBytes[stage.stagedCount++] = Marker.ESCAPE;
  put(stage, (Marker.FRAME << 8) | (version || Version.FIRST), 16);
  putNumber(stage, firstRow);
  putNumber(stage, startTime);
}

/** @internal Appends a checkpoint up to its checksum. */
export function putCheckpoint(stage: Stage, marker: Marker, rowsInFrame: number): void {
  endSegment(stage);
  stage.stagedBytes[stage.stagedCount++] = Marker.ESCAPE;
  put(stage, marker, 8);
  putSevens(stage, rowsInFrame, Log.COUNT_BYTES);
}

export function bitSize(value: number): number {
  let size = 0;
  for (; value >= 1; value /= 2) size++;
  return size;
}
