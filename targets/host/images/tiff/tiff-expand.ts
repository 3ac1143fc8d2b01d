// Expands one strip or tile of a TIFF page into rows of samples. Whatever follows the last row is
// ignored, since writers differ in how they end a strip.

import type { Codec } from "../../../../src/core/codec";
import { Status } from "../../../../src/core/status";
import { LzwDecoder } from "../../../../src/dictionary/lzw/lzw-decoder";
import { FaxDecoder, type FaxDecoderOptions } from "../../../../src/image/fax/fax-decoder";
import { JbigDecoder } from "../../../../src/image/jbig/jbig-decoder";
import { Header } from "../../../../src/image/jbig/jbig-format";
import { reverseByte } from "../../../../src/image/packed-row";
import { PackbitsDecoder } from "../../../../src/runs/packbits/packbits-decoder";
import { joinChunks } from "../../chunks";
import { DataError } from "../../errors";
import type { Job } from "../../format";
import { asciiBytes } from "../bytes";
import { inflateUpTo } from "../deflate";
import { readJpegHeader } from "../jpeg/jpeg-header";
import { decodeJpegSamples } from "../jpeg/jpeg-reader";
import { measureFaxWidth } from "../raw/fax-width";
import { checkImageSize, MAX_PIXELS, rowBytes } from "../image";
import { checkJbigHeader } from "../raw/jbig-reader";
import { emptyRingOver, fullRingOver } from "../../ring-over";
import type { Layout } from "./tiff-layout";
import { Compression, FaxOption, Photometric } from "../tags/tags";

export interface Expanded {
  /** Fewer bytes than were asked for, if the data is short or damaged. */
  samples: Uint8Array;
  /** Why there are fewer, where a decoder said. */
  status?: Status;
  concealedLines?: number;
}

function decodeUpTo(decoder: Codec, coded: Uint8Array, length: number): Expanded {
  const output = emptyRingOver(new Uint8Array(length));
  const status = decoder.run(fullRingOver(coded, true), output);
  return { samples: output.data.subarray(0, output.used), status: status < 0 ? status : undefined };
}

/** Decodes lines of `options.width` pixels, and cuts or pads them to the block's width. */
function decodeFax(
  coded: Uint8Array,
  blockWidth: number,
  options: FaxDecoderOptions & { width: number; height: number },
): Expanded & { goodLines: number } {
  const decoder = new FaxDecoder(options);
  const [from, to] = [rowBytes(options.width, 1), rowBytes(blockWidth, 1)];
  const expanded = decodeUpTo(decoder, coded, from * options.height);
  const { rows, concealedLines } = decoder;
  if (from !== to) {
    const lines = expanded.samples;
    expanded.samples = new Uint8Array(to * rows);
    for (let y = 0; y < rows; y++) {
      expanded.samples.set(lines.subarray(y * from, y * from + Math.min(from, to)), y * to);
    }
  }
  return { ...expanded, concealedLines, goodLines: rows - concealedLines };
}

function expandGroup3(coded: Uint8Array, layout: Layout, height: number): Expanded {
  const width = layout.blockWidth;
  const scheme = layout.faxOptions & FaxOption.TWO_DIMENSIONAL ? "g3-2d" : "g3";
  const asTagged = decodeFax(coded, width, { scheme, width, height });
  if (2 * asTagged.goodLines > height) return asTagged;

  // This is not noise. Some writers code lines of another width than they state, and some leave
  // out the ends of line. Either reading is taken only if it fits every line.
  const measured = measureFaxWidth(coded, scheme);
  const readings: FaxDecoderOptions[] = [];
  if (measured && measured * height <= MAX_PIXELS) readings.push({ scheme, width: measured });
  if (scheme === "g3") readings.push({ scheme: "mh" }, { scheme: "mh", byteAlign: true });
  for (const reading of readings) {
    const expanded = decodeFax(coded, width, { width, height, ...reading });
    if (expanded.goodLines === height && (height > 1 || asTagged.concealedLines === 0)) {
      return expanded;
    }
  }
  return asTagged;
}

function expandLzw(coded: Uint8Array, length: number): Expanded {
  // Before TIFF 6.0, codes were packed as in GIF. The opening clear code tells which.
  const isOldStyle = coded[0] === 0 && (coded[1] & 1) === 1;
  return decodeUpTo(new LzwDecoder({ variant: isOldStyle ? "gif" : "tiff" }), coded, length);
}

/** Adobe's segment that says that the components are red, green and blue as they stand. */
const UNTRANSFORMED = asciiBytes("\xff\xee\0\x0eAdobe\0\x64\0\0\0\0\0");

/** A block is a JPEG file of its own, but may share its tables: those stand between two markers. */
function expandJpeg(stored: Uint8Array, layout: Layout, length: number, job: Job): Expanded {
  const { jpegTables = new Uint8Array(0), photometric, blockWidth, blockSamples } = layout;
  const colours = photometric === Photometric.RGB ? [UNTRANSFORMED] : [];
  const parts = [stored.subarray(0, 2), ...colours, jpegTables.subarray(2, -2), stored.subarray(2)];
  const header = readJpegHeader(joinChunks(parts));
  const { frame } = header;
  if (frame?.width !== blockWidth || frame.components !== blockSamples) {
    throw new DataError("the JPEG data is not of the size that the tags say");
  }
  checkImageSize(frame.width, frame.height);
  return { samples: decodeJpegSamples(header, job).subarray(0, length) };
}

function expandJbig(stored: Uint8Array, width: number, length: number): Expanded {
  // Writers disagree on what the fill order means here, but the header's single plane shows it.
  const coded = stored[Header.PLANES] === reverseByte(1) ? stored.map(reverseByte) : stored;
  const codedWidth = checkJbigHeader(coded);
  if (codedWidth !== width) {
    throw new DataError(`the JBIG data is ${codedWidth} pixels wide, but the tags say ${width}`);
  }
  return decodeUpTo(new JbigDecoder({ width }), coded, length);
}

/** The first `height` rows of a block. The result may share its bytes with `stored`. */
export function expandBlock(
  stored: Uint8Array,
  layout: Layout,
  height: number,
  job: Job,
): Expanded {
  const width = layout.blockWidth;
  const stride = rowBytes(width * layout.blockSamples, layout.bitsPerSample);
  const length = stride * height;
  if (layout.compression === Compression.NONE) stored = stored.subarray(0, length);
  const coded = layout.lsbFirst ? stored.map(reverseByte) : stored;
  switch (layout.compression) {
    case Compression.NONE:
      return { samples: coded };
    case Compression.MODIFIED_HUFFMAN:
      return decodeFax(coded, width, { scheme: "mh", byteAlign: true, width, height });
    case Compression.GROUP_3:
      return expandGroup3(coded, layout, height);
    case Compression.GROUP_4:
      return decodeFax(coded, width, { scheme: "g4", width, height });
    case Compression.LZW:
      return expandLzw(coded, length);
    case Compression.PACKBITS:
      return decodeUpTo(new PackbitsDecoder(), coded, length);
    case Compression.DEFLATE:
    case Compression.OLD_DEFLATE:
      return { samples: inflateUpTo(coded, length) };
    case Compression.JPEG:
      return expandJpeg(stored, layout, length, job);
    case Compression.JBIG:
    case Compression.JBIG_T85:
      return expandJbig(stored, width, length);
  }
}
