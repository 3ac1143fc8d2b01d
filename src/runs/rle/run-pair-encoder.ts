// Run-length coding in pairs: each run is its byte, then its length in a fixed number of bits. A
// longer run is split. The byte goes as it is, or as its word in a codebook, the only table.

import { BitWriter } from "../../core/bit-writer";
import { CodecId } from "../../core/envelope/envelope";
import { EnvelopeEncoder, envelopeEncoderBytes } from "../../core/envelope/envelope-encoder";
import type { Ring } from "../../core/ring";
import { takeByte } from "../../core/ring-bytes";
import { Status } from "../../core/status";
import { type Codebook, codebookBytes, fingerprint } from "../../entropy/codebook/codebook";
import type { PrefixCode } from "../../entropy/prefix/prefix-code";
import { putStopBit } from "../../entropy/stop-bit";
import { takeRun } from "./run-bytes";
import { readByteCodebook } from "./run-codebook";
import { type LengthOptions, lengthBitsOption, RunForm, Runs } from "./run-format";

export interface RunPairOptions extends LengthOptions {
  /** Words for the bytes. The decoder needs the same one. */
  codebook?: Codebook;
}

const enum Queue {
  /** A word and a length of 16 bits each. */
  BYTES = 4,
}

/**
 * The output is at most 15 bytes, plus a word and a length for each byte. A byte without a word is
 * a BAD_VALUE.
 */
export class RunPairEncoder extends EnvelopeEncoder {
  private readonly code: PrefixCode | undefined;
  private readonly lengthWidth: number;
  private readonly writer: BitWriter;
  private runByte!: number;
  private runLength!: number;
  private stopped!: boolean;

  static tableBytes(options?: RunPairOptions): number {
    const code = options && options.codebook ? codebookBytes(options.codebook) : 0;
    return envelopeEncoderBytes(Runs.PARAMETERS) + Queue.BYTES + code;
  }

  constructor(options?: RunPairOptions) {
    const code = readByteCodebook(options);
    const width = lengthBitsOption(options);
    super(CodecId.RLE, [RunForm.PAIRS, width].concat(code ? fingerprint(code) : [0, 0, 0]));
    this.code = code;
    this.lengthWidth = width;
    this.writer = new BitWriter(Queue.BYTES);
    this.reset();
  }

  /** @internal */
  protected restartPayload(): void {
    this.writer.reset();
    this.runByte = this.runLength = 0;
    this.stopped = false;
  }

  /** @internal */
  protected encodePayload(input: Ring, output: Ring): Status {
    const { code, writer, lengthWidth } = this;
    while (writer.drain(output)) {
      if (this.runLength > 0) {
        const more = takeRun(input, this.runByte, (1 << lengthWidth) - 1 - this.runLength);
        this.runLength += more;
        if (input.used === 0 && !input.closed) return Status.NEED_INPUT;
        if (code) writer.put(code.words[this.runByte], code.lengths[this.runByte]);
        else writer.put(this.runByte, 8);
        writer.put(this.runLength, lengthWidth);
        this.runLength = 0;
      } else if (input.used > 0) {
        this.runByte = takeByte(input);
        this.runLength = 1;
        if (code && code.lengths[this.runByte] === 0) return Status.BAD_VALUE;
      } else if (!input.closed) return Status.NEED_INPUT;
      else if (this.stopped) return Status.DONE;
      else {
        putStopBit(writer);
        this.stopped = true;
      }
    }
    return Status.NEED_OUTPUT;
  }
}
