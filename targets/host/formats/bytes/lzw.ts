import { CodecId } from "../../../../src/core/envelope/envelope";
import { Lzw } from "../../../../src/dictionary/lzw/lzw-dialect";
import {
  AlphabetLzwDecoder,
  AlphabetLzwEncoder,
  LzwDecoder,
  LzwEncoder,
  type LzwOptions,
} from "../../../../src/index";
import { peekChunks } from "../../chunks";
import { UsageError } from "../../errors";
import { onlyImage, readPictures } from "../../images/files/files";
import { writeImages } from "../../images/files/write-images";
import { kindOfName } from "../../images/names";
import { isGif } from "../../images/gif/gif-reader";
import { writeGif } from "../../images/gif/gif-writer";
import { isTiff } from "../../images/tags/directory";
import { writeTiff } from "../../images/tiff/tiff-writer";
import { BOTH, MAX_BITS_FLAG } from "../common/flags";
import { defaultClasses, type Format, hasEnvelope, type Settings } from "../../format";
import { pagesFor } from "../common/image-output";
import { streaming } from "../common/streaming";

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
    const symbols = new Set(new TextEncoder().encode(alphabet as string));
    return new AlphabetLzwEncoder({ alphabet: [...symbols], maxBits: maxBits as number });
  },
  () => new AlphabetLzwDecoder(),
);

const isAlphabetLzw = hasEnvelope(CodecId.LZW);

export const lzw: Format = {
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
    MAX_BITS_FLAG,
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
  writes: ["TIFF", "GIF"],
  recognises: (head) => (head[0] | (head[1] << 8)) === Lzw.UNIX_SIGNATURE || isAlphabetLzw(head),
  encode(chunks, job) {
    if (kindOfName(job.outputName) === "TIFF")
      return writeTiff(pagesFor("tiff", chunks, job), { compression: "lzw" });
    if (kindOfName(job.outputName) === "GIF") {
      return writeGif(onlyImage(pagesFor("gif", chunks, job), "GIF"));
    }
    return (job.settings.alphabet === undefined ? standardLzw : alphabetLzw).encode(chunks, job);
  },
  decode(input, job) {
    const { head, chunks } = peekChunks(input, 6);
    if (isGif(head) || isTiff(head)) return writeImages(readPictures(chunks, job), job);
    return (isAlphabetLzw(head) ? alphabetLzw : standardLzw).decode(chunks, job);
  },
  device: defaultClasses("Lzw"),
};
