// The lossy block transform coder for signals. In each block, a channel's mean is sent as a change
// from the block before. What remains goes through an integer DCT and a uniform quantizer, the last
// run of zeros becomes one flag, and the terms before it go to the binary arithmetic coder.
//
// Tables: 1,457 bytes by default; a block of rows, and 4 bytes a term, for each channel.

import { CodecId } from "../../core/envelope/envelope";
import { EnvelopeEncoder, envelopeEncoderBytes } from "../../core/envelope/envelope-encoder";
import { integerOption } from "../../core/options";
import { Ring } from "../../core/ring";
import { moveBytes } from "../../core/ring-bytes";
import { Status } from "../../core/status";
import { BinaryEncoder } from "../../entropy/arithmetic/binary-encoder";
import { Interval } from "../../entropy/arithmetic/binary-interval";
import { LiftingDct, liftingDctBytes, nearest } from "../../signal/transforms/lifting-dct";
import {
  blockBytes,
  Place,
  Context,
  fractionOf,
  layoutBlockSize,
  layoutChannels,
  layoutSampleBytes,
  levelUnit,
  Transform,
  type TransformLayout,
  TransformModel,
  transformModelBytes,
} from "./transform-model";

export interface TransformEncoderOptions extends TransformLayout {
  /**
   * The quantizer's step in counts, for all channels or for each. The RMS error is about a third
   * of it. 1 is lossless. Default 8.
   */
  step?: number | number[];
}

/** STEPS -> FILL -> for each channel, LEVEL -> TERMS -> FILL ... -> FLUSH -> FINISHED */
const enum Phase {
  STEPS,
  FILL,
  LEVEL,
  TERMS,
  FLUSH,
  FINISHED,
}

const enum Encoder {
  /** Room for one number: its length, its digits, its sign, and a flag before it. */
  QUEUE_BYTES = Interval.MOST_BYTES * (2 * Transform.MOST_DIGITS + 2),
  /** Terms round up from 5/8 of a step, not from 1/2: the bits saved outweigh the error added. */
  ROUNDING_EIGHTHS = 3,
}

/**
 * Reads rows of samples. Input that ends inside a row is TRUNCATED.
 * Noise at step 1 grows by about 3%. Nothing grows beyond 7 times the input, rounded up to whole
 * blocks, plus 20 bytes and 20 a channel.
 */
export class TransformEncoder extends EnvelopeEncoder {
  private readonly blockSize: number;
  private readonly sampleBytes: number;
  private readonly rows: Uint8Array;
  private readonly terms: Float64Array;
  private readonly dct: LiftingDct;
  private readonly model: TransformModel;
  private readonly coder: BinaryEncoder;
  private readonly queue: Ring;
  private phase!: Phase;
  /** Bytes in `rows`. */
  private filled!: number;
  private channel!: number;
  /** The next term to send, and the first of the zeros that end the block. */
  private term!: number;
  private termsEnd!: number;

  constructor(options: TransformEncoderOptions = {}) {
    const channels = layoutChannels(options);
    const blockSize = layoutBlockSize(options);
    const sampleBytes = layoutSampleBytes(options);
    super(CodecId.TRANSFORM, [sampleBytes, blockSize - 1, channels]);
    this.blockSize = blockSize;
    this.sampleBytes = sampleBytes;
    this.rows = new Uint8Array(blockBytes(options));
    this.terms = new Float64Array(blockSize);
    this.dct = new LiftingDct(blockSize);
    this.model = new TransformModel(options);
    this.coder = new BinaryEncoder();
    this.queue = new Ring(Encoder.QUEUE_BYTES);
    const steps = options.step;
    if (Array.isArray(steps) && steps.length !== channels) {
      throw new Error("step must be one number, or one for each channel");
    }
    for (let i = 0; i < channels; i++) {
      const step = Array.isArray(steps) ? steps[i] : steps;
      this.model.steps[i] = integerOption("step", step, 1, Transform.MOST_STEP, 8);
    }
    this.reset();
  }

  static tableBytes(options: TransformEncoderOptions = {}): number {
    const blockSize = layoutBlockSize(options);
    const forBlocks = blockBytes(options) + 8 * blockSize + liftingDctBytes(blockSize);
    const forBits = transformModelBytes(options) + Encoder.QUEUE_BYTES;
    return envelopeEncoderBytes(Transform.PARAMETERS) + forBlocks + forBits;
  }

  /** @internal */
  protected restartPayload(): void {
    this.model.reset();
    this.coder.reset();
    this.queue.reset();
    this.phase = Phase.STEPS;
    this.filled = this.channel = this.term = this.termsEnd = 0;
  }

  /** @internal */
  protected encodePayload(input: Ring, output: Ring): Status {
    const { model, queue, rows } = this;
    while (queue.used === 0 || moveBytes(queue, output)) {
      if (this.phase === Phase.TERMS) this.sendTerm();
      else if (this.phase === Phase.LEVEL) this.sendLevel();
      else if (this.phase === Phase.FILL) {
        const count = input.read(rows, this.filled);
        this.filled += count;
        if (this.filled < rows.length && !input.closed) return Status.NEED_INPUT;
        if (!this.beginBlock()) return Status.TRUNCATED;
      } else if (this.phase === Phase.STEPS) {
        this.sendNumber(model.steps[this.channel++] - 1);
        if (this.channel === model.steps.length) this.phase = Phase.FILL;
      } else if (this.phase === Phase.FLUSH) {
        this.coder.flush(queue);
        this.phase = Phase.FINISHED;
      } else return Status.DONE;
    }
    return Status.NEED_OUTPUT;
  }

