// The two rules that choose an order for bit runs, from the probability of the likelier bit.
// They use floating point, but the order is stored in the stream, so no decoder depends on them.

import { Runs } from "./golomb-format";

function checkProbability(p: number): void {
  if (!(p >= 0 && p <= 1)) throw new Error("the probability must be from 0 to 1");
}

/** The order ceil(-1 / log2 p), which suits independent bits. At most 8,192. */
export function golombOrder(p: number): number {
  checkProbability(p);
  const order = Math.ceil(Math.LN2 / Math.abs(Math.log(p)));
  return Math.max(1, Math.min(order, Runs.MAX_ORDER));
}

/** The power of two that is nearest to p ln 2 / (1 - p). At most 8,192. */
export function riceOrder(p: number): number {
  checkProbability(p);
  const best = (p * Math.LN2) / (1 - p);
  let order = 1;
  while (order < Runs.MAX_ORDER && 2 * best > 3 * order) order *= 2;
  return order;
}
