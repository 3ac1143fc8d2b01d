// The fast path of a fixed order: one look-up decodes all the tokens that lie in the next few bits.
// The plain form is `takeTokens` in golomb-decoder.ts; test/core/fast-paths.test.mjs compares them.

import type { BitReader } from "../../core/bit-reader";
import type { Ring } from "../../core/ring";
import { readEnd, readUpTo, writeEnd, wroteUpTo } from "../../core/ring-spans";
import { type RunWindow, Window } from "./golomb-window";

const enum Step {
  /** The field for the output bits from the first tail on. */
  SPAN_MASK = 0xfff,
}

export class FixedRunTable {
  private readonly indexBits: number;
  /** Output bits before the first tail << 16 | output bits from it on << 4 | code bits. */
  private readonly steps: Int32Array;
  /** All the tails of a step as one change to the window. */
  private readonly changes: Int32Array;
  /** The most bytes that one step touches. */
  private reach = 0;
  private builtOrder = 0;
  private builtTail = 0;

  constructor(indexBits: number, steps: Int32Array, changes: Int32Array) {
    this.indexBits = indexBits;
    this.steps = steps;
    this.changes = changes;
  }

  /** Makes the table decode this order, whose tokens are no longer than an index. */
  build(order: number, width: number, tail: number): void {
    this.builtOrder = order;
    this.builtTail = tail;
    this.reach = ((2 * this.indexBits * order) >> 3) + Window.FILL_BYTES + 4;
    for (let index = 0; index < this.steps.length; index++) this.buildEntry(index, width);
  }

  private buildEntry(index: number, width: number): void {
    const order = this.builtOrder;
    const shortWords = (1 << width) - order;
    let left = this.indexBits;
    let before = 0;
    let span = 0;
    let change = 0;
    while (left > 0) {
      let length = 1;
      let run = order;
      if (((index >> (left - 1)) & 1) === 0) {
        run = ((index << width) >> (left - 1)) & ((1 << width) - 1);
        length += run >> 1 < shortWords ? width - 1 : width;
        run = length > width ? run - shortWords : run >> 1;
      }
      const mostSpan = run < order ? Window.MOST_SPAN : Step.SPAN_MASK;
      if (length > left || (span > 0 && span + run > mostSpan)) break;
      left -= length;
      if (span === 0) before += run;
      else span += run;
      if (run < order) change ^= this.builtTail >>> span++;
    }
    this.steps[index] = (before << 16) | (span << 4) | (this.indexBits - left);
    this.changes[index] = change;
  }

  /**
   * Decodes while both rings have plenty in one piece, and returns false if they have not. Two bytes
   * always stay in `input`, so no step can take the ending of the payload for a token.
   */
  decode(reader: BitReader, input: Ring, window: RunWindow, output: Ring): boolean {
    let head = input.head;
    let tail = output.tail;
    const headEnd = readEnd(input) - 3;
    const tailEnd = writeEnd(output) - this.reach;
    if (head >= headEnd || tail >= tailEnd) return false;
    const { steps, changes, indexBits } = this;
    const mask = (1 << indexBits) - 1;
    const source = input.data;
    const target = output.data;
    const filler = window.filler;
    const fillBlock = filler.block;
    let { bits, bitCount } = reader;
    let { upcoming, position } = window;
    // Counted from the far end of an index, so that it is the shift which finds the index.
    bitCount -= indexBits;
    for (;;) {
      if (bitCount < 0) {
        if (head >= headEnd) break;
        bits = (bits << 16) | (source[head++] << 8) | source[head++];
        bitCount += 16;
      }
      const index = (bits >> bitCount) & mask;
      const step = steps[index];
      position += step >> 16;
      if (position > 15) {
        if (tail >= tailEnd) {
          position -= step >> 16;
          break;
        }
        target[tail++] = upcoming >> 24;
        target[tail++] = upcoming >> 16;
        if (position < 32) upcoming = (upcoming << 16) | ((upcoming & 3) * 0x5555);
        else {
          target[tail++] = upcoming >> 8;
          target[tail++] = upcoming;
          const repeated = (upcoming & 3) * 0x55;
          upcoming = (repeated * 0x1010101) | 0;
          if (position > 47) {
            const end = tail + ((position >> 4) << 1) - 4;
            if (repeated !== fillBlock[0]) filler.repeat(repeated, target, tail, end);
            else for (; tail < end; tail += Window.FILL_BYTES) target.set(fillBlock, tail);
            tail = end;
          }
        }
        position &= 15;
      }
      upcoming ^= changes[index] >>> position;
      position += (step >> 4) & Step.SPAN_MASK;
      bitCount -= step & 15;
    }
    reader.bits = bits;
    reader.bitCount = bitCount + indexBits;
    window.upcoming = upcoming;
    window.position = position;
    readUpTo(input, head);
    wroteUpTo(output, tail);
    return true;
  }
}
