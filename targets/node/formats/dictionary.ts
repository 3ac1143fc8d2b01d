import { extname } from "node:path";
import { CodecId } from "../../../src/core/envelope";
import {
  AlphabetLzwDecoder,
  AlphabetLzwEncoder,
  HeatshrinkDecoder,
  HeatshrinkEncoder,
  Lz78Decoder,
  Lz78Encoder,
  LzwDecoder,
  LzwEncoder,
  type LzwOptions,
  PackbitsDecoder,
  PackbitsEncoder,
} from "../../../src/index";
import { Lzw } from "../../../src/dictionary/lzw-dialect";
import { peekChunks } from "../chunks";
import { DataError, UsageError } from "../errors";
import { namesTiff, onlyImage, readImages, writeImages } from "../images/files";
import { isGif, readGif } from "../images/gif-reader";
import { writeGif } from "../images/gif-writer";
import type { Image } from "../images/image";
import { isTiff } from "../images/tiff-directory";
import { writeTiff } from "../images/tiff-writer";
import { type Flag, type Format, hasEnvelope, type Job, type Settings } from "./format";
import { streaming } from "./streaming";

const BOTH: Flag["commands"] = ["encode", "decode"];

const MAX_BITS: Flag = {
  name: "maxBits",
  help: "the widest code, 9 to 12 (default 12)",
  type: "integer",
  commands: ["encode"],
};

/** The `device` of a format whose classes are named `stem` + Encoder and Decoder. */
const classes =
  (stem: string): Format["device"] =>
  () => ({
    encoder: { className: `${stem}Encoder`, options: {} },
    decoder: { className: `${stem}Decoder`, options: {} },
  });

/** The input as images, for an output whose name asks for an image file rather than a stream. */
function pagesFor(container: string, chunks: Iterable<Uint8Array>, job: Job): Iterable<Image> {
  if (Object.values(job.settings).some((value) => value !== undefined && value !== container)) {
    throw new UsageError(
      `${job.outputName} names an image file: for its settings use -c ${container}`,
    );
  }
  return readImages(chunks, job);
}

function lzwOptions({ lateChange, ...settings }: Settings): LzwOptions {
  if (lateChange && settings.variant !== "tiff") {
    throw new UsageError("--late-change needs --variant tiff");
  }
  return { ...settings, earlyChange: !lateChange };
}

const standardLzw = streaming(
  (settings) => new LzwEncoder(lzwOptions(settings)),
  (settings) => {
    const maxBits = (settings.variant ?? "z") === "z" ? Lzw.UNIX_BITS : Lzw.STANDARD_BITS;
    return new LzwDecoder({ ...lzwOptions(settings), maxBits });
  },
);

const alphabetLzw = streaming(
  ({ alphabet, maxBits, variant, symbolBits, lateChange }) => {
    if ((variant ?? symbolBits ?? lateChange) !== undefined) {
      throw new UsageError("--alphabet goes with no other setting but --max-bits");
    }
    // The bytes that the characters have in a text file.
    const symbols = new Set(Buffer.from(alphabet as string));
    return new AlphabetLzwEncoder({ alphabet: [...symbols], maxBits: maxBits as number });
  },
  () => new AlphabetLzwDecoder(),
);

const gif: Format = {
  name: "gif",
  summary: "a GIF image, bilevel or grey",
  input: "grey",
  flags: [
    { name: "interlace", help: "store the rows interlaced", type: "boolean", commands: ["encode"] },
  ],
  recognises: isGif,
  encode: (chunks, job) =>
    writeGif(onlyImage(readImages(chunks, job), "GIF"), job.settings.interlace === true),
  decode: (chunks, job) => writeImages([readGif(chunks, job.maxOutput)], job),
};

const isAlphabetLzw = hasEnvelope(CodecId.LZW);

const lzw: Format = {
  name: "lzw",
  summary: "LZW: Unix .Z, TIFF or PDF streams, GIF codes, or a small alphabet",
  input: "bytes",
  flags: [
    {
      name: "variant",
      help: "the form of the stream, z by default",
      type: "string",
      commands: BOTH,
      choices: ["z", "tiff", "gif"],
    },
    MAX_BITS,
    {
      name: "symbolBits",
      help: "for variant gif, the bits in use in each byte, 2 to 8 (default 8)",
      type: "integer",
      commands: BOTH,
    },
    {
      name: "lateChange",
      help: "for variant tiff, PDF's /EarlyChange 0",
      type: "boolean",
      commands: BOTH,
    },
    {
      name: "alphabet",
      help: "the only characters in the input, such as ACGT",
      type: "string",
      commands: ["encode"],
    },
  ],
  recognises: (head) => (head[0] | (head[1] << 8)) === Lzw.UNIX_SIGNATURE || isAlphabetLzw(head),
  encode(chunks, job) {
    if (namesTiff(job.outputName))
      return writeTiff(pagesFor("tiff", chunks, job), { compression: "lzw" });
    if (extname(job.outputName).toLowerCase() === ".gif") {
      return writeGif(onlyImage(pagesFor("gif", chunks, job), "GIF"));
    }
    return (job.settings.alphabet === undefined ? standardLzw : alphabetLzw).encode(chunks, job);
  },
  decode(input, job) {
    const { head, chunks } = peekChunks(input, 6);
    if (isGif(head) || isTiff(head)) return writeImages(readImages(chunks, job), job);
    return (isAlphabetLzw(head) ? alphabetLzw : standardLzw).decode(chunks, job);
  },
  device: classes("Lzw"),
};

const lz78: Format = {
  name: "lz78",
  summary: "LZ78 on bytes or bits",
  input: "bytes",
  flags: [
    MAX_BITS,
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
  device: classes("Lz78"),
};

const bareHeatshrink = streaming(
  (settings) => new HeatshrinkEncoder(settings),
  (settings) => new HeatshrinkDecoder(settings),
);

const heatshrink: Format = {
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
  device: classes("Heatshrink"),
};

const barePackbits = streaming(
  (settings) => new PackbitsEncoder(settings),
  () => new PackbitsDecoder(),
);

const packbits: Format = {
  name: "packbits",
  summary: "PackBits byte runs, as in TIFF",
  input: "bytes",
  flags: [
    {
      name: "rowBytes",
      help: "pack each row of this many bytes by itself",
      type: "integer",
      commands: ["encode"],
    },
  ],
  encode: (chunks, job) =>
    namesTiff(job.outputName)
      ? writeTiff(pagesFor("tiff", chunks, job), { compression: "packbits" })
      : barePackbits.encode(chunks, job),
  decode(input, job) {
    const { head, chunks } = peekChunks(input, 6);
    // Bare PackBits can start like a TIFF file, so it takes the output's name too to mean one.
    const isImage = isTiff(head) && /\.(p[bg]m|png|gif)$/i.test(job.outputName);
    return isImage ? writeImages(readImages(chunks, job), job) : barePackbits.decode(chunks, job);
  },
  device: classes("Packbits"),
};

export const dictionaryFormats: Format[] = [lzw, lz78, heatshrink, packbits, gif];
