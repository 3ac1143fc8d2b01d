// Turns decoded runs into bytes without touching their bits one by one. A window of 32 bits holds
// the output as it would go on if no tail came, and its last two bits repeat for ever after it.
// So a run only moves the position, and a tail is one exclusive or.

import { Filler } from "../../core/filler";
import type { Ring } from "../../core/ring";
import { putByte } from "../../core/ring-bytes";
import { writeEnd, wroteUpTo } from "../../core/ring-spans";

/** What is added to the window, shifted to the position, to change the output from there on. */
export const enum Change {
  ONE_BIT = 1 << 31,
  ALL_BITS = -1,
  EVERY_OTHER_BIT = ~0x55555555,
}

export const enum Window {
  /** Long runs are written in native copies of this size. */
  FILL_BYTES = 64,
  /** Shifted by up to 15, the tails of one look-up must stay clear of the window's last two bits. */
  MOST_SPAN = 14,
}

export class RunWindow {
  upcoming = 0;
  /** How many bits from the start of the window are decoded. It may lie far beyond the window. */
  position = 0;
  /** For an adaptive order: the level of this run and, in the differential form, of the next. */
  level = 0;
  otherLevel = 0;
  readonly filler = new Filler(Window.FILL_BYTES);

  begin(upcoming: number): void {
    this.upcoming = upcoming;
    this.position = this.level = this.otherLevel = 0;
  }

  /** Writes the bytes that are complete, and returns false if they do not all fit. */
  flush(output: Ring): boolean {
    while (this.position > 7) {
      if (output.used === output.size) return false;
      const upcoming = this.upcoming;
      const repeated = (upcoming & 3) * 0x55;
      this.upcoming = (upcoming << 8) | repeated;
      if (this.upcoming === upcoming) this.putRepeats(repeated, output);
      else {
        putByte(output, upcoming >> 24);
        this.position -= 8;
      }
    }
    return true;
  }

  private putRepeats(byte: number, output: Ring): void {
    const tail = output.tail;
    const end = Math.min(tail + (this.position >> 3), writeEnd(output)) | 0;
    this.position -= 8 * (end - tail);
    this.filler.repeat(byte, output.data, tail, end);
    wroteUpTo(output, end);
  }
}
