import { LzwCoreEncoder, lzwEncoderBytes } from "./lzw-core-encoder";
import { Lzw } from "./lzw-dialect";
import { dialectOf, type LzwOptions } from "./lzw-options";
import { maxBitsOption } from "../phrase-hash";

/**
 * Writes a Unix .Z file, a TIFF or PDF stream, or the codes of a GIF image.
 * At worst n bytes become `n * maxBits / 8 * 1.01 + 20`.
 */
export class LzwEncoder extends LzwCoreEncoder {
  static tableBytes(options: LzwOptions = {}): number {
    return lzwEncoderBytes(maxBitsOption(options.maxBits, Lzw.STANDARD_BITS));
  }

  constructor(options: LzwOptions = {}) {
    super(dialectOf(options), maxBitsOption(options.maxBits, Lzw.STANDARD_BITS));
  }
}
