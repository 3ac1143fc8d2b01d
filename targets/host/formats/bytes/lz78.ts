import { CodecId } from "../../../../src/core/envelope/envelope";
import { Lz78Decoder, Lz78Encoder } from "../../../../src/index";
import { MAX_BITS_FLAG } from "../common/flags";
import { defaultClasses, type Format, hasEnvelope } from "../../format";
import { streaming } from "../common/streaming";

export const lz78: Format = {
  name: "lz78",
  summary: "LZ78 on bytes or bits",
  input: "bytes",
  flags: [
    MAX_BITS_FLAG,
    {
      name: "symbolBits",
      help: "the size of a symbol: 1, 2, 4 or 8 (default 8)",
      type: "integer",
      commands: ["encode"],
    },
  ],
  recognises: hasEnvelope(CodecId.LZ78),
  ...streaming(
    (settings) => new Lz78Encoder(settings),
    () => new Lz78Decoder(),
  ),
  device: defaultClasses("Lz78"),
};
