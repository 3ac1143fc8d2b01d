// Compresses one page for TIFF, and lists the tags that describe it. Fax pages get those that
// TIFF Class F (RFC 2306) asks for.

import type { Codec } from "../../../../src/core/codec";
import { LzwEncoder } from "../../../../src/dictionary/lzw/lzw-encoder";
import { FaxEncoder, type FaxEncoderOptions } from "../../../../src/image/fax/fax-encoder";
import { JbigEncoder, type JbigEncoderOptions } from "../../../../src/image/jbig/jbig-encoder";
import { reverseByte } from "../../../../src/image/packed-row";
import { PackbitsEncoder } from "../../../../src/runs/packbits/packbits-encoder";
import { UsageError, withOptions } from "../../errors";
import { transcode } from "../../transcode";
import { type Image, rowBytes, toBilevel, usualK, usualResolution } from "../image";
import {
  Compression,
  FaxOption,
  FieldType,
  HORIZONTAL_PREDICTOR,
  LSB_FIRST,
  Photometric,
  Tag,
  Unit,
} from "../tags/tags";

export const TIFF_COMPRESSIONS = {
  none: Compression.NONE,
  mh: Compression.MODIFIED_HUFFMAN,
  g3: Compression.GROUP_3,
  "g3-2d": Compression.GROUP_3,
  g4: Compression.GROUP_4,
  lzw: Compression.LZW,
  packbits: Compression.PACKBITS,
  jbig: Compression.JBIG,
};

type CompressionName = keyof typeof TIFF_COMPRESSIONS;

export interface TiffOptions
  extends
    Pick<FaxEncoderOptions, "byteAlign" | "lsbFirst" | "k" | "minLineBits">,
    Omit<JbigEncoderOptions, "width" | "height"> {
  /** By default `g4` for a bilevel page and `lzw` for a grey one. */
  compression?: CompressionName;
  predictor?: "none" | "horizontal";
  photometric?: "white-is-zero" | "black-is-zero";
  bigEndian?: boolean;
  rowsPerStrip?: number;
}

/** A rational takes two values. */
export type Field = [tag: Tag, type: FieldType, values: number[]];

export interface TiffPage {
  strips: Uint8Array[];
  /** All but those that depend on the page's place in the file. */
  fields: Field[];
}

const STRIP_BYTES = 1 << 16;

function stripEncoder(
  name: CompressionName,
  strip: Image,
  options: TiffOptions,
): Codec | undefined {
  const { width, height, depth, resolution } = strip;
  if (name === "none") return undefined;
  if (name === "lzw") return new LzwEncoder({ variant: "tiff" });
  if (name === "packbits") return new PackbitsEncoder({ rowBytes: rowBytes(width, depth) });
  if (name === "jbig") return new JbigEncoder({ ...options, width, height });
  return new FaxEncoder({
    scheme: name,
    width,
    k: options.k ?? usualK(resolution),
    minLineBits: options.minLineBits,
    byteAlign: name === "mh" || options.byteAlign,
    endMarker: name === "g4",
  });
}

function differences(samples: Uint8Array, stride: number): Uint8Array {
  return samples.map((sample, at) => (at % stride === 0 ? sample : sample - samples[at - 1]));
}

function rational(value: number): number[] {
  return Number.isInteger(value) ? [value, 1] : [Math.round(value * 1000), 1000];
}

function checkOptions(name: CompressionName, depth: number, options: TiffOptions): void {
  if (options.predictor === "horizontal" && (name !== "lzw" || depth !== 8)) {
    throw new UsageError("the predictor needs LZW compression and a grey image");
  }
  if (options.byteAlign && TIFF_COMPRESSIONS[name] !== Compression.GROUP_3) {
    throw new UsageError("in TIFF, --byte-align needs Group 3 compression");
  }
  if (options.rowsPerStrip === undefined) return;
  if (options.rowsPerStrip < 1) throw new UsageError("--rows-per-strip must be 1 or more");
  if (name === "jbig") throw new UsageError("TIFF keeps a JBIG page in one strip");
}

export function compressPage(source: Image, options: TiffOptions): TiffPage {
  const name = options.compression ?? (source.depth === 1 ? "g4" : "lzw");
  const compression = TIFF_COMPRESSIONS[name];
  const isForFax = !["none", "lzw", "packbits"].includes(name);
  const { width, height, depth, data } = isForFax ? toBilevel(source) : source;
  checkOptions(name, depth, options);
  const resolution = source.resolution ?? usualResolution({ ...source, depth: isForFax ? 1 : 8 });
  const predicted = name === "lzw" && depth === 8 && options.predictor !== "none";
  const ownPhotometric = depth === 1 ? "white-is-zero" : "black-is-zero";
  const photometric = options.photometric ?? ownPhotometric;
  const stride = rowBytes(width, depth);
  const usualRows = isForFax ? height : Math.ceil(STRIP_BYTES / stride);
  const stripRows = Math.min(height, options.rowsPerStrip ?? usualRows);

  // For JBIG, libtiff takes the fill order the other way round.
  const reversed = Boolean(options.lsbFirst) !== (name === "jbig");

  const strips: Uint8Array[] = [];
  for (let top = 0; top < height; top += stripRows) {
    let bytes = data.subarray(top * stride, (top + stripRows) * stride);
    const strip = { width, height: bytes.length / stride, depth, data: bytes, resolution };
    const encoder = withOptions(() => stripEncoder(name, strip, options));
    if (photometric !== ownPhotometric) bytes = bytes.map((byte) => ~byte);
    if (predicted) bytes = differences(bytes, stride);
    if (encoder) bytes = transcode(encoder, bytes, { maxOutput: Infinity });
    strips.push(reversed ? bytes.map(reverseByte) : bytes);
  }

  const short = (tag: Tag, value: number): Field => [tag, FieldType.SHORT, [value]];
  const long = (tag: Tag, value: number): Field => [tag, FieldType.LONG, [value]];
  const whiteIsZero = photometric === "white-is-zero";
  const fields: Field[] = [
    long(Tag.ImageWidth, width),
    long(Tag.ImageLength, height),
    short(Tag.BitsPerSample, depth),
    short(Tag.Compression, compression),
    short(Tag.Photometric, whiteIsZero ? Photometric.WHITE_IS_ZERO : Photometric.BLACK_IS_ZERO),
    short(Tag.FillOrder, options.lsbFirst ? LSB_FIRST : 1),
    short(Tag.Orientation, 1),
    short(Tag.SamplesPerPixel, 1),
    long(Tag.RowsPerStrip, stripRows),
    [Tag.StripByteCounts, FieldType.LONG, strips.map((strip) => strip.length)],
    [Tag.XResolution, FieldType.RATIONAL, rational(resolution.x)],
    [Tag.YResolution, FieldType.RATIONAL, rational(resolution.y)],
    short(Tag.PlanarConfiguration, 1),
    short(Tag.ResolutionUnit, Unit.INCH),
  ];
  if (compression === Compression.GROUP_3) {
    const dimensions = name === "g3-2d" ? FaxOption.TWO_DIMENSIONAL : 0;
    fields.push(long(Tag.T4Options, dimensions | (options.byteAlign ? FaxOption.BYTE_ALIGNED : 0)));
  }
  if (compression === Compression.GROUP_4) fields.push(long(Tag.T6Options, 0));
  if (predicted) fields.push(short(Tag.Predictor, HORIZONTAL_PREDICTOR));
  return { strips, fields };
}
