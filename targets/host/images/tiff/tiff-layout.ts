// What a TIFF directory says about its page, with everything that cannot be read refused by name.

import { DataError } from "../../errors";
import { checkImageSize, type Image } from "../image";
import { type Channels, COLOUR_SAMPLES } from "../channels";
import { type Directory, readResolution } from "../tags/directory";
import {
  Compression,
  Extra,
  HORIZONTAL_PREDICTOR,
  LSB_FIRST,
  Photometric,
  SEPARATE_PLANES,
  Tag,
} from "../tags/tags";

export interface Layout extends Channels {
  bitsPerSample: number;
  littleEndian: boolean;
  photometric: Photometric;
  /** Red, green and blue for each value of the first sample. */
  palette?: Uint8Array;
  /** Each plane has strips or tiles of its own. A pixel has `blockSamples` in each. */
  planes: number;
  blockSamples: number;
  jpegTables?: Uint8Array;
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
const READABLE = [
  ...BILEVEL_ONLY,
  ...WITH_PREDICTOR,
  Compression.NONE,
  Compression.PACKBITS,
  Compression.JPEG,
];
/** CMYK, alpha and one more. */
const MOST_SAMPLES = 6;

const OTHER_COMPRESSIONS: Record<number, string> = {
  6: "old-style JPEG",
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
  4: "a transparency mask",
  6: "YCbCr colour outside JPEG",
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
  if (photometric <= Photometric.PALETTE || photometric === Photometric.CMYK) return photometric;
  if (photometric === Photometric.YCBCR && compression === Compression.JPEG) return photometric;
  const name = OTHER_PHOTOMETRICS[photometric] ?? "unknown colours";
  throw unsupported(`${name} (photometric ${photometric})`);
}

function readChannels(
  directory: Directory,
  photometric: Photometric,
): Omit<Channels, "width" | "height"> {
  const isRgb = photometric === Photometric.RGB || photometric === Photometric.YCBCR;
  const colour = photometric === Photometric.CMYK ? "cmyk" : isRgb ? "rgb" : "grey";
  const count = directory.integer(Tag.SamplesPerPixel, 1);
  const most = photometric === Photometric.PALETTE ? 1 : MOST_SAMPLES;
  if (count < COLOUR_SAMPLES[colour] || count > most) {
    throw unsupported(`${count} samples a pixel under photometric ${photometric}`);
  }
  if (count === COLOUR_SAMPLES[colour]) return { colour, count };
  const extra = directory.find(Tag.ExtraSamples) ?? Extra.ALPHA;
  if (extra === Extra.PREMULTIPLIED_ALPHA) return { colour, count, alpha: "premultiplied" };
  return { colour, count, alpha: extra === Extra.ALPHA ? "straight" : undefined };
}

function readBitsPerSample(
  directory: Directory,
  compression: Compression,
  samples: number,
): number {
  const format = directory.integer(Tag.SampleFormat, 1);
  if (format === 2) throw unsupported("signed samples");
  if (format === 3) throw unsupported("floating-point samples");
  const bits = directory.integer(Tag.BitsPerSample, 1);
  const depths = compression === Compression.JPEG ? [8] : [1, 2, 4, 8, 16];
  if (!depths.includes(bits))
    throw unsupported(`${bits}-bit samples under compression ${compression}`);
  if (bits * samples > 1 && BILEVEL_ONLY.includes(compression)) {
    throw unsupported(`${bits * samples}-bit pixels under a bilevel compression (${compression})`);
  }
  return bits;
}

function readPalette(directory: Directory, bits: number): Uint8Array {
  if (bits > 8) throw unsupported(`a palette for ${bits}-bit samples`);
  const count = 1 << bits;
  const levels = Array.from({ length: 3 * count }, (_, at) =>
    directory.integer(Tag.ColorMap, undefined, (at % 3) * count + Math.floor(at / 3)),
  );
  // Old writers put 8-bit levels in these 16-bit fields.
  const shift = Math.max(...levels) < 256 ? 0 : 8;
  return Uint8Array.from(levels, (level) => level >> shift);
}

function readPredictor(directory: Directory, compression: Compression, bits: number): boolean {
  const predictor = WITH_PREDICTOR.includes(compression) ? directory.integer(Tag.Predictor, 1) : 1;
  if (predictor <= 1) return false;
  if (predictor === HORIZONTAL_PREDICTOR && bits >= 8) return true;
  throw unsupported(`predictor ${predictor} on ${bits}-bit samples`);
}

export function readLayout(directory: Directory): Layout {
  const width = directory.integer(Tag.ImageWidth);
  const height = directory.integer(Tag.ImageLength);
  checkImageSize(width, height);
  const compression = readCompression(directory);
  const photometric = readPhotometric(directory, compression);
  const channels = readChannels(directory, photometric);
  const bitsPerSample = readBitsPerSample(directory, compression, channels.count);
  const planes = directory.find(Tag.PlanarConfiguration) === SEPARATE_PLANES ? channels.count : 1;
  if (compression === Compression.JPEG && channels.count > 1) {
    if (planes > 1 || channels.count !== 3) throw unsupported("JPEG in planes, CMYK or alpha");
  }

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
    ...channels,
    littleEndian: directory.littleEndian,
    photometric,
    palette:
      photometric === Photometric.PALETTE ? readPalette(directory, bitsPerSample) : undefined,
    planes,
    blockSamples: channels.count / planes,
    jpegTables: compression === Compression.JPEG ? directory.bytes(Tag.JPEGTables) : undefined,
    compression,
    faxOptions: directory.find(faxOptions) ?? 0,
    lsbFirst: directory.find(Tag.FillOrder) === LSB_FIRST,
    predicted: readPredictor(directory, compression, bitsPerSample),
    blockWidth,
    blockHeight,
    resolution: readResolution(directory),
  };
}
