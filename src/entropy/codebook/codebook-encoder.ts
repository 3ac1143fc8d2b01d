// Writes each symbol's word from a codebook that the decoder also has. It holds no block and builds
// no code, so it is the smallest prefix encoder: 3 bytes for each possible symbol.

import { CodecId } from "../../core/envelope/envelope";
import { EnvelopeEncoder, envelopeEncoderBytes } from "../../core/envelope/envelope-encoder";
import type { Ring } from "../../core/ring";
import { Status } from "../../core/status";
import { WordHeader } from "../huffman/block-format";
import { type Codebook, codebookBytes, fingerprint, readCodebook } from "./codebook";
import { putStopBit } from "../stop-bit";
import { Words, WordWriter } from "../prefix/word-writer";

/**
 * The output is at most 14 bytes, plus the longest word for each symbol. A symbol without a word
 * is a BAD_VALUE.
 */
export class CodebookEncoder extends EnvelopeEncoder {
  private readonly writer: WordWriter;
  private stopped!: boolean;

  static tableBytes(options: { codebook: Codebook }): number {
    const code = codebookBytes(options && options.codebook);
    return envelopeEncoderBytes(WordHeader.PARAMETERS) + Words.QUEUE_BYTES + code;
  }

  constructor(options: { codebook: Codebook }) {
    const code = readCodebook(options && options.codebook);
    super(CodecId.HUFFMAN, [code.symbolBits].concat(fingerprint(code)));
    this.writer = new WordWriter(code);
    this.reset();
  }

  /** @internal */
  protected restartPayload(): void {
    this.writer.restart();
    this.stopped = false;
  }

  /** @internal */
  protected encodePayload(input: Ring, output: Ring): Status {
    if (!this.stopped) {
      const status = this.writer.putWords(input, output);
      if (status !== Status.DONE) return status;
      putStopBit(this.writer);
      this.stopped = true;
    }
    return this.writer.drain(output) ? Status.DONE : Status.NEED_OUTPUT;
  }
}
