// The rows of a coded packet. A packet is too short for slow learning, so a channel's first value
// and first residual state their own sizes, and the second of those sets the Rice parameter.

import { NO_NUMBER } from "../../format";
import type { PacketShape } from "../shape/packet-shape";
import { CodedModel } from "./coded-model";
import { Coded, type CompactWidths, Phase } from "./compact-format";
import { fold, numberBits, type PacketBits, sizeOf, twoTo } from "./packet-bits";

/** @internal Levels are NaN where a value is missing. */
export interface CodedWriter {
  startCoded(): void;
  /** Appends a row. If it would pass `limit` bits, it returns false and nothing has changed. */
  putLevels(levels: Float64Array, limit: number): boolean;
  /** Appends a channel's first value. */
  putStart(channel: number, level: number): void;
  startBits(channel: number, level: number): number;
}

/** @internal */
export function createCodedWriter(
  bits: PacketBits,
  shape: PacketShape,
  widths: CompactWidths,
): CodedWriter {
  const { channelTotal, timeChannel, clockBits } = shape;
  const { fieldBases, fieldSpans, startWidths } = widths;
  const model = new CodedModel(channelTotal, timeChannel);
  const { phases, riceOrders, modelBytes } = model;
  const modelBefore = new Uint8Array(modelBytes.length);

  /** A date has a field of its own width. A time since the board started is shorter as a number. */
  function isDate(level: number): boolean {
    return level < twoTo(clockBits) && numberBits(level) >= clockBits;
  }

  function startBits(channel: number, level: number): number {
    if (startWidths[channel]) return startWidths[channel];
    if (channel === timeChannel) return 1 + (isDate(level) ? clockBits : numberBits(level));
    return numberBits(level === level ? fold(level) : NO_NUMBER);
  }

  function putStart(channel: number, level: number): void {
    if (startWidths[channel]) {
      const field = level === level ? level - fieldBases[channel] : fieldSpans[channel];
      bits.putBits(field, startWidths[channel]);
    } else if (channel !== timeChannel) bits.putSized(level === level ? fold(level) : NO_NUMBER);
    else if (isDate(level)) bits.putBits(level, clockBits + 1);
    else {
      bits.putBits(1, 1);
      bits.putSized(level);
    }
  }

  /** Appends a folded residual, or NO_NUMBER, in a code that states its size. Returns the order. */
  function putUnexpected(folded: number, phase: Phase): number {
    const size = sizeOf(folded);
    if (!phase) {
      bits.putBits(0, Coded.ESCAPE);
      bits.putSized(folded);
      // One outlier says less about the next residual than the only residual seen.
      return 2 * size - 3;
    }
    if (!folded) bits.putBits(0, 1);
    else if (size && Coded.SIZE_BASE + size < Coded.SIZE_ESCAPE) {
      bits.putBits(((Coded.SIZE_BASE + size - 1) << (size - 1)) + folded, size + 4);
    } else {
      bits.putBits(Coded.SIZE_ESCAPE, 5);
      bits.putSized(folded);
    }
    return 2 * size - 1;
  }

  /** Any value but a present one of a steady channel. Returns false if it cannot be coded. */
  function putUnsteady(channel: number, level: number): boolean {
    const isMissing = level !== level;
    let phase = phases[channel];
    if (phase >= Phase.MISSING) {
      bits.putBits(isMissing ? 1 : 0, 1);
      if (isMissing) return true;
      phases[channel] = phase -= Phase.MISSING;
    }
    if (phase === Phase.START) {
      putStart(channel, level);
      if (!isMissing) model.startChannel(channel, level);
    } else if (isMissing) putUnexpected(NO_NUMBER, phase);
    else return putChange(channel, level, phase);
    if (isMissing) phases[channel] += Phase.MISSING;
    return true;
  }

  function putChange(channel: number, level: number, phase: Phase): boolean {
    const residual = level - model.predictLevel(channel);
    const folded = residual < 0 ? -2 * residual - 1 : 2 * residual;
    let order = riceOrders[channel];
    const unit = 1 << (order >> 1);
    if (phase || folded >= Coded.ESCAPE * unit) {
      if (folded >= Coded.RESIDUAL_LIMIT) return false;
      order = putUnexpected(folded, phase);
      if (phase) phases[channel]--;
    } else {
      const quotient = (folded / unit) | 0;
      // In the quotient's place stands the one that ends its unary code.
      bits.putBits(folded - (quotient - 1) * unit, quotient + 1 + (order >> 1));
      order += quotient - 1;
    }
    model.learnLevel(channel, level, residual, order);
    return true;
  }

  return {
    startCoded: () => model.forgetRows(),
    putLevels(levels, limit) {
      const { bitsPut, lastBits } = bits;
      modelBefore.set(modelBytes);
      for (let channel = 0; channel < channelTotal; channel++) {
        const level = levels[channel];
        const isCoded =
          phases[channel] || level !== level
            ? putUnsteady(channel, level)
            : putChange(channel, level, Phase.STEADY);
        if (!isCoded || bits.bitsPut > limit) {
          modelBytes.set(modelBefore);
          bits.bitsPut = bitsPut;
          bits.lastBits = lastBits;
          return false;
        }
      }
      return true;
    },
    putStart,
    startBits,
  };
}
