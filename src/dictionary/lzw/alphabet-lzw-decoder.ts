import { starved } from "../../core/codec";
import { CodecId } from "../../core/envelope/envelope";
import { EnvelopeDecoder, envelopeDecoderBytes } from "../../core/envelope/envelope-decoder";
import type { Ring } from "../../core/ring";
import { takeByte } from "../../core/ring-bytes";
import { Status } from "../../core/status";
import { LzwCoreDecoder, lzwCoreDecoderBytes } from "./lzw-core-decoder";
import { Lzw, LzwDialect, Variant } from "./lzw-dialect";
import { maxBitsOption } from "../phrase-hash";

/** Reads what `AlphabetLzwEncoder` writes, with codes up to `maxBits` wide, in any alphabet. */
export class AlphabetLzwDecoder extends EnvelopeDecoder {
  private readonly tableBits: number;
  private readonly core: LzwCoreDecoder;
  private symbolsRead = 0;

  static tableBytes(options: { maxBits?: number } = {}): number {
    const tableBits = maxBitsOption(options.maxBits, Lzw.STANDARD_BITS);
    return envelopeDecoderBytes(2) + lzwCoreDecoderBytes(tableBits);
  }

  constructor(options: { maxBits?: number } = {}) {
    super(CodecId.LZW, 2);
    this.tableBits = maxBitsOption(options.maxBits, Lzw.STANDARD_BITS);
    this.core = new LzwCoreDecoder(new LzwDialect(Variant.ALPHABET, 1, 1), this.tableBits);
    this.reset();
  }

  /** @internal */
  protected beginPayload(parameters: Uint8Array): Status {
    const maxBits = parameters[0];
    if (maxBits < 9 || maxBits > Lzw.STANDARD_BITS) return Status.BAD_HEADER;
    if (maxBits > this.tableBits) return Status.TABLES_TOO_SMALL;
    this.symbolsRead = 0;
    this.core.dialect.numberCodes(parameters[1] + 1, 0);
    this.core.reset();
    return Status.DONE;
  }

  /** @internal */
  protected decodePayload(input: Ring, output: Ring): Status {
    const core = this.core;
    while (this.symbolsRead < core.dialect.roots) {
      if (input.used === 0) return starved(input);
      core.defineRoot(this.symbolsRead++, takeByte(input));
    }
    return core.run(input, output);
  }
}
