import { CodecId } from "../../../../src/core/envelope/envelope";
import { type ContextOptions, Model } from "../../../../src/entropy/arithmetic/context-model";
import { ArithmeticDecoder, ArithmeticEncoder } from "../../../../src/index";
import { dividesByte } from "../../../../src/entropy/symbol-width";
import { peekChunks } from "../../chunks";
import { withOptions } from "../../errors";
import { pumpChunks } from "../../pump";
import { chancesOfChunks } from "../../training/chances";
import { parseChances } from "../../training/table-file";
import { defaultClasses, type Format, hasEnvelope, type Settings } from "../../format";
import { refuseFlags, SURVEY_BYTES } from "../common/flags";
import { decodeByHeader, within } from "../common/streaming";

/** A Markov source is by default one of bits, each of which depends on the one before. */
function contextOptions(settings: Settings): ContextOptions {
  const { symbolBits, contextBits } = settings as ContextOptions;
  if (settings.model === "static") refuseFlags(settings, ["contextBits"], "with a static model");
  if (settings.model !== "markov") return { symbolBits, contextBits };
  return { symbolBits: symbolBits ?? 1, contextBits: contextBits ?? symbolBits ?? 1 };
}

export const arithmetic: Format = {
  name: "arithmetic",
  summary: "close to the entropy of an adaptive, static or Markov model; slow",
  input: "bytes",
  flags: [
    {
      name: "model",
      help: "probabilities learnt on the way (default), or fixed and sent ahead",
      type: "string",
      choices: ["adaptive", "static", "markov"],
      commands: ["encode"],
    },
    {
      name: "symbolBits",
      help: "bits in a symbol: 1, 2, 4 or 8 (default 8; markov 1)",
      type: "integer",
      commands: ["encode", "train"],
    },
    {
      name: "contextBits",
      help: "earlier bits that choose a symbol's probabilities (default 0; markov one symbol)",
      type: "integer",
      commands: ["encode", "train"],
    },
    { name: "chances", help: "a fixed model from `train`", type: "file", commands: ["encode"] },
  ],
  recognises: hasEnvelope(CodecId.ARITHMETIC),
  encode(input, { settings }) {
    let chunks = input;
    let options;
    if (settings.chances !== undefined) {
      refuseFlags(settings, ["model", "symbolBits", "contextBits"], "with --chances");
      options = parseChances(settings.chances as string);
    } else if ((settings.model ?? "adaptive") === "adaptive") options = contextOptions(settings);
    else {
      const sample = peekChunks(input, SURVEY_BYTES);
      const context = contextOptions(settings);
      options = { ...context, zeroChances: chancesOfChunks([sample.head], context) };
      chunks = sample.chunks;
    }
    return pumpChunks(
      withOptions(() => new ArithmeticEncoder(options)),
      chunks,
    );
  },
  decode: decodeByHeader(([symbolWidth, contextWidth]) => {
    const symbolBits = dividesByte(symbolWidth) ? symbolWidth : 8;
    const contextBits = within(contextWidth, 0, Model.MAX_BITS - symbolBits);
    return new ArithmeticDecoder({ symbolBits, contextBits });
  }),
  train(chunks, { settings }) {
    const { symbolBits = 8, contextBits = 0 } = settings as ContextOptions;
    const context = { symbolBits, contextBits };
    return JSON.stringify({ ...context, zeroChances: chancesOfChunks(chunks, context) });
  },
  device: defaultClasses("Arithmetic"),
};
