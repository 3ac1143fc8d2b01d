// Golomb coding of bit runs, seen as two tokens: `1` stands for `order` likelier bits, and `0` with
// a remainder r for r likelier bits and the other bit, the run's tail. No run is ever too long.
//
// An adaptive order is a power of two that follows a level. Each `1` raises the level and each `0`
// lowers it, so it settles where the two are equally likely, as they are under the best order.

export const enum Runs {
  /** In place of an order, in the header and in both coders: it adapts. */
  ADAPTIVE = 0,
  /** With its first bit, a token then has at most 14, which one refill of a decoder covers. */
  MAX_ORDER = 8192,
  /** The highest level whose order is MAX_ORDER. */
  TOP_LEVEL = 59,
  /** The envelope's parameter: the order in two bytes. */
  PARAMETER_COUNT = 2,
}

/**
 * The remainder width at a level. Each has four levels, so that one odd run does not change the
 * order. Order 1 has eight, so that noise seldom leaves it.
 */
export function levelWidth(level: number): number {
  return level < 4 ? 0 : (level >> 2) - 1;
}
