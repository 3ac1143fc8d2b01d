// Expands the lengths of alternating runs of zeros and ones. It has no tables.

import { CodecId } from "../../core/envelope/envelope";
import { EnvelopeDecoder, envelopeDecoderBytes } from "../../core/envelope/envelope-decoder";
import type { Ring } from "../../core/ring";
import { putByte } from "../../core/ring-bytes";
import { Status } from "../../core/status";
import { StopBitReader } from "../../entropy/stop-bit";
import { putRun } from "./run-bytes";
import { checkLengthHeader, RunForm, Runs } from "./run-format";

export class BitRunDecoder extends EnvelopeDecoder {
  private readonly reader: StopBitReader;
  private lengthWidth: number;
  /** A byte of the run's bits, and of the next run's. */
  private runByte: number;
  private nextRunByte: number;
  private runLeft: number;
  /** The unfinished byte. Its low `freeBits` bits are still 0. */
  private partial: number;
  private freeBits: number;

  static tableBytes(): number {
    return envelopeDecoderBytes(Runs.PARAMETERS);
  }

  constructor() {
    super(CodecId.RLE, Runs.PARAMETERS);
    this.reader = new StopBitReader();
    this.lengthWidth = this.runByte = this.nextRunByte = 0;
    this.runLeft = this.partial = this.freeBits = 0;
    this.reset();
  }

  /** @internal */
  protected beginPayload(parameters: Uint8Array): Status {
    this.reader.reset();
    this.lengthWidth = parameters[1];
    this.nextRunByte = this.runLeft = this.partial = 0;
    this.freeBits = 8;
    return checkLengthHeader(parameters, RunForm.BITS);
  }

  /**
   * @internal The payload is lengths of `lengthWidth` bits, the first for zeros. The bit changes
   * after each, unless the length is all ones.
   */
  protected decodePayload(input: Ring, output: Ring): Status {
    const { reader, lengthWidth } = this;
    while (this.putBits(output)) {
      if (!reader.prepare(input)) return Status.NEED_INPUT;
      if (reader.bitCount === 0) return this.freeBits === 8 ? Status.DONE : Status.BAD_LENGTH;
      if (reader.bitCount < lengthWidth) return Status.TRUNCATED;
      this.runLeft = reader.take(lengthWidth);
      this.runByte = this.nextRunByte;
      if (this.runLeft < (1 << lengthWidth) - 1) this.nextRunByte ^= 255;
    }
    return Status.NEED_OUTPUT;
  }

  /** Returns true once the whole run is written, or waits in the unfinished byte. */
  private putBits(output: Ring): boolean {
    const runByte = this.runByte;
    while (this.runLeft >= this.freeBits) {
      if (output.used === output.size) return false;
      putByte(output, this.partial | (runByte >> (8 - this.freeBits)));
      const left = this.runLeft - this.freeBits;
      this.runLeft = 8 * putRun(output, runByte, left >> 3) + (left & 7);
      this.partial = 0;
      this.freeBits = 8;
    }
    this.freeBits -= this.runLeft;
    this.partial |= (runByte >> (8 - this.runLeft)) << this.freeBits;
    this.runLeft = 0;
    return true;
  }
}
