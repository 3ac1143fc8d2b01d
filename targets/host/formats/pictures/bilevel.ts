// The fax codecs and JBIG, each in TIFF or raw, and TIFF with any of its compressions.

import type { Codec } from "../../../../src/core/codec";
import { FaxEncoder } from "../../../../src/image/fax/fax-encoder";
import { JbigEncoder } from "../../../../src/image/jbig/jbig-encoder";
import { peekChunks } from "../../chunks";
import { DataError, UsageError, withOptions } from "../../errors";
import { readImages } from "../../images/files/files";
import { writePdf } from "../../images/files/pdf";
import { givenResolution, mapImages, writeImages } from "../../images/files/write-images";
import { kindOfName, namesJbig, namesRawFax } from "../../images/names";
import { type Image, toBilevel, usualK } from "../../images/image";
import { hasFaxHeader, readRawFax } from "../../images/raw/fax-reader";
import { isJbig, readJbig } from "../../images/raw/jbig-reader";
import { isTiff } from "../../images/tags/directory";
import { TIFF_COMPRESSIONS, type TiffOptions } from "../../images/tiff/tiff-page";
import { readTiff } from "../../images/tiff/tiff-reader";
import { writeTiff } from "../../images/tiff/tiff-writer";
import { pumpChunks } from "../../pump";
import type { Flag, Format, Job } from "../../format";
import { refuseFlags } from "../common/flags";
import { dpiFlag, PICTURE_FLAGS } from "./picture-flags";

const FLAGS = {
  raw: ["boolean", "write the bare data, as for a name that ends in .g3, .g4 or .raw"],
  width: ["integer", "pixels in a row of raw data (default: measured for Group 3, 1728 for g4)"],
  lsbFirst: ["boolean", "the first bit of a byte is its lowest (TIFF's fill order 2)"],
  byteAlign: ["boolean", "end each Group 3 EOL on a byte; start each row of raw g4 on one"],
  k: ["integer", "code every k-th line in one dimension (default 4, or 2 up to 150 dpi)"],
  minLineBits: ["integer", "fill each Group 3 line to this many bits"],
  stripeRows: ["integer", "rows in a stripe (default 128)"],
  maxOffset: ["integer", "how far the adaptive pixel may move, 0 to 127 (default 127)"],
  twoLineTemplate: ["boolean", "take the context from two rows instead of three"],
  compression: ["string", "default g4 if bilevel, lzw if grey", Object.keys(TIFF_COMPRESSIONS)],
  predictor: ["string", "for grey LZW, by default horizontal", ["none", "horizontal"]],
  photometric: ["string", "what TIFF stores as 0", ["white-is-zero", "black-is-zero"]],
  bigEndian: ["boolean", "write TIFF in Motorola byte order"],
  rowsPerStrip: ["integer", "rows in a TIFF strip (default: all for fax, else 64 KB of them)"],
} satisfies Record<string, [Flag["type"], string, string[]?]>;

type FlagName = keyof typeof FLAGS;

const TIFF_FLAGS: FlagName[] = ["photometric", "bigEndian", "rowsPerStrip"];

function flagsFor(encode: FlagName[], decode: FlagName[]): Flag[] {
  const all = { encode: [...encode, ...TIFF_FLAGS], decode };
  const own = [...new Set([...all.encode, ...all.decode])].map((name) => {
    const [type, help, choices] = FLAGS[name] as [Flag["type"], string, string[]?];
    const commands = (["encode", "decode"] as const).filter((each) => all[each].includes(name));
    return { name, type, help, choices, commands };
  });
  return [...own, dpiFlag("encode", "decode"), ...PICTURE_FLAGS];
}

function readPages(chunks: Iterable<Uint8Array>, job: Job): Iterable<Image> {
  const resolution = givenResolution(job);
  return mapImages(readImages(chunks, job), (page) => ({
    ...page,
    resolution: resolution ?? page.resolution,
  }));
}

function encodeTiff(
  chunks: Iterable<Uint8Array>,
  job: Job,
  fixed: TiffOptions = {},
): Iterable<Uint8Array> {
  if (namesJbig(job.outputName) || namesRawFax(job.outputName)) {
    throw new UsageError(`${job.outputName} names bare data, which this codec does not write`);
  }
  return writeTiff(readPages(chunks, job), { ...job.settings, ...fixed });
}

