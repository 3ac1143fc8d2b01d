// Finds the step that a channel moves in. A converter's counts are often scaled and rounded before
// they are logged, so the step need not be whole, and a change may miss it by a little.

import { Channel } from "./best-state";

export const enum Step {
  /** Steps are in 1,024ths. */
  ONE = 1024,
  LEAST = 2 * ONE,
  /** Larger changes are not looked at, so that a step fits its slot. */
  MOST_CHANGE = 0xfffff,
  /** Past this many steps, the doubt about the step itself decides whether a change fits. */
  MOST_COUNT = 64,
  /** How often changes fit, in 256ths: to be used, to be kept, and at the start. */
  TRUSTED = 180,
  DROPPED = 80,
  FIRST_RATE = 104,
}

export function stepOf(state: Int32Array, at: number): number {
  const step = state[at + Channel.STEP];
  return step >= Step.LEAST && state[at + Channel.STEP_RATE] >= Step.TRUSTED ? step : Step.ONE;
}

export function learnStep(state: Int32Array, at: number, distance: number): void {
  if (distance > Step.MOST_CHANGE) return;
  distance *= Step.ONE;
  const step = state[at + Channel.STEP];
  let rate = state[at + Channel.STEP_RATE];
  const count = step && Math.floor((distance + (step >> 1)) / step);
  const miss = distance - count * step;
  const fits = 12 * Math.abs(miss) <= step || (Math.abs(miss) <= Step.ONE && step > 5 * Step.ONE);
  if (!fits) rate -= rate >> 3;
  else if (count && count < Step.MOST_COUNT) rate += (256 - rate) >> 3;
  if (fits) state[at + Channel.STEP] += ((miss * count) / (8 * count * count + 16)) | 0;
  else if (rate < Step.DROPPED) {
    // As in Euclid's algorithm, the remainder is the next candidate.
    state[at + Channel.STEP] = Math.abs(miss) >= Step.LEAST ? Math.abs(miss) : distance;
    rate = Step.FIRST_RATE;
  }
  state[at + Channel.STEP_RATE] = rate;
}
