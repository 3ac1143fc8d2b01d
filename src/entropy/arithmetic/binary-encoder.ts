import type { Ring } from "../../core/ring";
import { putByte } from "../../core/ring-bytes";
import { Interval } from "./binary-interval";

/**
 * A binary arithmetic encoder with no model and no tables. Each bit narrows an interval, and a byte
 * leaves once both bounds start with it, so there is never a carry. A bit of probability p costs
 * -log2(p) bits, and less than one more where the interval has become very narrow.
 */
export class BinaryEncoder {
  /** Both bounds belong to the interval. */
  low!: number;
  high!: number;

  constructor() {
    this.reset();
  }

  reset(): void {
    this.low = 0;
    this.high = Interval.TOP;
  }

  /** `zeroProbability` is the probability of a 0. `output` has room for `Interval.MOST_BYTES`. */
  encode(output: Ring, bit: number, zeroProbability: number): void {
    let low = this.low;
    let high = this.high;
    const span = high - low;
    // `span * zeroProbability / 65536`, in two parts so that no product needs more than 32 bits.
    const lastZero =
      low + (((span >> 8) * zeroProbability + (((span & 255) * zeroProbability) >> 8)) >>> 8);
    if (bit) low = lastZero + 1;
    else high = lastZero;
    while ((low ^ high) <= Interval.LOW_BYTES) {
      putByte(output, low >> 16);
      low = (low & Interval.LOW_BYTES) << 8;
      high = ((high & Interval.LOW_BYTES) << 8) | 255;
    }
    this.low = low;
    this.high = high;
  }

  /**
   * Puts the fewest bytes that lie in the interval whatever follows them, and starts afresh.
   * `output` has room for `Interval.MOST_BYTES`.
   */
  flush(output: Ring): void {
    let free: number = Interval.TOP;
    while (((this.low + free) | free) > this.high) free >>= 8;
    const value = this.low + free;
    for (let shift = 16; shift >= 0 && free >> shift === 0; shift -= 8) {
      putByte(output, (value >> shift) & 255);
    }
    this.reset();
  }
}
