// Predicts a channel's change from its own last changes and from those that the channels before it
// have just made, with weights learned by normalised least mean squares.

import { Channel } from "./best-state";

export const enum Predictor {
  OWN = 8,
  NEIGHBOURS = 3,
  /** A weight of one. */
  ONE = 0x8000,
  /** Inputs, errors and weights are clipped to these, which keeps every product exact. */
  MOST_INPUT = 0x3fffff,
  MOST_ERROR = 0x3fffff,
  MOST_WEIGHT = 0xfffff,
  /** The rate of learning is (SETTLED + EARLY / (row + EARLY_ROWS)) / 2048: ¼ at first, then ⅛. */
  SETTLED_RATE = 256,
  EARLY_RATE = 4096,
  EARLY_ROWS = 16,
}

function clip(value: number, most: number): number {
  return value > most ? most : value < -most ? -most : value;
}

function inputCount(at: number): number {
  return Predictor.OWN + Math.min(Predictor.NEIGHBOURS, at / Channel.SLOTS);
}

function input(state: Int32Array, at: number, tap: number): number {
  const offset = tap < Predictor.OWN ? tap : (Predictor.OWN - 1 - tap) * Channel.SLOTS;
  const value = state[at + Channel.CHANGES + offset];
  // A call costs an interpreter more than these tests.
  return value > Predictor.MOST_INPUT || value < -Predictor.MOST_INPUT
    ? clip(value, Predictor.MOST_INPUT)
    : value;
}

/** The expected change, in 16ths. */
export function predict(state: Int32Array, at: number): number {
  let sum = 0;
  for (let tap = inputCount(at); tap--;)
    sum += state[at + Channel.WEIGHTS + tap] * input(state, at, tap);
  return Math.floor(sum / (Predictor.ONE / 16));
}

/** Moves the weights against `error`, which is in 16ths. They move faster early in a frame. */
export function learn(state: Int32Array, at: number, error: number, rowIndex: number): void {
  const count = inputCount(at);
  let energy = 0;
  let size = 0;
  for (let tap = 0; tap < count; tap++) {
    const value = input(state, at, tap);
    energy += value * value;
    size += Math.abs(value);
  }
  const usualSize = state[at + Channel.INPUT_SIZE];
  state[at + Channel.INPUT_SIZE] += (size - usualSize) >> 4;
  // An outlier says little about the weights, and nor does a moment when all inputs are small.
  error = clip(error, Math.min(4 * state[at + Channel.SLOW_ERROR] + 32, Predictor.MOST_ERROR));
  const norm =
    energy + Math.floor((usualSize * usualSize) / 4) + Math.floor((error * error) / 128) + 8;
  const pull =
    error *
    (Predictor.SETTLED_RATE + Math.floor(Predictor.EARLY_RATE / (rowIndex + Predictor.EARLY_ROWS)));
  for (let tap = 0; tap < count; tap++) {
    const slot = at + Channel.WEIGHTS + tap;
    const weight = state[slot] + (((pull * input(state, at, tap)) / norm) | 0);
    state[slot] =
      weight > Predictor.MOST_WEIGHT || weight < -Predictor.MOST_WEIGHT
        ? clip(weight, Predictor.MOST_WEIGHT)
        : weight;
  }
}
