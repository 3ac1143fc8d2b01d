// The encoding half of the QM coder. It gives out digits: a byte, and above it a carry into the
// bytes before. `drain` resolves the carries, since one can ripple through any number of 0xFF.

import { Ring } from "../../core/ring";
import { moveBytes, putByte } from "../../core/ring-bytes";
import { Qm, QmCoder } from "./qm-coder";

export const enum QmEncoding {
  /** A byte and its stuffing. */
  READY_BYTES = 2,
  TABLE_BYTES = Qm.TABLE_BYTES + 2 * Qm.MOST_BYTES_A_STEP + READY_BYTES,
  /** Three spare bits lie between the interval's sixteen and the digit. */
  DIGIT_SHIFT = 19,
  FIRST_SHIFTS = 11,
  NONE_HELD = -1,
}

export class QmEncoder extends QmCoder {
  /** How many digits wait for `drain`. It must be called after eight pixels that made any. */
  digitCount!: number;
  private readonly digits: Uint16Array;
  private readonly ready: Ring;
  private low!: number;
  private shiftsLeft!: number;
  private drained!: number;
  /** The last byte that is not 0xFF, and how many 0xFF follow it. A carry may yet reach them. */
  private held!: number;
  private stacked!: number;

  constructor() {
    super();
    this.digits = new Uint16Array(Qm.MOST_BYTES_A_STEP);
    this.ready = new Ring(QmEncoding.READY_BYTES);
  }

  start(): void {
    this.ready.reset();
    this.interval = Qm.WHOLE;
    this.shiftsLeft = QmEncoding.FIRST_SHIFTS;
    this.held = QmEncoding.NONE_HELD;
    this.low = this.digitCount = this.drained = this.stacked = 0;
  }

  codePixel(context: number, pixel: number): number {
    const state = this.states[context];
    const size = this.sizes[state];
    const isLikely = pixel === (state & 1);
    let interval = this.interval - size;
    if (!isLikely || interval < Qm.HALF) {
      // The likelier pixel has the lower part, unless that is the smaller one.
      if (isLikely === interval < size) {
        this.low += interval;
        interval = size;
      }
      this.states[context] = (isLikely ? this.afterLikely : this.afterUnlikely)[state];
      for (; interval < Qm.HALF; interval <<= 1) {
        this.low <<= 1;
        if (--this.shiftsLeft === 0) this.shiftOutDigit();
      }
    }
    this.interval = interval;
    return pixel;
  }

  codeWhiteByte(): boolean {
    const state = this.states[0];
    const interval = this.interval - 8 * this.sizes[state];
    if (state & 1 || interval < Qm.HALF) return false;
    this.interval = interval;
    return true;
  }

  /** Ends the code on the number in the interval that has the most zeros, which are left out. */
  finish(): void {
    const rounded = (this.low + this.interval - 1) & -Qm.WHOLE;
    this.low = (rounded < this.low ? rounded + Qm.HALF : rounded) << this.shiftsLeft;
    // The last digit is only ever held, so it has to be one of those zeros.
    for (let rest = 1; rest !== 0; this.low <<= 8) {
      rest = this.low & ((0x100 << QmEncoding.DIGIT_SHIFT) - 1);
      this.shiftOutDigit();
    }
  }

  /** Writes the bytes that are certain, with a zero after each 0xFF. False if some must wait. */
  drain(output: Ring): boolean {
    while (moveBytes(this.ready, output)) {
      if (this.drained === this.digitCount) {
        this.drained = this.digitCount = 0;
        return true;
      }
      const digit = this.digits[this.drained];
      if (digit === 0xff) {
        this.stacked++;
        this.drained++;
      } else if (this.held !== QmEncoding.NONE_HELD) {
        this.release(this.held + (digit >> 8));
        this.held = QmEncoding.NONE_HELD;
      } else if (this.stacked > 0) {
        this.release(digit > 0xff ? 0 : 0xff);
        this.stacked--;
      } else {
        this.held = digit & 0xff;
        this.drained++;
      }
    }
    return false;
  }

  private shiftOutDigit(): void {
    this.digits[this.digitCount++] = this.low >> QmEncoding.DIGIT_SHIFT;
    this.low &= (1 << QmEncoding.DIGIT_SHIFT) - 1;
    this.shiftsLeft = 8;
  }

  private release(byte: number): void {
    putByte(this.ready, byte);
    if (byte === 0xff) putByte(this.ready, 0);
  }
}
