// Turns decoded runs into bytes without touching their bits one by one. A window of 32 bits holds
// the output as it would go on if no tail came, and its last two bits repeat for ever after it.
// So a run only moves the position, and a tail is one exclusive or.

import type { Ring } from "../core/ring";
import { putByte } from "../core/ring-bytes";
import { writeEnd, wroteUpTo } from "../core/ring-spans";

/** What is added to the window, shifted to the position, to change the output from there on. */
export const enum Change {
  ONE_BIT = 1 << 31,
  ALL_BITS = -1,
  EVERY_OTHER_BIT = ~0x55555555,
}

export const enum Blank {
  BYTES = 64,
}

export class RunWindow {
  upcoming = 0;
  /** How many bits from the start of the window are decoded. It may lie far beyond the window. */
  position = 0;
  /** Copies of the byte that long runs are expected to repeat, for a native copy. */
  readonly blank: Uint8Array;

  constructor() {
    this.blank = new Uint8Array(Blank.BYTES);
    // QuickJS allocates a built-in method when it is first used.
    this.blank.set(this.blank);
  }

  begin(upcoming: number): void {
    this.upcoming = upcoming;
    this.position = 0;
    for (let index = 0; index < Blank.BYTES; index++) this.blank[index] = upcoming;
  }

  /** Writes the bytes that are complete, and returns false if they do not all fit. */
  flush(output: Ring): boolean {
    while (this.position > 7) {
      if (output.used === output.size) return false;
      const upcoming = this.upcoming;
      const repeated = (upcoming & 3) * 0x55;
      this.upcoming = (upcoming << 8) | repeated;
      if (this.upcoming === upcoming) this.repeat(repeated, output);
      else {
        putByte(output, upcoming >> 24);
        this.position -= 8;
      }
    }
    return true;
  }

  private repeat(byte: number, output: Ring): void {
    const target = output.data;
    const roomEnd = writeEnd(output);
    let tail = output.tail;
    let end = tail + (this.position >> 3);
    if (end > roomEnd) end = roomEnd;
    this.position -= 8 * (end - tail);
    if (byte === this.blank[0]) {
      for (; tail < end && tail + Blank.BYTES <= roomEnd; tail += Blank.BYTES) {
        target.set(this.blank, tail);
      }
    }
    while (tail < end) target[tail++] = byte;
    wroteUpTo(output, end);
  }
}
