// What both halves of the Rice codec know about a stream of samples: for each channel a linear
// prediction from its last three samples, and a running mean of its residuals.

import { integerOption } from "../../core/options";
import { remainderWidth } from "../../entropy/golomb/golomb-code";
import { Coefficient, coefficientAt } from "../../signal/coefficients";

/** Where each setting stands among the envelope's parameters. */
export const enum SampleParameter {
  TYPE = 0,
  CHANNELS = 1,
  ORDER = 2,
  COEFFICIENTS = 4,
  COUNT = 10,
}

/** The bits of a stored sample type. */
export const enum SampleType {
  UNSIGNED = 1,
  ONE_BYTE = 2,
}

/** A channel's state: three samples, latest first, and sixteen times its mean folded residual. */
export const enum Slot {
  SUM = 3,
  COUNT = 4,
}

export const enum Mean {
  /** It follows about the last 2^4 values: few enough for bursts, and enough to be steady. */
  SHIFT = 4,
  /** The sum for a mean of 2. The width is the least whose order is half of the mean or more. */
  SUM_AT_WIDTH_0 = 2 << SHIFT,
  /** One value adds at most the sum and this, so a spike is soon forgotten and 0 is soon left. */
  RISE = 32,
}

export function channelsOption(channels: number | undefined): number {
  return integerOption("channels", channels, 1, 255, 1);
}

export function sampleModelBytes(channels: number): number {
  return 4 * Slot.COUNT * channels;
}

export class SampleModel {
  sampleBits = 0;
  /** The Golomb order for the next sample, and its remainder width. */
  nextOrder = 0;
  nextWidth = 0;
  protected readonly slots: Int32Array;
  protected slotsUsed = 0;
  protected slot = 0;
  protected prediction = 0;
  protected adapts = false;
  protected signBit = 0;
  /** Unsigned samples without a predictor are coded as they are. */
  protected folds = false;
  protected weight1 = 0;
  protected weight2 = 0;
  protected weight3 = 0;

  constructor(channels: number) {
    this.slots = new Int32Array(Slot.COUNT * channels);
  }

  /** Starts a stream whose channels fit. */
  begin(parameters: ArrayLike<number>): void {
    const type = parameters[SampleParameter.TYPE];
    const order = parameters[SampleParameter.ORDER] | (parameters[SampleParameter.ORDER + 1] << 8);
    this.sampleBits = type & SampleType.ONE_BYTE ? 8 : 16;
    this.signBit = type & SampleType.UNSIGNED ? 0 : 1 << (this.sampleBits - 1);
    this.weight1 = coefficientAt(parameters, SampleParameter.COEFFICIENTS);
    this.weight2 = coefficientAt(parameters, SampleParameter.COEFFICIENTS + 2);
    this.weight3 = coefficientAt(parameters, SampleParameter.COEFFICIENTS + 4);
    this.folds = (this.signBit | this.weight1 | this.weight2 | this.weight3) !== 0;
    this.adapts = order === 0;
    this.nextOrder = order || 1;
    this.nextWidth = remainderWidth(order);
    this.slotsUsed = Slot.COUNT * parameters[SampleParameter.CHANNELS];
    for (let index = 0; index < this.slotsUsed; index++) this.slots[index] = 0;
    this.slot = this.prediction = 0;
  }

  /** The value to code for a sample's bits: residuals 0, -1, 1, -2 become 0, 1, 2, 3. */
  fold(sample: number): number {
    if (!this.folds) return sample;
    const sign = 1 << (this.sampleBits - 1);
    const residual = ((sample - this.prediction + sign) & (2 * sign - 1)) - sign;
    return (residual << 1) ^ (residual >> 31);
  }

  unfold(value: number): number {
    if (!this.folds) return value;
    return (
      (this.prediction + ((value >> 1) ^ ((value << 31) >> 31))) & ((1 << this.sampleBits) - 1)
    );
  }

  /** Learns from a sample and the value that it was coded as, and turns to the next channel. */
  learn(sample: number, value: number): void {
    const slots = this.slots;
    const slot = this.slot;
    slots[slot + 2] = slots[slot + 1];
    slots[slot + 1] = slots[slot];
    slots[slot] = sample - 2 * (sample & this.signBit);
    const sum = slots[slot + Slot.SUM];
    slots[slot + Slot.SUM] =
      sum - (sum >> Mean.SHIFT) + (value < sum + Mean.RISE ? value : sum + Mean.RISE);
    this.turnTo(slot + Slot.COUNT === this.slotsUsed ? 0 : slot + Slot.COUNT);
  }

  /** Predicts the next sample of the channel at `slot`, and chooses its order. */
  protected turnTo(slot: number): void {
    const slots = this.slots;
    this.slot = slot;
    const weighted =
      this.weight1 * slots[slot] + this.weight2 * slots[slot + 1] + this.weight3 * slots[slot + 2];
    this.prediction =
      (weighted + (1 << (Coefficient.FRACTION_BITS - 1))) >> Coefficient.FRACTION_BITS;
    if (this.adapts) {
      let width = 0;
      for (const sum = slots[slot + Slot.SUM]; Mean.SUM_AT_WIDTH_0 << width < sum;) width++;
      this.nextWidth = width;
      this.nextOrder = 1 << width;
    }
  }
}
