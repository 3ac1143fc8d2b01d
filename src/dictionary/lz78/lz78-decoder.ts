// LZ78. Each token is the index of an earlier phrase and one more symbol, which together make the
// next phrase. Memory: a phrase table of four bytes a phrase.

import { BitReader } from "../../core/bit-reader";
import { starved } from "../../core/codec";
import { CodecId } from "../../core/envelope/envelope";
import { EnvelopeDecoder, envelopeDecoderBytes } from "../../core/envelope/envelope-decoder";
import { Ring } from "../../core/ring";
import { putByte, takeByte } from "../../core/ring-bytes";
import { Status } from "../../core/status";
import { isSymbolWidth, Lz78 } from "./lz78-options";
import { maxBitsOption } from "../phrase-hash";
import { Entry, PhraseTable } from "../phrase-table";

const enum Symbols {
  /** Symbols narrower than a byte wait in a ring of this size to be packed. */
  BYTES = 32,
}

/** Reads any symbol size, and indices up to `maxBits` wide. */
export class Lz78Decoder extends EnvelopeDecoder {
  private readonly tableBits: number;
  private readonly phrases: PhraseTable;
  private readonly reader = new BitReader();
  private readonly symbols = new Ring(Symbols.BYTES);
  private symbolWidth = 0;
  private capacity = 0;
  private nextPhrase = 0;
  private indexWidth = 0;
  /** A one, followed by the symbols of the output byte that is being packed. */
  private packed = 0;

  static tableBytes(options: { maxBits?: number } = {}): number {
    const phraseBytes = Entry.BYTES << maxBitsOption(options.maxBits, Lz78.MOST_BITS);
    return envelopeDecoderBytes(Lz78.PARAMETER_COUNT) + phraseBytes + Symbols.BYTES;
  }

  constructor(options: { maxBits?: number } = {}) {
    super(CodecId.LZ78, Lz78.PARAMETER_COUNT);
    this.tableBits = maxBitsOption(options.maxBits, Lz78.MOST_BITS);
    this.phrases = new PhraseTable(this.tableBits, false);
    this.reset();
  }

  /** @internal */
  protected beginPayload(parameters: Uint8Array): Status {
    const maxBits = parameters[1];
    this.symbolWidth = parameters[0];
    if (!isSymbolWidth(this.symbolWidth) || maxBits < 9 || maxBits > Lz78.MOST_BITS) {
      return Status.BAD_HEADER;
    }
    if (maxBits > this.tableBits) return Status.TABLES_TOO_SMALL;
    this.capacity = 1 << maxBits;
    this.nextPhrase = this.packed = 1;
    this.indexWidth = this.phrases.unwritten = 0;
    this.reader.reset();
    this.symbols.reset();
    return Status.DONE;
  }

  /** @internal Phrase i, from 1, is an index below i in ceil(log2 i) bits, then one symbol. */
  protected decodePayload(input: Ring, output: Ring): Status {
    const { phrases, reader, symbolWidth } = this;
    const isBytes = symbolWidth === 8;
    while (isBytes ? phrases.unwritten === 0 || phrases.spell(output) : this.packPhrase(output)) {
      // Padding may pass for tokens, but their symbols never complete a byte.
      if (!reader.load(input, this.indexWidth + symbolWidth)) {
        return input.closed && reader.bitCount < 8 ? Status.DONE : starved(input);
      }
      const index = reader.take(this.indexWidth);
      if (index >= this.nextPhrase) return Status.BAD_CODE;
      const length = (phrases.entries[index] >> Entry.LENGTH_SHIFT) & phrases.lengthMask;
      phrases.entries[this.nextPhrase] =
        phrases.extensionOf(index, length) | reader.take(symbolWidth);
      if (!isBytes || !phrases.writePhrase(this.nextPhrase, length + 1, output)) {
        phrases.openPhrase(this.nextPhrase);
      }
      this.nextPhrase++;
      if (this.nextPhrase === this.capacity) {
        this.nextPhrase = 1;
        this.indexWidth = 0;
      } else if (this.nextPhrase > 1 << this.indexWidth) this.indexWidth++;
    }
    return Status.NEED_OUTPUT;
  }

  /** Like `PhraseTable.spell`, for symbols narrower than a byte. */
  private packPhrase(output: Ring): boolean {
    const { phrases, symbols, symbolWidth } = this;
    for (;;) {
      if (this.packed > 255) {
        if (output.used === output.size) return false;
        putByte(output, this.packed);
        this.packed = 1;
      }
      if (symbols.used > 0) this.packed = (this.packed << symbolWidth) | takeByte(symbols);
      else if (phrases.unwritten > 0) phrases.spell(symbols);
      else return true;
    }
  }
}
