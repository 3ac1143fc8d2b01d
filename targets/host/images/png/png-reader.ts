// Reads PNG of every colour type and depth, with fast-png.
//
// That library inflates without a bound, takes missing rows for black, and misreads interlaced
// pixels of under 8 bits. So the rows are inflated here, and each pass of an interlaced file goes
// to it as a plain PNG of its own.

import { decode } from "fast-png";
import { zlibSync } from "fflate";
import { joinChunks } from "../../chunks";
import { DataError } from "../../errors";
import type { Job } from "../../format";
import { cutShort, MAX_FILE_BYTES, viewOf } from "../bytes";
import { fromChannels, lookUp, unpackSamples } from "../channels";
import { inflateUpTo } from "../deflate";
import {
  checkImageSize,
  type Image,
  type Resolution,
  resolutionOf,
  rowBytes,
  toBilevel,
} from "../image";
import { orient } from "../orientation";
import { readExif } from "../tags/exif";
import { ColourType, headerChunk, joinPng, METRES_AN_INCH, splitPng } from "./png-chunks";

interface Header {
  width: number;
  height: number;
  bits: number;
  type: number;
  /** Samples a pixel. */
  count: number;
  isInterlaced: boolean;
}

const HEADER_BYTES = 13;
const SAMPLES_BY_TYPE: Record<number, number> = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };

/** The first column and row of each pass, and the steps between them. */
const ONE_PASS = [[0, 0, 1, 1]];
// prettier-ignore
const ADAM7 = [[0, 0, 8, 8], [4, 0, 8, 8], [0, 4, 4, 8], [2, 0, 4, 4], [0, 2, 2, 4], [1, 0, 2, 2], [0, 1, 1, 2]];

function readHeader(body: Uint8Array | undefined): Header {
  if (body?.length !== HEADER_BYTES) throw new DataError("the PNG has no header");
  const [width, height] = [0, 4].map((at) => viewOf(body).getUint32(at));
  const [bits, type, , , interlace] = body.subarray(8);
  checkImageSize(width, height);
  const count = SAMPLES_BY_TYPE[type];
  const depths = count > 1 ? [8, 16] : type === ColourType.GREY ? [1, 2, 4, 8, 16] : [1, 2, 4, 8];
  if (!count || !depths.includes(bits) || interlace > 1) {
    throw new DataError("the PNG header holds an impossible value");
  }
  return { width, height, bits, type, count, isInterlaced: interlace === 1 };
}

function unfilter(rows: Uint8Array, header: Header): Uint8Array | Uint16Array {
  const { width, height, bits, type, count } = header;
  const plain = headerChunk(
    width,
    height,
    bits,
    type === ColourType.PALETTE ? ColourType.GREY : type,
  );
  try {
    const { data } = decode(joinPng([plain, ["IDAT", zlibSync(rows, { level: 0 })]]));
    return bits === 16
      ? (data as Uint16Array)
      : unpackSamples(data as Uint8Array, width * count, bits);
  } catch (error) {
    throw new DataError(`the PNG is damaged (${(error as Error).message})`);
  }
}

function readSamples(coded: Uint8Array, header: Header): Uint8Array | Uint16Array {
  const { bits, count } = header;
  const passes = (header.isInterlaced ? ADAM7 : ONE_PASS)
    .map(([left, top, across, down]) => {
      const width = Math.ceil((header.width - left) / across);
      const height = Math.ceil((header.height - top) / down);
      return {
        left,
        top,
        across,
        down,
        width,
        height,
        bytes: height * (1 + rowBytes(width * count, bits)),
      };
    })
    .filter(({ width, height }) => width > 0 && height > 0);
  const length = passes.reduce((sum, pass) => sum + pass.bytes, 0);
  let rows = inflateUpTo(coded, length);
  if (rows.length < length) throw cutShort("the PNG's pixels end early");
  if (!header.isInterlaced) return unfilter(rows, header);

  const samples = new (bits === 16 ? Uint16Array : Uint8Array)(
    header.width * header.height * count,
  );
  for (const { left, top, across, down, width, height, bytes } of passes) {
    const pass = unfilter(rows.subarray(0, bytes), { ...header, width, height });
    rows = rows.subarray(bytes);
    for (let y = top, from = 0; y < header.height; y += down) {
      for (let x = left; x < header.width; x += across) {
        const to = (y * header.width + x) * count;
        for (let channel = 0; channel < count; channel++) samples[to + channel] = pass[from++];
      }
    }
  }
  return samples;
}

