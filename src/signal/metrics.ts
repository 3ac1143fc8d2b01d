// Measures of information, size and error. They use floating point, so their last digits may
// differ between engines; no coder's output depends on them.

import { integerOption } from "../core/options";

/** Each distinct block becomes a key of text, so its length is bounded. */
const MAX_BLOCK = 64;

/** The entropy, in bits, of a source with these counts or probabilities. */
export function entropyOfWeights(weights: ArrayLike<number>): number {
  let total = 0;
  let nats = 0;
  for (let i = 0; i < weights.length; i++) total += weights[i];
  for (let i = 0; i < weights.length; i++) {
    if (weights[i] > 0) nats += (weights[i] / total) * Math.log(total / weights[i]);
  }
  return nats / Math.LN2;
}

/** The entropy of `count` blocks of `size` symbols that start `stride` apart, in bits a block. */
function entropyOfBlocks(
  symbols: ArrayLike<number>,
  size: number,
  stride: number,
  count: number,
): number {
  const slots: Record<string, number> = {};
  const counts: number[] = [];
  for (let start = 0; start < count * stride; start += stride) {
    let key = String(symbols[start]);
    for (let i = 1; i < size; i++) key += "," + symbols[start + i];
    if (slots[key] === undefined) slots[key] = counts.push(0) - 1;
    counts[slots[key]]++;
  }
  return entropyOfWeights(counts);
}

/** Bits a symbol, taking symbols as independent. Allocates a count for each distinct one. */
export function entropy(symbols: ArrayLike<number>): number {
  return blockEntropy(symbols, 1);
}

/** Bits a symbol, taking consecutive blocks as independent. A last, partial block is left out. */
export function blockEntropy(symbols: ArrayLike<number>, size: number): number {
  size = integerOption("size", size, 1, MAX_BLOCK);
  return entropyOfBlocks(symbols, size, size, Math.floor(symbols.length / size)) / size;
}

/** Bits a symbol, given the `order` symbols before it (one by default). */
export function conditionalEntropy(symbols: ArrayLike<number>, order?: number): number {
  order = integerOption("order", order, 0, MAX_BLOCK, 1);
  const count = symbols.length - order;
  const contexts = order > 0 ? entropyOfBlocks(symbols, order, 1, count) : 0;
  return Math.max(0, entropyOfBlocks(symbols, order + 1, 1, count) - contexts);
}

/** Bits spent on each of `count` samples, pixels or characters. */
export function bitRate(codedBytes: number, count: number): number {
  return (8 * codedBytes) / count;
}

export function compressionRatio(originalBytes: number, codedBytes: number): number {
  return originalBytes / codedBytes;
}

/** Sums up the error of a lossy coder, value by value, without allocating. */
export class ErrorMeter {
  /** How many values were added. */
  count!: number;
  /** The largest absolute error. */
  maxError!: number;
  private errorEnergy!: number;
  private signalEnergy!: number;

  constructor() {
    this.reset();
  }

  reset(): void {
    this.count = this.maxError = this.errorEnergy = this.signalEnergy = 0;
  }

  add(original: number, decoded: number): void {
    const error = Math.abs(original - decoded);
    if (error > this.maxError) this.maxError = error;
    this.errorEnergy += error * error;
    this.signalEnergy += original * original;
    this.count++;
  }

  /** The mean squared error. */
  mse(): number {
    return this.errorEnergy && this.errorEnergy / this.count;
  }

  /** The error's energy over the signal's, offset included. */
  relativeMse(): number {
    return this.errorEnergy && this.errorEnergy / this.signalEnergy;
  }

  /** Signal to noise in decibels: Infinity where nothing was lost. */
  snr(): number {
    return decibels(1 / this.relativeMse());
  }

  /** Peak signal to noise in decibels. `peak` is the full scale: 255 for 8-bit pixels. */
  psnr(peak: number): number {
    return decibels((peak * peak) / this.mse());
  }
}

function decibels(powerRatio: number): number {
  return (10 * Math.log(powerRatio)) / Math.LN10;
}

/** Compares two arrays of one length. */
export function measureError(original: ArrayLike<number>, decoded: ArrayLike<number>): ErrorMeter {
  if (original.length !== decoded.length) throw new Error("the arrays differ in length");
  const meter = new ErrorMeter();
  for (let i = 0; i < original.length; i++) meter.add(original[i], decoded[i]);
  return meter;
}
