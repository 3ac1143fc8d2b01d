// What the threshold and the dither share: a grey row comes in, and a packed row goes out.

import { StreamCodec } from "../../core/codec";
import { integerOption } from "../../core/options";
import type { Ring } from "../../core/ring";
import { Status } from "../../core/status";
import { sendRow } from "../packed-row";

export const enum Scan {
  FAX_WIDTH = 1728,
  /** A side times a grey level must fit in 31 bits. */
  MOST_SIDE = 1 << 20,
  WHITE = 255,
}

export function scanWidthOption(width: number | undefined): number {
  return integerOption("width", width, 1, Scan.MOST_SIDE, Scan.FAX_WIDTH);
}

/** Reads whole rows of a byte a pixel, 0 for black, until the input is closed. */
export abstract class RowFilter extends StreamCodec {
  /** @internal */
  protected readonly greys: Uint8Array;
  /** @internal */
  protected readonly packed: Uint8Array;
  private filled!: number;
  private sent!: number;

  constructor(width: number, packedLength: number) {
    super();
    this.greys = new Uint8Array(width);
    this.packed = new Uint8Array(packedLength);
  }

  /** @internal */
  protected restart(): void {
    this.filled = 0;
    this.sent = this.packed.length;
    this.startPage();
  }

  /** @internal */
  protected step(input: Ring, output: Ring): Status {
    const { greys, packed } = this;
    for (;;) {
      if (this.sent < packed.length) {
        this.sent = sendRow(output, packed, packed.length, this.sent);
        if (this.sent < packed.length) return Status.NEED_OUTPUT;
      }
      const count = input.read(greys, this.filled);
      this.filled += count;
      if (this.filled < greys.length) {
        if (!input.closed) return Status.NEED_INPUT;
        return this.filled > 0 ? Status.TRUNCATED : Status.DONE;
      }
      this.packRow();
      this.filled = this.sent = 0;
    }
  }

  /** @internal Forgets the rows so far. */
  protected abstract startPage(): void;

  /** @internal Makes `packed` of `greys`. */
  protected abstract packRow(): void;
}
