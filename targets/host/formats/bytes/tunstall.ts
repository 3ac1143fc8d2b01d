import { CodecId } from "../../../../src/core/envelope/envelope";
import { TunstallDecoder, TunstallEncoder } from "../../../../src/index";
import { Tunstall } from "../../../../src/entropy/tunstall/tunstall-tree";
import { defaultClasses, type Format, hasEnvelope } from "../../format";
import { streaming } from "../common/streaming";
import { blockSizeFlag } from "../common/flags";

export const tunstall: Format = {
  name: "tunstall",
  summary: "words of any length in codes of one width; a flipped bit spoils one word",
  input: "bytes",
  flags: [
    {
      name: "wordBits",
      help: "bits in a code, 2 to 12, with more codes than distinct symbols (default 10)",
      type: "integer",
      commands: ["encode"],
    },
    {
      name: "symbolBits",
      help: "bits in a symbol: 1, 2, 4 or 8 (default)",
      type: "integer",
      commands: ["encode"],
    },
    blockSizeFlag(4096),
  ],
  recognises: hasEnvelope(CodecId.TUNSTALL),
  ...streaming(
    (settings) => new TunstallEncoder(settings),
    () => new TunstallDecoder({ wordBits: Tunstall.MAX_WORD_BITS }),
  ),
  device: defaultClasses("Tunstall"),
};
