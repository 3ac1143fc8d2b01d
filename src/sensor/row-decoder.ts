import type { Codec } from "../core/codec";
import type { Ring } from "../core/ring";
import { putByte } from "../core/ring-bytes";
import { Status } from "../core/status";
import type { MutableRow } from "./description";
import { Has, Log } from "./format";

/** Gives a decoder of rows the byte interface of every other codec. */
export abstract class RowDecoder implements Codec {
  /** The number of values in the row last given. */
  channels = 0;
  /** That row's number, counted from where its encoder was made or reset. A jump is a loss. */
  rowNumber = -1;
  /** @internal */
  protected readonly channelErrors: Int32Array;
  /** @internal */
  protected frameFlags = 0;
  /** @internal The last row's time, in steps of its bound. */
  protected timeLevel = 0;
  private readonly heldRow: Float64Array;
  private readonly heldBytes: Uint8Array;
  private bytesLeft = 0;

  /** @internal */
  protected constructor(maxChannels: number) {
    this.channelErrors = new Int32Array(maxChannels);
    this.heldRow = new Float64Array(maxChannels);
    this.heldBytes = new Uint8Array(this.heldRow.buffer);
  }

  /**
   * Fills `row` and returns NEED_OUTPUT: use the row, then pull again. Missing values are NaN, so
   * it is an array or a Float64Array. Other results are as for `run`.
   */
  abstract pull(input: Ring, row: MutableRow): number;

  /** Writes each value as a little-endian 64-bit float. */
  run(input: Ring, output: Ring): number {
    for (;;) {
      for (; this.bytesLeft > 0; this.bytesLeft--) {
        if (output.used === output.size) return Status.NEED_OUTPUT;
        const at = 8 * this.channels - this.bytesLeft;
        const value = this.heldRow[at >> 3];
        // Engines differ in the bits that they store for NaN.
        if (value === value) putByte(output, this.heldBytes[at]);
        else putByte(output, (at & 7) < 6 ? 0 : at & 1 ? 0x7f : 0xf8);
      }
      const status = this.pull(input, this.heldRow);
      if (status !== Status.NEED_OUTPUT) return status;
      this.bytesLeft = 8 * this.channels;
    }
  }

  reset(): void {
    this.bytesLeft = 0;
    this.rowNumber = -1;
  }

  /** @internal Turns an interval into a time, and levels into values. NaN stays NaN. */
  protected restoreValues(row: MutableRow, isUnsigned?: Uint8Array): void {
    const errors = this.channelErrors;
    let channel = 0;
    if (this.frameFlags & Has.TIME) {
      this.timeLevel += row[0];
      row[channel++] = this.timeLevel * (2 * errors[0] + 1);
    }
    for (; this.frameFlags & Has.MAX_ERROR && channel < this.channels; channel++) {
      const value = row[channel] * (2 * errors[channel] + 1);
      const most = isUnsigned && isUnsigned[channel] ? Log.MOST_VALUE : Log.MOST_SIGNED;
      // The nearest multiple may lie outside the range that the true value lay in.
      row[channel] = value > most ? most : value < Log.LEAST_VALUE ? Log.LEAST_VALUE : value;
    }
  }
}
