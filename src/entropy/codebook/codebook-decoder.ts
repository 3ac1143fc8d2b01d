// Reads words by a codebook that the encoder also has. Memory is the look-up tables and 4 bytes for
// each possible symbol, and 3 more while it is being built.

import { CodecId } from "../../core/envelope/envelope";
import type { Ring } from "../../core/ring";
import { Status } from "../../core/status";
import {
  type Codebook,
  codebookBytes,
  codebookSymbolBits,
  fingerprint,
  readCodebook,
} from "./codebook";
import { loadCode } from "./codebook-table";
import { namesCodebook } from "../fingerprint";
import { type LookupOptions, WordDecoder, wordDecoderBytes } from "../huffman/word-decoder";

export interface CodebookDecoderOptions extends LookupOptions {
  codebook: Codebook;
}

/** A stream that was made with another codebook, or none, is a SETTINGS_MISMATCH. */
export class CodebookDecoder extends WordDecoder {
  private readonly symbolWidth: number;
  private readonly codebookName: number[];

  static tableBytes(options: CodebookDecoderOptions): number {
    const codebook = options && options.codebook;
    return wordDecoderBytes(codebookSymbolBits(codebook), options) + codebookBytes(codebook);
  }

  constructor(options: CodebookDecoderOptions) {
    const code = readCodebook(options && options.codebook);
    super(CodecId.HUFFMAN, code.symbolBits, options);
    this.symbolWidth = code.symbolBits;
    this.codebookName = fingerprint(code);
    loadCode(this.reader.table, code);
    if (code.symbolBits === 8) this.reader.tabulatePairs();
    this.reset();
  }

  /** @internal */
  protected beginPayload(parameters: Uint8Array): Status {
    this.reader.reset();
    this.reader.expect(0, this.symbolWidth);
    const matches =
      parameters[0] === this.symbolWidth && namesCodebook(parameters, this.codebookName);
    return matches ? Status.DONE : Status.SETTINGS_MISMATCH;
  }

  /** @internal */
  protected decodePayload(input: Ring, output: Ring): Status {
    // More than can fit, so that only the stop bit ends the words.
    this.reader.bytesLeft = output.size + 1;
    return this.reader.takeWords(input, output);
  }
}
