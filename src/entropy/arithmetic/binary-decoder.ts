import { Read } from "../../core/codec";
import type { Ring } from "../../core/ring";
import { takeByte } from "../../core/ring-bytes";
import { Interval } from "./binary-interval";

/**
 * The decoder of `BinaryEncoder`. It takes a byte only when the bit at hand depends on it. So a cut
 * stream gives no wrong bit, and after the last bit before a `flush` it has taken exactly the bytes
 * that the encoder put: `reset` it there and read on.
 */
export class BinaryDecoder {
  private low!: number;
  private high!: number;
  /** The code lies from `value` to `value + unread`; `unread` masks the bytes not yet taken. */
  private value!: number;
  private unread!: number;

  constructor() {
    this.reset();
  }

  reset(): void {
    this.low = this.value = 0;
    this.high = this.unread = Interval.TOP;
  }

  /** Returns the next bit, or STARVED if `input` runs out first: then repeat the call later. */
  decode(input: Ring, zeroProbability: number): number {
    let low = this.low;
    let high = this.high;
    const span = high - low;
    const lastZero =
      low + (((span >> 8) * zeroProbability + (((span & 255) * zeroProbability) >> 8)) >>> 8);
    let bit = 0;
    while (this.value + this.unread > lastZero) {
      if (this.value > lastZero) {
        bit = 1;
        break;
      }
      if (input.used === 0) return Read.STARVED;
      this.unread >>= 8;
      this.value += takeByte(input) * (this.unread + 1);
    }
    if (bit) low = lastZero + 1;
    else high = lastZero;
    while ((low ^ high) <= Interval.LOW_BYTES) {
      low = (low & Interval.LOW_BYTES) << 8;
      high = ((high & Interval.LOW_BYTES) << 8) | 255;
      this.value = (this.value & Interval.LOW_BYTES) << 8;
      this.unread = (this.unread << 8) | 255;
    }
    this.low = low;
    this.high = high;
    return bit;
  }
}
