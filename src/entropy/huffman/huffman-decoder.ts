import { CodecId } from "../../core/envelope/envelope";
import { BlockDecoder, blockDecoderBytes, type BlockDecoderOptions } from "./block-decoder";

/** Reads what `HuffmanEncoder` writes, whatever its block size. */
export class HuffmanDecoder extends BlockDecoder {
  static tableBytes(options?: BlockDecoderOptions): number {
    return blockDecoderBytes(options || {});
  }

  constructor(options?: BlockDecoderOptions) {
    super(CodecId.HUFFMAN, options || {});
  }
}
