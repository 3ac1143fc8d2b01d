import { CodecId } from "../../core/envelope/envelope";
import { BlockDecoder, blockDecoderBytes, type BlockDecoderOptions } from "./block-decoder";

/** Reads what `ShannonFanoEncoder` writes, whatever its block size. */
export class ShannonFanoDecoder extends BlockDecoder {
  static tableBytes(options?: BlockDecoderOptions): number {
    return blockDecoderBytes(options || {});
  }

  constructor(options?: BlockDecoderOptions) {
    super(CodecId.SHANNON_FANO, options || {});
  }
}
