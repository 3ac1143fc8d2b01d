// Delta modulation: one bit a sample moves an estimate up or down. With a `maxStep`, the step grows
// by half while the bits agree (the estimate lags) and halves when they differ (it hunts).

import { integerOption } from "../../core/options";

const enum Delta {
  /** A step and half of it still fit in 31 bits. */
  MOST_STEP = 0x3fffffff,
  /** The last bit before the first, which no bit agrees with. */
  NO_BIT = -1,
}

export interface DeltaModulatorOptions {
  /** The step, or the smallest one where it adapts. Default 1. */
  step?: number;
  /** The largest step. By default `step`, so that nothing adapts. */
  maxStep?: number;
  /** The estimate before the first sample. Default 0. */
  start?: number;
}

/** The sender and the receiver each have one, built with the same options. */
export class DeltaModulator {
  /** What the receiver makes of the bits so far. */
  estimate!: number;
  private readonly leastStep: number;
  private readonly mostStep: number;
  private readonly origin: number;
  private stride!: number;
  private lastBit!: number;

  constructor(options: DeltaModulatorOptions = {}) {
    this.leastStep = integerOption("step", options.step, 1, Delta.MOST_STEP, 1);
    this.mostStep = integerOption(
      "maxStep",
      options.maxStep,
      this.leastStep,
      Delta.MOST_STEP,
      this.leastStep,
    );
    this.origin = integerOption("start", options.start, -0x80000000, 0x7fffffff, 0);
    this.reset();
  }

  reset(): void {
    this.estimate = this.origin;
    this.stride = this.leastStep;
    this.lastBit = Delta.NO_BIT;
  }

  /** Returns the bit to send for `sample`: 1 for up. */
  modulate(sample: number): number {
    const bit = sample >= this.estimate ? 1 : 0;
    this.demodulate(bit);
    return bit;
  }

  /** Takes a bit, 0 or 1, and returns the new estimate. */
  demodulate(bit: number): number {
    let stride = this.stride;
    stride = bit === this.lastBit ? stride + ((stride + 1) >> 1) : stride >> 1;
    if (stride < this.leastStep) stride = this.leastStep;
    if (stride > this.mostStep) stride = this.mostStep;
    this.stride = stride;
    this.lastBit = bit;
    this.estimate += bit ? stride : -stride;
    return this.estimate;
  }
}
