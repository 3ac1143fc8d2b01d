// The fast path of Rice decoding at an adaptive order: the steps of `GolombReader` and `SampleModel`
// in one loop over local variables, since an interpreter spends more on their calls than on their work.
// The plain form is the loop in rice-decoder.ts; test/core/fast-paths.test.mjs compares them.

import type { Ring } from "../../core/ring";
import { readEnd, readUpTo, writeEnd, wroteUpTo } from "../../core/ring-spans";
import { Coefficient } from "../../signal/coefficients";
import { Mean, SampleModel, Slot } from "./sample-model";
import type { GolombReader } from "../../entropy/golomb/golomb-reader";

export class SampleReader extends SampleModel {
  /** Stops at a word that is long or bad, and before either ring wraps. */
  takeSamples(reader: GolombReader, input: Ring, output: Ring): void {
    if (!this.adapts || !this.folds || reader.onesTaken > 0) return;
    const { slots, slotsUsed, sampleBits, signBit, weight1, weight2, weight3 } = this;
    const sampleMask = (1 << sampleBits) - 1;
    const isDifference = weight1 === 1 << Coefficient.FRACTION_BITS && (weight2 | weight3) === 0;
    const leadingOnes = reader.leadingOnes;
    const source = input.data;
    const target = output.data;
    const lastHead = readEnd(input) - 2;
    const lastTail = writeEnd(output) - 2;
    let { bits, bitCount } = reader;
    let slot = this.slot;
    let head = input.head;
    let tail = output.tail;
    let width = this.nextWidth;
    while (tail <= lastTail) {
      if (bitCount < 16) {
        if (head > lastHead) break;
        bits = (bits << 16) | (source[head] << 8) | source[head + 1];
        head += 2;
        bitCount += 16;
      }
      // The width seldom moves far, so the search starts at the last one.
      const sum = slots[slot + Slot.SUM];
      while (Mean.SUM_AT_WIDTH_0 << width < sum) width++;
      while (width && Mean.SUM_AT_WIDTH_0 << (width - 1) >= sum) width--;
      const ones = leadingOnes[(bits >> (bitCount - 8)) & 255];
      const left = bitCount - ones - 1 - width;
      const value = (ones << width) | ((bits >> left) & ((1 << width) - 1));
      if (ones === 8 || left < 0 || value > sampleMask) break;
      bitCount = left;

      let prediction = slots[slot];
      if (!isDifference) {
        const second = slots[slot + 1];
        const weighted = weight1 * prediction + weight2 * second + weight3 * slots[slot + 2];
        slots[slot + 2] = second;
        slots[slot + 1] = prediction;
        prediction =
          (weighted + (1 << (Coefficient.FRACTION_BITS - 1))) >> Coefficient.FRACTION_BITS;
      }
      const sample =
        ((prediction + ((value >> 1) ^ ((value << 31) >> 31)) + signBit) & sampleMask) - signBit;
      slots[slot] = sample;
      slots[slot + Slot.SUM] =
        sum - (sum >> Mean.SHIFT) + (value < sum + Mean.RISE ? value : sum + Mean.RISE);
      slot += Slot.COUNT;
      if (slot === slotsUsed) slot = 0;
      target[tail++] = sample;
      if (sampleBits === 16) target[tail++] = sample >> 8;
    }
    this.turnTo(slot);
    reader.bits = bits;
    reader.bitCount = bitCount;
    readUpTo(input, head);
    wroteUpTo(output, tail);
  }
}
