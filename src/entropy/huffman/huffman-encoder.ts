import { CodecId } from "../../core/envelope/envelope";
import { BlockEncoder, blockEncoderBytes, type BlockEncoderOptions } from "./block-encoder";
import { huffmanLengths } from "../prefix/prefix-lengths";

/**
 * Huffman codes that travel with the data. The output is at most 14 bytes larger than the
 * input, plus for each block 4 bytes and one for each possible symbol.
 */
export class HuffmanEncoder extends BlockEncoder {
  static tableBytes(options?: BlockEncoderOptions): number {
    return blockEncoderBytes(options || {});
  }

  constructor(options?: BlockEncoderOptions) {
    super(CodecId.HUFFMAN, huffmanLengths, options || {});
  }
}
