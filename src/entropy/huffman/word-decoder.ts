import { CrcTable, makeCrcTable, updateRingCrcByTable } from "../../core/crc32-table";
import type { CodecId } from "../../core/envelope/envelope";
import { EnvelopeDecoder, envelopeDecoderBytes } from "../../core/envelope/envelope-decoder";
import { integerOption } from "../../core/options";
import type { Ring } from "../../core/ring";
import { WordHeader } from "./block-format";
import { WordReader, wordReaderBytes } from "../prefix/word-reader";

export interface LookupOptions {
  /** Bits that one look-up decodes, 4 to 12, in a table of `4 << lookupBits` bytes. Default 11. */
  lookupBits?: number;
}

function lookupBitsOption(options: LookupOptions): number {
  return integerOption("lookupBits", options.lookupBits, 4, 12, 11);
}

export function wordDecoderBytes(symbolBits: number, options: LookupOptions): number {
  const reader = wordReaderBytes(symbolBits, lookupBitsOption(options));
  return envelopeDecoderBytes(WordHeader.PARAMETERS) + CrcTable.BYTES + reader;
}

/** A decoder whose payload is mostly code words. */
export abstract class WordDecoder extends EnvelopeDecoder {
  /** @internal */
  protected readonly reader: WordReader;
  private readonly crcTable: Int32Array;

  /** @internal */
  protected constructor(codec: CodecId, symbolBits: number, options: LookupOptions) {
    super(codec, WordHeader.PARAMETERS);
    this.reader = new WordReader(symbolBits, lookupBitsOption(options));
    this.crcTable = makeCrcTable();
  }

  /** @internal */
  protected override addToCrc(crc: number, ring: Ring, from: number, count: number): number {
    return updateRingCrcByTable(this.crcTable, crc, ring, from, count);
  }
}
