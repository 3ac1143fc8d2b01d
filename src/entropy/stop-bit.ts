// How a payload of bits ends: with a 1, then zeros up to the end of that byte. So an encoder needs
// no count in advance and no code word for the end, and a last token of one bit is never lost.

import { BitReader } from "../core/bit-reader";
import type { BitWriter } from "../core/bit-writer";
import type { Ring } from "../core/ring";

export function putStopBit(writer: BitWriter): void {
  writer.put(1, 1);
  writer.pad();
}

/** Stays a byte ahead of its user, so that the stop bit is gone before it can be taken for data. */
export class StopBitReader extends BitReader {
  private stopFound!: boolean;

  override reset(): void {
    this.bits = this.bitCount = 0;
    this.stopFound = false;
  }

  /**
   * Makes 16 bits ready to take, or all that the payload still has, or returns false to ask for
   * input. A `bitCount` of 0 is then the end; it is negative if bits that were needed are missing.
   */
  prepare(input: Ring): boolean {
    if (this.stopFound || this.load(input, 24)) return true;
    if (!input.closed) return false;
    this.stopFound = true;
    if ((this.bits & 255) === 0) this.bitCount = 0;
    else for (; (this.bits & 1) === 0; this.bitCount--) this.bits >>= 1;
    this.bits >>= 1;
    this.bitCount--;
    return true;
  }
}