  /** Says how many rows the block lacks, and repeats the last for them. False on a partial row. */
  private beginBlock(): boolean {
    const { rows, filled } = this;
    const rowBytes = this.sampleBytes * this.model.steps.length;
    if (filled % rowBytes !== 0) return false;
    this.model.expectFixed(Context.FRAMING);
    this.sendNumber(((rows.length - filled) / rowBytes) | 0);
    if (filled > 0) for (let at = filled; at < rows.length; at++) rows[at] = rows[at - rowBytes];
    this.channel = 0;
    this.phase = filled > 0 ? Phase.LEVEL : Phase.FLUSH;
    return true;
  }

  private sendLevel(): void {
    const { blockSize, channel, model, terms } = this;
    const step = model.steps[channel];
    const unit = levelUnit(step, blockSize);
    const level = nearest(this.loadChannel(), blockSize * unit);
    const change = level - model.levels[channel];
    model.levels[channel] = level;
    model.expectLevel(channel * blockSize);
    this.sendSigned(change);
    model.learnLevel(change);

    const fraction = fractionOf(step);
    for (let i = 0; i < blockSize; i++) terms[i] = (terms[i] - level * unit) * fraction;
    this.dct.forward(terms, blockSize);
    this.quantize(step);
    this.term = 0;
    this.phase = Phase.TERMS;
  }

  /** Copies the channel's samples to `terms`, and returns their sum. */
  private loadChannel(): number {
    const { blockSize, rows, sampleBytes, terms } = this;
    const rowBytes = sampleBytes * this.model.steps.length;
    let sum = 0;
    for (let i = 0, at = this.channel * sampleBytes; i < blockSize; i++, at += rowBytes) {
      let sample = rows[at] | (rows[at + 1] << 8);
      if (sampleBytes === 2) sample = (sample ^ 0x8000) - 0x8000;
      else sample |= (rows[at + 2] << 16) | (rows[at + 3] << 24);
      terms[i] = sample;
      sum += sample;
    }
    return sum;
  }

  private quantize(step: number): void {
    const { blockSize, terms } = this;
    const places = this.dct.places;
    const divisor = step * fractionOf(step);
    const rounding = step > 1 ? step * Encoder.ROUNDING_EIGHTHS : 0;
    let end = 1;
    for (let k = 0; k < blockSize; k++) {
      const value = terms[places[k]];
      const size = (value < 0 ? -value : value) + rounding;
      if (size < divisor) terms[places[k]] = 0;
      else {
        terms[places[k]] = Math.floor(size / divisor) * (value < 0 ? -1 : 1);
        end = k + 1;
      }
    }
    this.termsEnd = end;
  }

  /** Sends one term, or ends the channel's block. */
  private sendTerm(): void {
    const { blockSize, model, terms } = this;
    const places = this.dct.places;
    const k = this.term++;
    if (k === 0) {
      model.expectFixed(Context.REMAINDER);
      this.sendSigned(terms[places[0]]);
      return;
    }
    const hasEnded = k === this.termsEnd;
    if (k < blockSize) {
      model.expectTerm();
      // A run of zeros cannot start inside another.
      if (k === 1 || terms[places[k - 1]] !== 0) this.sendBit(Place.END, hasEnded ? 1 : 0);
    }
    if (hasEnded) {
      model.learnZeros(blockSize - k);
      this.endChannel();
    } else {
      this.sendSigned(terms[places[k]]);
      model.learnTerm(terms[places[k]]);
    }
  }

  private endChannel(): void {
    if (++this.channel < this.model.steps.length) this.phase = Phase.LEVEL;
    else {
      this.phase = this.filled < this.rows.length ? Phase.FLUSH : Phase.FILL;
      this.filled = 0;
    }
  }

  private sendSigned(value: number): void {
    this.sendNumber(value < 0 ? -value : value);
    if (value !== 0) this.coder.encode(this.queue, value < 0 ? 1 : 0, Interval.EVEN);
  }

  /** Sends how many digits `value` has above the noise, then all its digits but the leading one. */
  private sendNumber(value: number): void {
    // Numbers outgrow 32 bits, so a digit is found by its weight rather than by shifts.
    let weight = 1 << this.model.noiseDigits;
    let digits = 0;
    for (; value >= weight; weight *= 2, digits++) {
      this.sendBit(digits < Place.LAST_DIGITS ? digits : Place.LAST_DIGITS, 1);
    }
    this.sendBit(digits < Place.LAST_DIGITS ? digits : Place.LAST_DIGITS, 0);
    if (digits > 0) {
      weight /= 2;
      value -= weight;
    }
    for (let isModelled = digits > 1; weight > 1; isModelled = false) {
      weight /= 2;
      const bit = value >= weight ? 1 : 0;
      if (bit) value -= weight;
      if (isModelled) this.sendBit(Place.SECOND_DIGIT, bit);
      else this.coder.encode(this.queue, bit, Interval.EVEN);
    }
  }

  private sendBit(place: number, bit: number): void {
    const model = this.model;
    const index = model.context + place;
    this.coder.encode(this.queue, bit, model.probabilities[index]);
    model.learnBit(index, bit);
  }
}
