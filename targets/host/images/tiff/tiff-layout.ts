// What a TIFF directory says about its page, with everything that cannot be read refused by name.

import { DataError } from "../../errors";
import { checkImageSize, type Image } from "../image";
import type { Directory } from "./tiff-directory";
import { Compression, HORIZONTAL_PREDICTOR, LSB_FIRST, Photometric, Tag, Unit } from "./tiff-tags";

export interface Layout {
  width: number;
  height: number;
  bitsPerSample: number;
  /** The grey, 0 for black, that each sample value stands for. */
  greys: Uint8Array;
  compression: Compression;
  /** T4Options or T6Options. */
  faxOptions: number;
  lsbFirst: boolean;
  predicted: boolean;
  /** The size of a strip or tile. */
  blockWidth: number;
  blockHeight: number;
  resolution: Image["resolution"];
}

const FAX = [Compression.MODIFIED_HUFFMAN, Compression.GROUP_3, Compression.GROUP_4];
const BILEVEL_ONLY = [...FAX, Compression.JBIG, Compression.JBIG_T85];
const WITH_PREDICTOR = [Compression.LZW, Compression.DEFLATE, Compression.OLD_DEFLATE];
const READABLE = [...BILEVEL_ONLY, ...WITH_PREDICTOR, Compression.NONE, Compression.PACKBITS];

const OTHER_COMPRESSIONS: Record<number, string> = {
  6: "old-style JPEG",
  7: "JPEG",
  10: "T.43 colour JBIG",
  32766: "NeXT",
  32771: "word-aligned modified Huffman",
  32809: "ThunderScan",
  32909: "PixarLog",
  34676: "SGILog",
  34677: "SGILog24",
  34712: "JPEG 2000",
  34887: "LERC",
  34925: "LZMA",
  50000: "Zstandard",
  50001: "WebP",
  50002: "JPEG XL",
};

const OTHER_PHOTOMETRICS: Record<number, string> = {
  2: "RGB colour",
  4: "a transparency mask",
  5: "CMYK colour",
  6: "YCbCr colour",
  8: "CIELab colour",
  9: "ICCLab colour",
  10: "ITULab colour",
  32803: "a colour filter array",
  32844: "LogL luminance",
  32845: "LogLuv colour",
};

export const isFax = (compression: Compression): boolean => FAX.includes(compression);

function unsupported(feature: string): DataError {
  return new DataError(`TIFF with ${feature} is not supported`);
}

function readCompression(directory: Directory): Compression {
  const compression = directory.integer(Tag.Compression, Compression.NONE);
  if (READABLE.includes(compression)) return compression;
  throw unsupported(`${OTHER_COMPRESSIONS[compression] ?? "unknown"} compression (${compression})`);
}

function readPhotometric(directory: Directory, compression: Compression): Photometric {
  const usual = isFax(compression) ? Photometric.WHITE_IS_ZERO : Photometric.BLACK_IS_ZERO;
  const photometric = directory.integer(Tag.Photometric, usual);
  if (photometric <= Photometric.BLACK_IS_ZERO || photometric === Photometric.PALETTE) {
    return photometric;
  }
  const name = OTHER_PHOTOMETRICS[photometric] ?? "unknown colours";
  throw unsupported(`${name} (photometric ${photometric})`);
}

function readBitsPerSample(directory: Directory, compression: Compression): number {
  const samples = directory.integer(Tag.SamplesPerPixel, 1);
  if (samples !== 1) throw unsupported(`${samples} samples a pixel (colour or alpha)`);
  const format = directory.integer(Tag.SampleFormat, 1);
  if (format === 2) throw unsupported("signed samples");
  if (format === 3) throw unsupported("floating-point samples");
  const bits = directory.integer(Tag.BitsPerSample, 1);
  if (![1, 2, 4, 8].includes(bits)) throw unsupported(`${bits}-bit samples`);
  if (bits > 1 && BILEVEL_ONLY.includes(compression)) {
    throw unsupported(`${bits}-bit samples under a bilevel compression (${compression})`);
  }
  return bits;
}

function readPalette(directory: Directory, count: number): Uint8Array {
  const [red, green, blue] = [0, 1, 2].map((channel) =>
    Array.from({ length: count }, (_, index) =>
      directory.integer(Tag.ColorMap, undefined, channel * count + index),
    ),
  );
  if (red.some((level, index) => level !== green[index] || level !== blue[index])) {
    throw unsupported("a colour palette");
  }
  // Old writers put 8-bit levels in these 16-bit fields.
  const shift = Math.max(...red) < 256 ? 0 : 8;
  return Uint8Array.from(red, (level) => level >> shift);
}

function readGreys(directory: Directory, photometric: Photometric, bits: number): Uint8Array {
  const count = 1 << bits;
  if (photometric === Photometric.PALETTE) return readPalette(directory, count);
  const rising = Uint8Array.from({ length: count }, (_, sample) => (sample * 255) / (count - 1));
  return photometric === Photometric.BLACK_IS_ZERO ? rising : rising.reverse();
}

function readPredictor(directory: Directory, compression: Compression, bits: number): boolean {
  const predictor = WITH_PREDICTOR.includes(compression) ? directory.integer(Tag.Predictor, 1) : 1;
  if (predictor <= 1) return false;
  if (predictor === HORIZONTAL_PREDICTOR && bits === 8) return true;
  throw unsupported(`predictor ${predictor} on ${bits}-bit samples`);
}

function readResolution(directory: Directory): Image["resolution"] {
  const unit = directory.find(Tag.ResolutionUnit) ?? Unit.INCH;
  if (unit !== Unit.INCH && unit !== Unit.CENTIMETRE) return undefined;
  const [x, y] = [Tag.XResolution, Tag.YResolution].map(
    (tag) => (directory.find(tag) ?? 0) * (unit === Unit.INCH ? 1 : 2.54),
  );
  return [x, y].every((value) => value >= 1 && value <= 1e6) ? { x, y } : undefined;
}

export function readLayout(directory: Directory): Layout {
  const width = directory.integer(Tag.ImageWidth);
  const height = directory.integer(Tag.ImageLength);
  checkImageSize(width, height);
  const compression = readCompression(directory);
  const photometric = readPhotometric(directory, compression);
  const bitsPerSample = readBitsPerSample(directory, compression);

  const isTiled = directory.has(Tag.TileWidth);
  const blockWidth = isTiled ? directory.integer(Tag.TileWidth) : width;
  const blockHeight = directory.integer(isTiled ? Tag.TileLength : Tag.RowsPerStrip, 0) || height;
  if (blockWidth < width && (blockWidth === 0 || (blockWidth * bitsPerSample) % 8 !== 0)) {
    throw unsupported(`tiles ${blockWidth} pixels wide`);
  }
  checkImageSize(Math.ceil(width / blockWidth) * blockWidth, height);

  const faxOptions = compression === Compression.GROUP_4 ? Tag.T6Options : Tag.T4Options;
  return {
    width,
    height,
    bitsPerSample,
    greys: readGreys(directory, photometric, bitsPerSample),
    compression,
    faxOptions: directory.find(faxOptions) ?? 0,
    lsbFirst: directory.find(Tag.FillOrder) === LSB_FIRST,
    predicted: readPredictor(directory, compression, bitsPerSample),
    blockWidth,
    blockHeight,
    resolution: readResolution(directory),
  };
}
