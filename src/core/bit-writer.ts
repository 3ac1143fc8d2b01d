import { Ring } from "./ring";
import { moveBytes, putByte } from "./ring-bytes";

/**
 * Bit output, most significant bit first. An encoder puts one whole token, then drains; the queue
 * in between is what lets it work with an output ring of a single byte.
 */
export class BitWriter {
  /** The bits that do not fill a byte yet are the low `bitCount` bits of this. */
  bits!: number;
  bitCount!: number;
  readonly queue: Ring;

  /** `queueBytes` is the most that is ever put between two successful drains. */
  constructor(queueBytes: number) {
    this.queue = new Ring(queueBytes);
    this.reset();
  }

  reset(): void {
    this.bits = this.bitCount = 0;
    this.queue.reset();
  }

  /** Appends `value`, which fits in `width` bits, 24 at most. */
  put(value: number, width: number): void {
    const bits = (this.bits << width) | value;
    let count = this.bitCount + width;
    while (count >= 8) {
      count -= 8;
      putByte(this.queue, bits >> count);
    }
    this.bits = bits;
    this.bitCount = count;
  }

  /** Completes the last byte with zeros. */
  pad(): void {
    this.put(0, -this.bitCount & 7);
  }

  /** Moves whole bytes to `output`, and returns true when none is left waiting. */
  drain(output: Ring): boolean {
    return this.queue.used === 0 || moveBytes(this.queue, output);
  }
}
