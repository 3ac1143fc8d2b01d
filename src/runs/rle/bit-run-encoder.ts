// Run-length coding of bits. Runs of zeros and ones alternate, so only their lengths are written,
// zeros first. The largest length means "that many, and the run goes on". It has no tables.

import { BitReader } from "../../core/bit-reader";
import { BitWriter } from "../../core/bit-writer";
import { CodecId } from "../../core/envelope/envelope";
import { EnvelopeEncoder, envelopeEncoderBytes } from "../../core/envelope/envelope-encoder";
import type { Ring } from "../../core/ring";
import { Status } from "../../core/status";
import { putStopBit } from "../../entropy/stop-bit";
import { takeRun } from "./run-bytes";
import { type LengthOptions, lengthBitsOption, RunForm, Runs } from "./run-format";

const enum Queue {
  /** A length of 16 bits and the stop bit, after 7 bits that were waiting. */
  BYTES = 3,
}

/** The output is at most 17 bytes, plus a length for each bit (two, if lengths have one bit). */
export class BitRunEncoder extends EnvelopeEncoder {
  private readonly lengthWidth: number;
  private readonly reader: BitReader;
  private readonly writer: BitWriter;
  private runBit!: number;
  private runLength!: number;
  private stopped!: boolean;

  static tableBytes(): number {
    return envelopeEncoderBytes(Runs.PARAMETERS) + Queue.BYTES;
  }

  constructor(options?: LengthOptions) {
    super(CodecId.RLE, [RunForm.BITS, lengthBitsOption(options), 0, 0, 0]);
    this.lengthWidth = lengthBitsOption(options);
    this.reader = new BitReader();
    this.writer = new BitWriter(Queue.BYTES);
    this.reset();
  }

  /** @internal */
  protected restartPayload(): void {
    this.reader.reset();
    this.writer.reset();
    this.runBit = this.runLength = 0;
    this.stopped = false;
  }

  /** @internal */
  protected encodePayload(input: Ring, output: Ring): Status {
    const { writer, lengthWidth } = this;
    const longest = (1 << lengthWidth) - 1;
    while (writer.drain(output)) {
      if (this.stopped) return Status.DONE;
      if (this.measureRun(input, longest)) {
        writer.put(this.runLength, lengthWidth);
        if (this.runLength < longest) this.runBit ^= 1;
        this.runLength = 0;
      } else if (!input.closed) return Status.NEED_INPUT;
      else {
        if (this.runLength > 0) writer.put(this.runLength, lengthWidth);
        putStopBit(writer);
        this.stopped = true;
      }
    }
    return Status.NEED_OUTPUT;
  }

  /** Extends the run. Returns true when it ends or reaches `longest`, false if input runs out. */
  private measureRun(input: Ring, longest: number): boolean {
    const { reader, runBit } = this;
    let length = this.runLength;
    while (length < longest) {
      if (reader.bitCount === 0) {
        length += 8 * takeRun(input, runBit * 255, (longest - length - 1) >> 3);
        if (!reader.load(input, 1)) break;
      }
      if (((reader.bits >> (reader.bitCount - 1)) & 1) !== runBit) break;
      reader.bitCount--;
      length++;
    }
    this.runLength = length;
    return length === longest || reader.bitCount > 0;
  }
}
