import { HeatshrinkDecoder, HeatshrinkEncoder } from "../../../../src/index";
import { DataError } from "../../errors";
import { BOTH } from "../common/flags";
import { defaultClasses, type Format } from "../../format";
import { streaming } from "../common/streaming";

const bareHeatshrink = streaming(
  (settings) => new HeatshrinkEncoder(settings),
  (settings) => new HeatshrinkDecoder(settings),
);

export const heatshrink: Format = {
  name: "heatshrink",
  summary: "LZSS in the format built into Espruino",
  input: "bytes",
  flags: [
    {
      name: "windowBits",
      help: "log2 of the window, 4 to 15 (default 8)",
      type: "integer",
      commands: BOTH,
    },
    {
      name: "lookaheadBits",
      help: "log2 of the longest match, from 3 and below the window's (default 6)",
      type: "integer",
      commands: BOTH,
    },
    {
      name: "lenient",
      help: "accept data that looks cut short or made with other settings",
      type: "boolean",
      commands: ["decode"],
    },
  ],
  encode: bareHeatshrink.encode,
  *decode(chunks, job) {
    try {
      yield* bareHeatshrink.decode(chunks, job);
    } catch (error) {
      if (error instanceof DataError && error.status !== undefined) {
        error.message +=
          "; heatshrink stores no settings, so check --window-bits and --lookahead-bits" +
          " (--lenient decodes regardless)";
      }
      throw error;
    }
  },
  device: defaultClasses("Heatshrink"),
};
