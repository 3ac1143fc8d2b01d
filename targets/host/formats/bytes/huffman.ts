import type { Codec } from "../../../../src/core/codec";
import { CodecId } from "../../../../src/core/envelope/envelope";
import type { BlockDecoderOptions } from "../../../../src/entropy/huffman/block-decoder";
import type { BlockEncoderOptions } from "../../../../src/entropy/huffman/block-encoder";
import { Block } from "../../../../src/entropy/huffman/block-format";
import {
  CodebookDecoder,
  CodebookEncoder,
  entropyOfWeights,
  HuffmanDecoder,
  HuffmanEncoder,
  ShannonFanoDecoder,
  ShannonFanoEncoder,
} from "../../../../src/index";
import {
  buildCodebook,
  type CodebookOptions,
  codebookForCounts,
  expectedLength,
  symbolBitsOf,
} from "../../training/codebook";
import { parseCodebook } from "../../training/table-file";
import { countSymbols } from "../../training/weights";
import { defaultClasses, type Format, hasEnvelope, type Settings } from "../../format";
import { blockSizeFlag, CODEBOOK_FLAG, codebookIn } from "../common/flags";
import { decodeByHeader, encodeWith, within } from "../common/streaming";

/** A host can afford fewer codes than a board, and the decoder needs no more memory for it. */
const HOST_BLOCK_SIZE = 65535;

/** The two methods differ only in how they choose word lengths. */
function prefixFormat(
  method: Required<CodebookOptions>["method"],
  Encoder: new (options: BlockEncoderOptions) => Codec,
  Decoder: new (options: BlockDecoderOptions) => Codec,
): Omit<Format, "summary"> {
  return {
    name: method,
    input: "bytes",
    flags: [
      {
        name: "symbolBits",
        help: "bits in a symbol, 1 to 12, or to 8 in a codebook (default 8)",
        type: "integer",
        commands: ["encode", "train", "rate"],
      },
      blockSizeFlag(HOST_BLOCK_SIZE),
      CODEBOOK_FLAG,
    ],
    encode: encodeWith((settings: Settings) => {
      const { symbolBits, blockSize = HOST_BLOCK_SIZE } = settings as BlockEncoderOptions;
      const codebook = codebookIn(settings, parseCodebook, ["symbolBits", "blockSize"]);
      return codebook ? new CodebookEncoder({ codebook }) : new Encoder({ symbolBits, blockSize });
    }),
    decode: decodeByHeader((parameters, { codebook }) =>
      codebook === undefined
        ? new Decoder({ symbolBits: within(parameters[0], 1, Block.MAX_SYMBOL_BITS) })
        : new CodebookDecoder({ codebook: parseCodebook(codebook as string) }),
    ),
    train(chunks, { settings }) {
      const options = { ...settings, method };
      return JSON.stringify(
        codebookForCounts(countSymbols(chunks, symbolBitsOf(options)), options),
      );
    },
    rate(source, { settings }) {
      const given = codebookIn(settings, parseCodebook, ["symbolBits"]);
      const weights = source(symbolBitsOf(given ?? settings));
      const codebook = given ?? buildCodebook(weights, { ...settings, method });
      return { entropy: entropyOfWeights(weights), rate: expectedLength(codebook, weights) };
    },
  };
}

export const huffman: Format = {
  ...prefixFormat("huffman", HuffmanEncoder, HuffmanDecoder),
  summary: "the best code word for each symbol, sent with the data or kept in a codebook",
  recognises: hasEnvelope(CodecId.HUFFMAN),
  device: defaultClasses("Huffman"),
};

export const shannonFano: Format = {
  ...prefixFormat("shannon-fano", ShannonFanoEncoder, ShannonFanoDecoder),
  summary: "like huffman, with codes made by halving",
  recognises: hasEnvelope(CodecId.SHANNON_FANO),
  device: defaultClasses("ShannonFano"),
};
