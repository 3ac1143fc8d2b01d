// From the probability of the likelier bit: two rules that choose an order, and an order's rate.
// They use floating point, but the order is stored in the stream, so no decoder depends on them.

import { integerOption } from "../../core/options";
import { remainderWidth } from "../../entropy/golomb/golomb-code";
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

/**
 * The code bits that a fixed `order` spends on each of many independent bits: the mean length of a
 * token over the mean number of bits that it stands for. The default order is `golombOrder(p)`.
 */
export function golombRate(p: number, order?: number): number {
  order = integerOption("order", order, 1, Runs.MAX_ORDER, golombOrder(p));
  const width = remainderWidth(order);
  const shortWords = (1 << width) - order;
  let codeBits = 1;
  let sourceBits = 0;
  // `reached` is the probability that a token has at least `run` likelier bits.
  for (let run = 0, reached = 1; run < order; run++, reached *= p) {
    codeBits += reached * (1 - p) * (run < shortWords ? width - 1 : width);
    sourceBits += reached;
  }
  return codeBits / sourceBits;
}
