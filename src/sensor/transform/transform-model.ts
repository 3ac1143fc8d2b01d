// What both halves of the transform coder know: the shape of a block, each channel's step and
// level, and the adaptive probabilities of the bits that spell a number (docs/codecs/signal.md).

import { choiceOption, integerOption } from "../../core/options";
import { Interval } from "../../entropy/arithmetic/binary-interval";
import { powerOfTwoOption } from "../../signal/signal-options";

export interface TransformLayout {
  /** Samples in a row, 1 to 255. Default 1. */
  channels?: number;
  /** Rows in a block: a power of two from 8 to 256. Default 32. */
  blockSize?: number;
  /** The type of a sample, which is little-endian. Default "int16". */
  sample?: "int16" | "int32";
}

export const enum Transform {
  /** Sample bytes, block size less one, channels. */
  PARAMETERS = 3,
  LEAST_BLOCK = 8,
  MOST_STEP = 0x3fffffff,
  /** No number has this many binary digits. */
  MOST_DIGITS = 38,
}

/** A context is a row of probabilities. Rows 0 to 13 are chosen by the size that a number should have. */
export const enum Context {
  /** For the first term, which holds what the level left over. */
  REMAINDER = 14,
  /** For steps, and for the rows that a block lacks. */
  FRAMING = 15,
  ROWS = 16,
}

/** The places in a context's row. */
export const enum Place {
  /** From 0 to here: whether a number has more digits than that. The last serves all beyond. */
  LAST_DIGITS = 5,
  /** The digit after the leading one. */
  SECOND_DIGIT = 6,
  /** Whether the rest of the block is one run of zeros. */
  END = 7,
  ROW_SIZE = 8,
}

const enum Adaptation {
  /** A probability moves 1/2, 1/3... of the way to each bit, and in the end this part of it. */
  SLOWEST = 96,
  /** Larger numbers count as this one, so that the running means stay small integers. */
  MOST_SIZE = 0x1ffffff,
  /** A first bit moves a probability half of the way. */
  FIRST_AGE = 2,
  /** Means are in sixteenths, so that sizes below 1 are told apart. */
  FRACTION_BITS = 4,
  ONE = 1 << FRACTION_BITS,
  /** A term's mean follows about the last 2^3 blocks. */
  MEAN_SHIFT = 3,
  /** From a mean of 8 on, the low digits are noise that no model predicts. */
  NOISY = 8 * ONE,
}

export const layoutChannels = (layout: TransformLayout): number =>
  integerOption("channels", layout.channels, 1, 255, 1);

export const layoutBlockSize = (layout: TransformLayout): number =>
  powerOfTwoOption("blockSize", layout.blockSize, Transform.LEAST_BLOCK, 256, 32);

export const layoutSampleBytes = (layout: TransformLayout): number =>
  2 << choiceOption("sample", layout.sample, ["int16", "int32"]);

/** The bytes of one block of rows. */
export const blockBytes = (layout: TransformLayout): number =>
  layoutChannels(layout) * layoutBlockSize(layout) * layoutSampleBytes(layout);

export function transformModelBytes(layout: TransformLayout): number {
  const channelBytes = 8 + 4 * layoutBlockSize(layout);
  return 3 * Context.ROWS * Place.ROW_SIZE + layoutChannels(layout) * channelBytes;
}

/** Lossy channels are transformed in eighths of a count, which hides the transform's rounding. */
export const fractionOf = (step: number): number => (step > 1 ? 8 : 1);

/** The unit of a channel's level. A constant of 1 makes a first term of √blockSize. */
export function levelUnit(step: number, blockSize: number): number {
  for (; blockSize > 1; blockSize >>= 2) step >>= 1;
  return step || 1;
}

export class TransformModel {
  readonly probabilities: Uint16Array;
  readonly steps: Int32Array;
  /** The mean of each channel's last block, in its `levelUnit`. */
  readonly levels: Int32Array;
  /** The index of the first probability in the context of the next number. */
  context!: number;
  /** How many low digits of the next number are taken for noise, and sent as likely 0 as 1. */
  noiseDigits!: number;
  private readonly ages: Uint8Array;
  /**
   * Running means of sizes, in sixteenths. For each channel: of its changes of level, and then of
   * each term but the first.
   */
  private readonly history: Int32Array;
  /** Where the next number's mean lies in `history`. */
  private slot!: number;
  /** A quicker mean, of the last few terms in this block. */
  private recent!: number;

  constructor(layout: TransformLayout) {
    const channels = layoutChannels(layout);
    this.probabilities = new Uint16Array(Context.ROWS * Place.ROW_SIZE);
    this.ages = new Uint8Array(Context.ROWS * Place.ROW_SIZE);
    this.steps = new Int32Array(channels);
    this.levels = new Int32Array(channels);
    this.history = new Int32Array(channels * layoutBlockSize(layout));
    this.reset();
  }

  /** Forgets everything but the steps. */
  reset(): void {
    for (let i = 0; i < this.probabilities.length; i++) {
      this.probabilities[i] = Interval.EVEN;
      this.ages[i] = Adaptation.FIRST_AGE;
    }
    for (let i = 0; i < this.history.length; i++) this.history[i] = 0;
    for (let i = 0; i < this.levels.length; i++) this.levels[i] = 0;
    this.slot = this.recent = 0;
    this.expectFixed(Context.FRAMING);
  }

  expectFixed(context: Context): void {
    this.context = context * Place.ROW_SIZE;
    this.noiseDigits = 0;
  }

  /** Starts a channel's block, whose means begin at `slot`. */
  expectLevel(slot: number): void {
    this.slot = slot;
    this.recent = this.history[slot + 1];
    this.expectSize(this.history[slot]);
  }

  expectTerm(): void {
    this.expectSize((this.history[this.slot] + this.recent) >> 1);
  }

  learnLevel(change: number): void {
    const recent = this.recent;
    this.learnTerm(change);
    this.recent = recent;
  }

  learnTerm(term: number): void {
    if (term < 0) term = -term;
    const size =
      (term < Adaptation.MOST_SIZE ? term : Adaptation.MOST_SIZE) << Adaptation.FRACTION_BITS;
    const mean = this.history[this.slot];
    // A mean hardly more than doubles at once, or one jump would make many blocks dear.
    const rise = (size - mean) >> Adaptation.MEAN_SHIFT;
    this.history[this.slot++] =
      mean + (rise < mean + Adaptation.ONE ? rise : mean + Adaptation.ONE);
    this.recent = (this.recent + size) >> 1;
  }

  /** Learns the run of zeros that ends a block. */
  learnZeros(count: number): void {
    const history = this.history;
    for (let slot = this.slot, end = slot + count; slot < end; slot++) {
      history[slot] += (0 - history[slot]) >> Adaptation.MEAN_SHIFT;
    }
  }

  learnBit(index: number, bit: number): void {
    const probability = this.probabilities[index];
    const age = this.ages[index];
    this.probabilities[index] = probability + ((((bit ? 0 : 0xffff) - probability) / age) | 0);
    if (age < Adaptation.SLOWEST) this.ages[index] = age + 1;
  }

  /** Two contexts an octave, up to a size of 8. Larger numbers shed low digits to get there. */
  private expectSize(sixteenths: number): void {
    let digits = 0;
    let row = 0;
    for (; sixteenths >= Adaptation.NOISY; sixteenths >>= 1) digits++;
    for (; sixteenths >= 4; sixteenths >>= 1) row += 2;
    this.context = (row + sixteenths) * Place.ROW_SIZE;
    this.noiseDigits = digits;
  }
}
