// The fast path of an adaptive order. The index is the next few code bits and the level. One
// look-up decodes the tokens that lie in those bits, or a word whose remainder alone goes beyond.
// The plain form is `takeTokens` in golomb-decoder.ts; test/core/fast-paths.test.mjs compares them.

import type { BitReader } from "../../core/bit-reader";
import type { Ring } from "../../core/ring";
import { readEnd, readUpTo, writeEnd, wroteUpTo } from "../../core/ring-spans";
import { levelWidth, Runs } from "./golomb-format";
import { Change, type RunWindow, Window } from "./golomb-window";

export const enum Level {
  /** Enough for `Runs.TOP_LEVEL`. */
  BITS = 6,
}

const enum Step {
  /** The most code bits of a step: all that a refill is sure to leave. */
  MOST_BITS = 16,
}

export class AdaptiveRunTable {
  private readonly codeBits: number;
  /** Output bits before the first tail << 16 | the mask of a remainder that adds to them. */
  private readonly steps: Int32Array;
  /** All the tails of a step as one change to the window. */
  private readonly changes: Int32Array;
  /** The next level << 9 | output bits from the first tail on << 5 | code bits. */
  private readonly moves: Uint16Array;
  private isDifferential = false;

  constructor(indexBits: number, steps: Int32Array, changes: Int32Array) {
    this.codeBits = indexBits - Level.BITS;
    this.steps = steps;
    this.changes = changes;
    this.moves = new Uint16Array(1 << indexBits);
  }

  build(tail: number): void {
    this.isDifferential = tail === Change.ALL_BITS;
    for (let code = 0; code < 1 << this.codeBits; code++) {
      for (let level = 0; level <= Runs.TOP_LEVEL; level++) this.buildEntry(code, level, tail);
    }
  }

  private buildEntry(code: number, level: number, tail: number): void {
    const index = (code << Level.BITS) | level;
    let left = this.codeBits;
    let before = 0;
    let mask = 0;
    let span = 0;
    let change = 0;
    // After a tail, the differential form goes on at a level that is not in the index.
    while (left > 0 && (span === 0 || !this.isDifferential)) {
      const width = levelWidth(level);
      const isTail = ((code >> (left - 1)) & 1) === 0;
      const rest = left - 1 - (isTail ? width : 0);
      let run = 1 << width;
      if (isTail) run = rest < 0 ? 0 : (code >> rest) & (run - 1);
      if (span > 0 && (rest < 0 || span + run > Window.MOST_SPAN)) break;
      if (this.codeBits - rest > Step.MOST_BITS) break;
      if (rest < 0) mask = (1 << width) - 1;
      left = rest;
      if (span === 0) before += run;
      else span += run;
      if (isTail) {
        change ^= (level > 0 ? tail : Change.ALL_BITS) >>> span++;
        if (level > 0) level--;
      } else if (level < Runs.TOP_LEVEL) level++;
    }
    this.steps[index] = (before << 16) | mask;
    this.changes[index] = change;
    this.moves[index] = (level << 9) | (span << 5) | (this.codeBits - left);
  }

  /** Two bytes always stay in `input`, so no step can take the ending of the payload for a token. */
  decode(reader: BitReader, input: Ring, window: RunWindow, output: Ring): boolean {
    let head = input.head;
    let tail = output.tail;
    const headEnd = readEnd(input) - 3;
    const tailEnd = writeEnd(output) - Window.FILL_BYTES - 4;
    if (head >= headEnd || tail >= tailEnd) return false;
    const { steps, changes, moves, isDifferential } = this;
    const indexBits = this.codeBits + Level.BITS;
    const codeMask = (1 << indexBits) - (1 << Level.BITS);
    const source = input.data;
    const target = output.data;
    const filler = window.filler;
    const fillBlock = filler.block;
    let { bits, bitCount } = reader;
    let { upcoming, position, level, otherLevel } = window;
    for (;;) {
      if (bitCount < Step.MOST_BITS) {
        if (head >= headEnd) break;
        bits = (bits << 16) | (source[head] << 8) | source[head + 1];
        head += 2;
        bitCount += 16;
      }
      const index = ((bits >> (bitCount - indexBits)) & codeMask) | level;
      const step = steps[index];
      const move = moves[index];
      bitCount -= move & 31;
      const run = (step >>> 16) + ((bits >> bitCount) & step & 0xffff);
      position += run;
      if (position > 15) {
        const end = tail + ((position >> 4) << 1);
        if (end >= tailEnd) {
          position -= run;
          bitCount += move & 31;
          break;
        }
        target[tail] = upcoming >> 24;
        target[tail + 1] = upcoming >> 16;
        if (position < 32) upcoming = (upcoming << 16) | ((upcoming & 3) * 0x5555);
        else {
          target[tail + 2] = upcoming >> 8;
          target[tail + 3] = upcoming;
          const repeated = (upcoming & 3) * 0x55;
          upcoming = (repeated * 0x1010101) | 0;
          if (repeated !== fillBlock[0]) filler.repeat(repeated, target, tail + 4, end);
          else for (tail += 4; tail < end; tail += Window.FILL_BYTES) target.set(fillBlock, tail);
        }
        tail = end;
        position &= 15;
      }
      const change = changes[index];
      upcoming ^= change >>> position;
      position += (move >> 5) & 15;
      if (isDifferential && change) {
        level = otherLevel;
        otherLevel = move >> 9;
      } else level = move >> 9;
    }
    const hasMoved = head !== input.head || bitCount !== reader.bitCount;
    reader.bits = bits;
    reader.bitCount = bitCount;
    window.upcoming = upcoming;
    window.position = position;
    window.level = level;
    window.otherLevel = otherLevel;
    readUpTo(input, head);
    wroteUpTo(output, tail);
    return hasMoved;
  }
}
