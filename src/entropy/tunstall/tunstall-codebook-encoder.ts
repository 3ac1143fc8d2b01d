// Follows the input down the tree of a codebook that the decoder also has, and writes the code of
// each word that it reaches. It holds no block. Memory is 2 bytes for each word and inner node, and
// one for each possible symbol and each symbol in use.

import { BitReader } from "../../core/bit-reader";
import { BitWriter } from "../../core/bit-writer";
import { CodecId } from "../../core/envelope/envelope";
import { EnvelopeEncoder, envelopeEncoderBytes } from "../../core/envelope/envelope-encoder";
import type { Ring } from "../../core/ring";
import { Status } from "../../core/status";
import { putStopBit } from "../stop-bit";
import {
  CodebookHeader,
  codebookParameters,
  readTunstallCodebook,
  type TunstallCodebook,
} from "./tunstall-codebook";
import { Tunstall } from "./tunstall-tree";

const enum Queue {
  /** A node's number, the bit after it and the stop bit, after 7 bits that were waiting. */
  BYTES = 3,
}

/**
 * The output is at most 16 bytes, plus a code for each symbol. A symbol that is in no word is a
 * BAD_VALUE.
 */
export class TunstallCodebookEncoder extends EnvelopeEncoder {
  private readonly symbolWidth: number;
  private readonly codeWidth: number;
  /** By rank, and by symbol. A symbol is in use if these two lead back to it. */
  private readonly symbols: Uint8Array;
  private readonly ranks: Uint8Array;
  private readonly links: Uint16Array;
  private readonly reader: BitReader;
  private readonly writer: BitWriter;
  /** The inner node that the symbols since the last code lead to. The root is 0. */
  private node!: number;
  private stopped!: boolean;

  static tableBytes(options: { codebook: TunstallCodebook }): number {
    const code = readTunstallCodebook(options && options.codebook);
    const tree = 2 * code.slotLinks.length + code.alphabet.length + (1 << code.symbolWidth);
    return envelopeEncoderBytes(CodebookHeader.PARAMETERS) + Queue.BYTES + tree;
  }

  constructor(options: { codebook: TunstallCodebook }) {
    const code = readTunstallCodebook(options && options.codebook);
    super(CodecId.TUNSTALL_CODEBOOK, codebookParameters(code));
    this.symbolWidth = code.symbolWidth;
    this.codeWidth = code.codeWidth;
    this.symbols = new Uint8Array(code.alphabet);
    this.ranks = new Uint8Array(1 << code.symbolWidth);
    for (let rank = 0; rank < code.alphabet.length; rank++) this.ranks[code.alphabet[rank]] = rank;
    this.links = new Uint16Array(code.slotLinks);
    this.reader = new BitReader();
    this.writer = new BitWriter(Queue.BYTES);
    this.reset();
  }

  /** @internal */
  protected restartPayload(): void {
    this.reader.reset();
    this.writer.reset();
    this.node = 0;
    this.stopped = false;
  }

  /** @internal */
  protected encodePayload(input: Ring, output: Ring): Status {
    const { reader, writer, symbols, symbolWidth, codeWidth } = this;
    while (writer.drain(output)) {
      if (reader.load(input, symbolWidth)) {
        const symbol = reader.take(symbolWidth);
        const rank = this.ranks[symbol];
        if (symbols[rank] !== symbol) return Status.BAD_VALUE;
        const link = this.links[this.node * symbols.length + rank];
        if (link < Tunstall.INNER) writer.put(link, codeWidth);
        this.node = link < Tunstall.INNER ? 0 : link - Tunstall.INNER;
      } else if (!input.closed) return Status.NEED_INPUT;
      else if (this.stopped) return Status.DONE;
      else {
        // One bit more than a code tells an unfinished word, so no code has to be kept free.
        if (this.node > 0) writer.put(this.node << 1, codeWidth + 1);
        putStopBit(writer);
        this.stopped = true;
      }
    }
    return Status.NEED_OUTPUT;
  }
}
