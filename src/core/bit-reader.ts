import type { Ring } from "./ring";
import { takeByte } from "./ring-bytes";

/** Bit input, most significant bit first, in steps of at most 24 bits. */
export class BitReader {
  /** The unread bits are the low `bitCount` bits of this. Higher ones are stale. */
  bits!: number;
  bitCount!: number;

  constructor() {
    this.reset();
  }

  reset(): void {
    this.bits = this.bitCount = 0;
  }

  /** Loads bytes until `width` bits are held. Returns false if `input` runs out first. */
  load(input: Ring, width: number): boolean {
    while (this.bitCount < width) {
      if (input.used === 0) return false;
      this.bits = (this.bits << 8) | takeByte(input);
      this.bitCount += 8;
    }
    return true;
  }

  /** The next `width` bits, with zeros in place of those not loaded. */
  peek(width: number): number {
    const spare = this.bitCount - width;
    return (spare >= 0 ? this.bits >> spare : this.bits << -spare) & ((1 << width) - 1);
  }

  /** Removes and returns `width` bits that are loaded. */
  take(width: number): number {
    this.bitCount -= width;
    return (this.bits >> this.bitCount) & ((1 << width) - 1);
  }
}
