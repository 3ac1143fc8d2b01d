import { CodecId } from "../../../../src/core/envelope/envelope";
import { symbolWidthOption } from "../../../../src/entropy/symbol-width";
import { Tunstall } from "../../../../src/entropy/tunstall/tunstall-tree";
import {
  entropyOfWeights,
  TunstallCodebookDecoder,
  TunstallCodebookEncoder,
  TunstallDecoder,
  TunstallEncoder,
} from "../../../../src/index";
import { peekChunks } from "../../chunks";
import { DataError, withOptions } from "../../errors";
import { defaultClasses, type Format, hasEnvelope } from "../../format";
import { pumpChunks } from "../../pump";
import { parseTunstallCodebook } from "../../training/table-file";
import { buildTunstallCodebook, tunstallRate } from "../../training/tunstall";
import { countSymbols } from "../../training/weights";
import { blockSizeFlag, CODEBOOK_FLAG, codebookIn } from "../common/flags";
import { encodeWith, missingCodebook } from "../common/streaming";

const SET_BY_CODEBOOK = ["wordBits", "symbolBits", "blockSize"];
const hasOwnTree = hasEnvelope(CodecId.TUNSTALL);
const needsCodebook = hasEnvelope(CodecId.TUNSTALL_CODEBOOK);

export const tunstall: Format = {
  name: "tunstall",
  summary: "words of any length in codes of one width; a flipped bit spoils one word",
  input: "bytes",
  flags: [
    {
      name: "wordBits",
      help: "bits in a code, 2 to 12, with more codes than distinct symbols (default 10)",
      type: "integer",
      commands: ["encode", "train", "rate"],
    },
    {
      name: "symbolBits",
      help: "bits in a symbol: 1, 2, 4 or 8 (default)",
      type: "integer",
      commands: ["encode", "train", "rate"],
    },
    blockSizeFlag(4096),
    CODEBOOK_FLAG,
  ],
  recognises: (head) => hasOwnTree(head) || needsCodebook(head),
  encode: encodeWith((settings) => {
    const codebook = codebookIn(settings, parseTunstallCodebook, SET_BY_CODEBOOK);
    return codebook ? new TunstallCodebookEncoder({ codebook }) : new TunstallEncoder(settings);
  }),
  decode(input, { settings, maxOutput }) {
    const { head, chunks } = peekChunks(input, 3);
    const codebook = codebookIn(settings, parseTunstallCodebook);
    if (!codebook && needsCodebook(head)) throw missingCodebook();
    const decoder =
      codebook && !hasOwnTree(head)
        ? withOptions(() => new TunstallCodebookDecoder({ codebook }))
        : new TunstallDecoder({ wordBits: Tunstall.MAX_WORD_BITS });
    return pumpChunks(decoder, chunks, maxOutput);
  },
  train(chunks, { settings }) {
    const counts = countSymbols(
      chunks,
      withOptions(() => symbolWidthOption(settings)),
    );
    if (!counts.some(Boolean)) throw new DataError("there is no data to learn from");
    return JSON.stringify(buildTunstallCodebook(counts, settings));
  },
  rate(source, { settings }) {
    const given = codebookIn(settings, parseTunstallCodebook, SET_BY_CODEBOOK);
    const weights = source(withOptions(() => symbolWidthOption(given ?? settings)));
    const codebook = given ?? buildTunstallCodebook(weights, settings);
    return { entropy: entropyOfWeights(weights), rate: tunstallRate(codebook, weights) };
  },
  device: defaultClasses("Tunstall"),
};
