// The decoder of `TransformEncoder`. Its options are the most that it can take; the stream's own
// layout and steps are in the stream. It can stop at any bit of a number.
//
// Tables: 1,222 bytes by default; a block of rows, and 4 bytes a term, for each channel.

import { Read, starved } from "../../core/codec";
import { CodecId } from "../../core/envelope/envelope";
import { EnvelopeDecoder, envelopeDecoderBytes } from "../../core/envelope/envelope-decoder";
import type { Ring } from "../../core/ring";
import { Status } from "../../core/status";
import { BinaryDecoder } from "../../entropy/arithmetic/binary-decoder";
import { Interval } from "../../entropy/arithmetic/binary-interval";
import { LiftingDct, liftingDctBytes } from "../../signal/transforms/lifting-dct";
import {
  blockBytes,
  Place,
  Context,
  fractionOf,
  layoutBlockSize,
  levelUnit,
  Transform,
  type TransformLayout,
  TransformModel,
  transformModelBytes,
} from "./transform-model";

/**
 * What comes next. A stream is a STEP for each channel, then blocks. A block is MISSING_ROWS, then
 * for each channel LEVEL, REMAINDER, and TERMs with END_FLAGs among them; then its ROWS go out.
 * The numbers from LEVEL on have a sign.
 */
const enum Phase {
  ROWS,
  END_FLAG,
  STEP,
  MISSING_ROWS,
  LEVEL,
  REMAINDER,
  TERM,
}

const enum Digits {
  /** In place of how many are left, while their count is still being read. */
  UNCOUNTED = -1,
}

export class TransformDecoder extends EnvelopeDecoder {
  private readonly rows: Uint8Array;
  private readonly terms: Float64Array;
  private readonly dct: LiftingDct;
  private readonly model: TransformModel;
  private readonly coder: BinaryDecoder;
  private sampleBytes!: number;
  private blockSize!: number;
  private channelCount!: number;
  private phase!: Phase;
  private channel!: number;
  private term!: number;
  private missingRows!: number;
  /** Bytes of `rows` that have been written out. */
  private sent!: number;
  /** The number being read: its count of digits, those yet to come, its value. */
  private digits!: number;
  private digitsLeft!: number;
  private value!: number;

  constructor(options: TransformLayout = {}) {
    super(CodecId.TRANSFORM, Transform.PARAMETERS);
    this.rows = new Uint8Array(blockBytes(options));
    this.terms = new Float64Array(layoutBlockSize(options));
    this.dct = new LiftingDct(this.terms.length);
    this.model = new TransformModel(options);
    this.coder = new BinaryDecoder();
    this.beginStream(2, Transform.LEAST_BLOCK, 1);
    this.reset();
  }

  static tableBytes(options: TransformLayout = {}): number {
    const blockSize = layoutBlockSize(options);
    const forBlocks = blockBytes(options) + 8 * blockSize + liftingDctBytes(blockSize);
    return envelopeDecoderBytes(Transform.PARAMETERS) + forBlocks + transformModelBytes(options);
  }

  /** @internal */
  protected beginPayload(parameters: Uint8Array): Status {
    const sampleBytes = parameters[0];
    const blockSize = parameters[1] + 1;
    const channels = parameters[2];
    if (!isTransformLayout(sampleBytes, blockSize, channels)) return Status.BAD_HEADER;
    if (
      blockSize > this.terms.length ||
      channels > this.model.steps.length ||
      sampleBytes * blockSize * channels > this.rows.length
    ) {
      return Status.TABLES_TOO_SMALL;
    }
    this.beginStream(sampleBytes, blockSize, channels);
    return Status.DONE;
  }

  private beginStream(sampleBytes: number, blockSize: number, channels: number): void {
    this.sampleBytes = sampleBytes;
    this.blockSize = blockSize;
    this.channelCount = channels;
    this.model.reset();
    this.coder.reset();
    this.phase = Phase.STEP;
    this.channel = this.term = this.missingRows = this.sent = this.digits = this.value = 0;
    this.digitsLeft = Digits.UNCOUNTED;
  }

  /** @internal */
  protected decodePayload(input: Ring, output: Ring): Status {
    for (;;) {
      if (this.phase === Phase.ROWS) {
        const total = (this.blockSize - this.missingRows) * this.channelCount * this.sampleBytes;
        const count = output.write(this.rows, this.sent, total - this.sent);
        this.sent += count;
        if (this.sent < total) return Status.NEED_OUTPUT;
        if (this.missingRows > 0) return Status.DONE;
        this.beginBlock();
      } else if (this.phase === Phase.END_FLAG) {
        const hasEnded = this.readBit(input, Place.END);
        if (hasEnded === Read.STARVED) return starved(input);
        if (hasEnded) this.endChannel();
        else this.phase = Phase.TERM;
      } else {
        let status = this.readNumber(input);
        if (status === Status.DONE) status = this.useNumber(this.value);
        if (status !== Status.DONE) return status;
      }
    }
  }