function fromPalette(
  indices: Uint8Array,
  header: Header,
  colours?: Uint8Array,
  alphas?: Uint8Array,
): Image {
  if (!colours) throw new DataError("the PNG has no palette");
  const palette = new Uint8Array(4 * 256).map((_, at) =>
    (at & 3) < 3 ? colours[3 * (at >> 2) + (at & 3)] : (alphas?.[at >> 2] ?? 255),
  );
  return fromChannels(lookUp(indices, palette, 4), {
    ...header,
    count: 4,
    colour: "rgb",
    alpha: "straight",
  });
}

/** `key` is the one colour that is transparent, in a file without alpha. */
function fromLevels(samples: Uint8Array | Uint16Array, header: Header, key?: Uint8Array): Image {
  const { count, bits } = header;
  const isKeyed = key?.length === 2 * count && count % 2 === 1;
  const colour = count < 3 ? "grey" : "rgb";
  const alpha = isKeyed || count % 2 === 0 ? "straight" : undefined;
  if (bits === 8 && !isKeyed)
    return fromChannels(samples as Uint8Array, { ...header, colour, alpha });
  const scale = 255 / (2 ** bits - 1);
  const stride = isKeyed ? count + 1 : count;
  const levels = new Uint8Array((samples.length / count) * stride);
  for (let from = 0, to = 0; from < samples.length;) {
    let isKey = isKeyed;
    for (let at = 0; at < 2 * count; at += 2) {
      isKey &&= samples[from] === ((key![at] << 8) | key![at + 1]);
      levels[to++] = samples[from++] * scale + 0.5;
    }
    if (isKeyed) levels[to++] = isKey ? 0 : 255;
  }
  return {
    ...fromChannels(levels, { ...header, count: stride, colour, alpha }),
    wasDeeper: bits > 8,
  };
}

/** Pixels a metre across and down, and 1; or with 0, only the pixels' shape. */
function readDensity(body: Uint8Array | undefined): Resolution | undefined {
  if (body?.length !== 9 || body[8] !== 1) return undefined;
  const [x, y] = [0, 4].map((at) => {
    const dpi = viewOf(body).getUint32(at) * METRES_AN_INCH;
    // A whole number of pixels an inch was rounded to a whole number a metre.
    return Math.abs(dpi - Math.round(dpi)) < METRES_AN_INCH ? Math.round(dpi) : dpi;
  });
  return resolutionOf(x, y);
}

export function readPng(input: Iterable<Uint8Array>, job: Job): Image {
  const chunks = splitPng(joinChunks(input, MAX_FILE_BYTES));
  const bodies = (type: string): Uint8Array[] =>
    chunks.filter(([name]) => name === type).map(([, body]) => body);
  const header = readHeader(bodies("IHDR")[0]);
  const samples = readSamples(joinChunks(bodies("IDAT")), header);
  const [transparency] = bodies("tRNS");
  let image =
    header.type === ColourType.PALETTE
      ? fromPalette(samples as Uint8Array, header, bodies("PLTE")[0], transparency)
      : fromLevels(samples, header, transparency);
  if (header.type === ColourType.GREY && header.bits === 1) image = toBilevel(image);
  image.resolution = readDensity(bodies("pHYs")[0]);
  return orient(image, readExif(bodies("eXIf")[0]).orientation, job);
}