function* encodeRaw(
  chunks: Iterable<Uint8Array>,
  job: Job,
  makeEncoder: (page: Image) => Codec,
): Generator<Uint8Array> {
  if ([...TIFF_FLAGS, "dpi"].some((name) => job.settings[name] !== undefined)) {
    throw new UsageError(
      "raw data takes no --photometric, --big-endian, --rows-per-strip or --dpi",
    );
  }
  for (const image of readImages(chunks, job)) {
    const page = toBilevel(image);
    yield* pumpChunks(
      withOptions(() => makeEncoder(page)),
      [page.data],
    );
  }
}

/** TIFF is always read by its tags, whichever codec was named. */
function decodeTiffOr(
  readRaw: (chunks: Iterable<Uint8Array>, job: Job) => Iterable<Image>,
): Format["decode"] {
  return (input, job) => {
    const { head, chunks } = peekChunks(input, 4);
    return writeImages((isTiff(head) ? readTiff : readRaw)(chunks, job), job);
  };
}

function faxFormat(scheme: "g3" | "g3-2d" | "g4", summary: string, own: FlagName[]): Format {
  return {
    name: scheme,
    summary,
    input: "bilevel",
    writes: ["TIFF", "PDF"],
    flags: flagsFor(
      ["raw", "lsbFirst", "byteAlign", ...own],
      ["width", "lsbFirst", "byteAlign", ...own.filter((name) => name === "k")],
    ),
    recognises: scheme === "g3" ? hasFaxHeader : undefined,
    encode(chunks, job) {
      const { outputName, settings } = job;
      const kind = kindOfName(outputName);
      if (kind) refuseFlags(settings, ["raw"], `with ${kind}`);
      if (kind === "PDF") {
        refuseFlags(settings, ["lsbFirst", "byteAlign", ...own, ...TIFF_FLAGS], "with PDF");
        return writePdf(mapImages(readPages(chunks, job), toBilevel), scheme);
      }
      if (!settings.raw && !namesRawFax(outputName) && !/\.raw$/i.test(outputName)) {
        return encodeTiff(chunks, job, { compression: scheme });
      }
      let firstWidth: number | undefined;
      return encodeRaw(chunks, job, ({ width, resolution }) => {
        firstWidth ??= width;
        if (width !== firstWidth) throw new Error("raw fax pages must have one width: write TIFF");
        const k = (job.settings.k as number | undefined) ?? usualK(resolution);
        return new FaxEncoder({ ...job.settings, scheme, width, k });
      });
    },
    decode: decodeTiffOr((chunks, job) => readRawFax(chunks, { ...job.settings, scheme }, job)),
    device: (width) => ({
      encoder: { className: "FaxEncoder", options: { scheme, width } },
      decoder: { className: "FaxDecoder", options: { scheme, width } },
    }),
  };
}

const jbig: Format = {
  name: "jbig",
  summary: "JBIG (T.85) for bilevel images: smallest, and best on halftones",
  input: "bilevel",
  flags: flagsFor(["stripeRows", "maxOffset", "twoLineTemplate"], []),
  writes: ["TIFF"],
  recognises: isJbig,
  encode: (chunks, job) =>
    kindOfName(job.outputName) === "TIFF"
      ? encodeTiff(chunks, job, { compression: "jbig" })
      : encodeRaw(
          chunks,
          job,
          ({ width, height }) => new JbigEncoder({ ...job.settings, width, height }),
        ),
  decode: decodeTiffOr(readJbig),
  device: (width, height) => ({
    encoder: { className: "JbigEncoder", options: { width, height } },
    decoder: { className: "JbigDecoder", options: { width } },
  }),
};

const tiff: Format = {
  name: "tiff",
  summary: "TIFF for bilevel and grey images, with any --compression",
  input: "grey",
  flags: flagsFor(["compression", "predictor", "lsbFirst", "byteAlign"], []),
  writes: ["TIFF"],
  recognises: isTiff,
  encode: encodeTiff,
  decode: decodeTiffOr(() => {
    throw new DataError("the data is not TIFF (wrong signature)");
  }),
};

export const bilevelFormats: Format[] = [
  faxFormat("g3", "Group 3 fax (T.4), one-dimensional: an error spoils one line", ["minLineBits"]),
  faxFormat("g3-2d", "Group 3 fax (T.4), two-dimensional", ["k", "minLineBits"]),
  faxFormat("g4", "Group 4 fax (T.6), for storage and clean links", []),
  jbig,
  tiff,
];
