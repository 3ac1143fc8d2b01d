// Runs inside a scan line, in the adaptive Golomb code of golomb-format.ts. The decoder knows how
// much `room` is left in the line, so a run that fills it needs no remainder: its last `1` token
// stands for whatever is left. Each kind of run keeps its level in its own `slot` of `levels`.

import type { BitReader } from "../../core/bit-reader";
import type { BitWriter } from "../../core/bit-writer";
import type { Ring } from "../../core/ring";
import { levelWidth, Runs } from "./golomb-format";

/** Puts 26 bytes at most, where `room` is at most 2^20. */
export function putRowRun(
  writer: BitWriter,
  levels: Uint8Array,
  slot: number,
  length: number,
  room: number,
): void {
  let level = levels[slot];
  let width = levelWidth(level);
  const fillsRow = length === room;
  while (length >> width > 0) {
    writer.put(1, 1);
    length -= 1 << width;
    if (level < Runs.TOP_LEVEL) width = levelWidth(++level);
  }
  if (!fillsRow) {
    writer.put(length, 1 + width);
    if (level > 0) level--;
  } else if (length > 0) writer.put(1, 1);
  levels[slot] = level;
}

export const enum RowRun {
  /** The input ran out: repeat the call later. */
  STARVED = -1,
  /** The run is said to end inside the line, but does not. */
  TOO_LONG = -2,
}

export class RowRunReader {
  /** What the tokens taken so far stand for. Set it to 0 at the start of a stream. */
  partLength = 0;

  /** Returns the length of the run, or a `RowRun`. */
  readRun(reader: BitReader, input: Ring, levels: Uint8Array, slot: number, room: number): number {
    let length = this.partLength;
    while (length < room) {
      const level = levels[slot];
      const width = levelWidth(level);
      const isWhole = reader.bitCount > width || reader.load(input, 1 + width);
      const token = reader.peek(1 + width);
      if (token >> width === 1) {
        reader.bitCount--;
        length += 1 << width;
        if (length <= room && level < Runs.TOP_LEVEL) levels[slot] = level + 1;
      } else if (isWhole) {
        reader.bitCount -= 1 + width;
        if (level > 0) levels[slot] = level - 1;
        this.partLength = 0;
        return length + token < room ? length + token : RowRun.TOO_LONG;
      } else {
        this.partLength = length;
        return RowRun.STARVED;
      }
    }
    this.partLength = 0;
    return room;
  }
}
