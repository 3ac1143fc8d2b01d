/** The numbers that both halves of the binary arithmetic coder share. */
export const enum Interval {
  /** The bounds have 24 bits, so that they are small integers on every engine. */
  TOP = 0xffffff,
  /** The two bytes below the leading one. */
  LOW_BYTES = 0xffff,
  /** The most bytes that one `encode` or one `flush` puts. */
  MOST_BYTES = 3,
  /** A probability of one half. Probabilities are in 65,536ths, from 0 to 65,535. */
  EVEN = 0x8000,
}