  private useNumber(value: number): Status {
    const { model, phase } = this;
    if (phase >= Phase.REMAINDER) this.addTerm(value);
    else if (phase === Phase.LEVEL) {
      const level = model.levels[this.channel] + value;
      if (level > 0x7fffffff || level < -0x80000000) return Status.BAD_CODE;
      model.levels[this.channel] = level;
      model.learnLevel(value);
      model.expectFixed(Context.REMAINDER);
      for (let i = 0; i < this.blockSize; i++) this.terms[i] = 0;
      this.term = 0;
      this.phase = Phase.REMAINDER;
    } else if (phase === Phase.MISSING_ROWS) {
      if (value > this.blockSize) return Status.BAD_LENGTH;
      this.missingRows = value;
      if (value < this.blockSize) this.beginChannel(0);
      else this.phase = Phase.ROWS;
    } else {
      if (value >= Transform.MOST_STEP) return Status.BAD_HEADER;
      model.steps[this.channel++] = value + 1;
      if (this.channel === this.channelCount) this.beginBlock();
    }
    return Status.DONE;
  }

  private beginBlock(): void {
    this.model.expectFixed(Context.FRAMING);
    this.sent = 0;
    this.phase = Phase.MISSING_ROWS;
  }

  private beginChannel(channel: number): void {
    this.channel = channel;
    this.model.expectLevel(channel * this.blockSize);
    this.phase = Phase.LEVEL;
  }

  private addTerm(value: number): void {
    const { blockSize, model, terms } = this;
    const k = this.term++;
    if (value !== 0) {
      const step = model.steps[this.channel];
      terms[this.dct.places[((k * terms.length) / blockSize) | 0]] =
        value * step * fractionOf(step);
    }
    if (k > 0) model.learnTerm(value);
    if (this.term === blockSize) this.endChannel();
    else {
      model.expectTerm();
      this.phase = k === 0 || value !== 0 ? Phase.END_FLAG : Phase.TERM;
    }
  }

  private endChannel(): void {
    this.model.learnZeros(this.blockSize - this.term);
    this.dct.inverse(this.terms, this.blockSize);
    this.storeChannel();
    if (this.channel + 1 < this.channelCount) this.beginChannel(this.channel + 1);
    else this.phase = Phase.ROWS;
  }

  private storeChannel(): void {
    const { blockSize, channel, model, rows, sampleBytes, terms } = this;
    const step = model.steps[channel];
    const fraction = fractionOf(step);
    const mean = model.levels[channel] * levelUnit(step, blockSize);
    const most = sampleBytes === 2 ? 0x7fff : 0x7fffffff;
    const rowBytes = sampleBytes * this.channelCount;
    for (let i = 0, at = channel * sampleBytes; i < blockSize; i++, at += rowBytes) {
      let sample = mean + Math.floor((terms[i] + (fraction >> 1)) / fraction);
      if (sample > most) sample = most;
      else if (sample < ~most) sample = ~most;
      rows[at] = sample & 255;
      rows[at + 1] = sample >> 8;
      if (sampleBytes === 4) {
        rows[at + 2] = sample >> 16;
        rows[at + 3] = sample >> 24;
      }
    }
  }

  /**
   * A number is the count of its binary digits above the noise, as that many ones and a zero; its
   * digits after the leading one; and perhaps a sign. Returns DONE with all of it in `value`.
   */
  private readNumber(input: Ring): Status {
    const noiseDigits = this.model.noiseDigits;
    while (this.digitsLeft === Digits.UNCOUNTED) {
      const digits = this.digits;
      const hasMore = this.readBit(input, digits < Place.LAST_DIGITS ? digits : Place.LAST_DIGITS);
      if (hasMore === Read.STARVED) return starved(input);
      if (!hasMore) {
        this.value = digits > 0 ? 1 : 0;
        this.digitsLeft = noiseDigits + digits - this.value;
      } else if (++this.digits + noiseDigits >= Transform.MOST_DIGITS) return Status.BAD_CODE;
    }
    for (; this.digitsLeft > 0; this.digitsLeft--) {
      const bit =
        this.digits > 1 && this.value === 1
          ? this.readBit(input, Place.SECOND_DIGIT)
          : this.coder.decode(input, Interval.EVEN);
      if (bit === Read.STARVED) return starved(input);
      this.value = 2 * this.value + bit;
    }
    if (this.phase >= Phase.LEVEL && this.value !== 0) {
      const isNegative = this.coder.decode(input, Interval.EVEN);
      if (isNegative === Read.STARVED) return starved(input);
      if (isNegative) this.value = -this.value;
    }
    this.digits = 0;
    this.digitsLeft = Digits.UNCOUNTED;
    return Status.DONE;
  }

  /** A bit by a probability of the current context, or STARVED if the input runs out. */
  private readBit(input: Ring, place: number): number {
    const model = this.model;
    const index = model.context + place;
    const bit = this.coder.decode(input, model.probabilities[index]);
    if (bit !== Read.STARVED) model.learnBit(index, bit);
    return bit;
  }
}

/** Whether a header's fields are possible. */
export function isTransformLayout(
  sampleBytes: number,
  blockSize: number,
  channels: number,
): boolean {
  const isBlockSize = blockSize >= Transform.LEAST_BLOCK && (blockSize & (blockSize - 1)) === 0;
  return (sampleBytes === 2 || sampleBytes === 4) && isBlockSize && channels > 0;
}
