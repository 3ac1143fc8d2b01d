// The decoding half of the QM coder. It reads from a short queue of bytes without stuffing, and
// takes zeros once that is empty, so it never has to stop inside a pixel.

import { Ring } from "../../core/ring";
import { takeByte } from "../../core/ring-bytes";
import { Qm, QmCoder } from "./qm-coder";

export const enum QmDecoding {
  QUEUE_BYTES = 48,
  TABLE_BYTES = Qm.TABLE_BYTES + QUEUE_BYTES,
}

export class QmDecoder extends QmCoder {
  /** Whoever fills this closes it at the end of the code. */
  readonly coded: Ring;
  /** How far the code lies above the bottom of the interval, with eight more bits below. */
  private offset!: number;
  private spareBits!: number;

  constructor() {
    super();
    this.coded = new Ring(QmDecoding.QUEUE_BYTES);
    this.start();
  }

  start(): void {
    const first = this.nextByte();
    this.offset = (first << 16) | (this.nextByte() << 8);
    this.interval = Qm.WHOLE;
    this.spareBits = 0;
  }

  codePixel(context: number): number {
    const state = this.states[context];
    const size = this.sizes[state];
    let interval = this.interval - size;
    let offset = this.offset;
    const isLower = offset >> 8 < interval;
    if (isLower && interval >= Qm.HALF) {
      this.interval = interval;
      return state & 1;
    }
    // The likelier pixel has the lower part, unless that is the smaller one.
    const isLikely = isLower !== interval < size;
    if (!isLower) {
      offset -= interval << 8;
      interval = size;
    }
    this.states[context] = (isLikely ? this.afterLikely : this.afterUnlikely)[state];
    for (; interval < Qm.HALF; interval <<= 1) {
      if (this.spareBits === 0) {
        offset |= this.nextByte();
        this.spareBits = 8;
      }
      offset <<= 1;
      this.spareBits--;
    }
    this.interval = interval;
    this.offset = offset;
    return isLikely ? state & 1 : ~state & 1;
  }

  codeWhiteByte(): boolean {
    const state = this.states[0];
    const interval = this.interval - 8 * this.sizes[state];
    if (state & 1 || interval < Qm.HALF || this.offset >> 8 >= interval) return false;
    this.interval = interval;
    return true;
  }

  private nextByte(): number {
    return this.coded.used > 0 ? takeByte(this.coded) : 0;
  }
}
