// Netpbm: PBM, PGM and PPM, plain and raw, and PAM, with pages one after another.

import { DataError } from "../../errors";
import { ByteSource } from "../../byte-source";
import { asciiBytes, cutShort, viewOf } from "../bytes";
import { type Channels, COLOUR_SAMPLES, fromChannels, lookUp } from "../channels";
import {
  checkImageSize,
  toBilevel,
  toGrey,
  clearSpareBits,
  createImage,
  type Image,
  rowBytes,
  scaled,
  unscaledLevels,
} from "../image";

const ZERO = 0x30;
const HASH = 0x23;
const LETTER_P = 0x50;
const MOST_MAXVAL = 0xffff;
const MOST_PAM_HEADER_BYTES = 1 << 16;

/** The digit after the P. */
const enum Kind {
  PLAIN_PBM = 1,
  PLAIN_PGM,
  PLAIN_PPM,
  PBM,
  PGM,
  PPM,
  PAM,
}

const isSpace = (byte: number): boolean => byte === 0x20 || (byte >= 9 && byte <= 13);
const isDigit = (byte: number): boolean => byte >= ZERO && byte <= ZERO + 9;

export const isPnm = (head: Uint8Array): boolean =>
  head[0] === LETTER_P && head[1] > ZERO && head[1] <= ZERO + Kind.PAM;

function unexpected(source: ByteSource, expected: string): DataError {
  const place = `at byte ${source.position}`;
  if (source.peek() < 0) return cutShort(`${place}: the image is cut short`);
  return new DataError(`${place}: expected ${expected}`);
}

/** Stops before the line's end, which still counts as white space. */
function skipComment(source: ByteSource): void {
  if (source.peek() !== HASH) return;
  while (source.peek() >= 0 && source.peek() !== 10 && source.peek() !== 13) source.take();
}

function skipBlanks(source: ByteSource): void {
  for (skipComment(source); isSpace(source.peek()); skipComment(source)) source.take();
}

function readNumber(source: ByteSource, meaning: string): number {
  skipBlanks(source);
  if (!isDigit(source.peek())) throw unexpected(source, meaning);
  let value = 0;
  while (isDigit(source.peek())) value = value * 10 + source.take() - ZERO;
  return value;
}

function readPlainBits(source: ByteSource, { width, height, data }: Image): void {
  const stride = rowBytes(width, 1);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      skipBlanks(source);
      if ((source.peek() & ~1) !== ZERO) throw unexpected(source, "a pixel, 0 or 1");
      data[y * stride + (x >> 3)] |= (source.take() & 1) << (~x & 7);
    }
  }
}

function readRaster(source: ByteSource, raster: Uint8Array): Uint8Array {
  skipComment(source);
  if (!isSpace(source.peek())) throw unexpected(source, "white space after the header");
  source.take();
  if (source.read(raster) < raster.length) throw unexpected(source, "pixels");
  return raster;
}

function readLevels(
  source: ByteSource,
  channels: Channels,
  maxval: number,
  isPlain: boolean,
): Image {
  checkImageSize(channels.width, channels.height);
  if (!(maxval >= 1 && maxval <= MOST_MAXVAL)) throw new DataError(`the maxval is ${maxval}`);
  const samples = new Uint8Array(channels.width * channels.height * channels.count);
  const wasDeeper = maxval > 255;
  let sampleAt = (): number => readNumber(source, "a pixel");
  if (!isPlain) {
    const raster = readRaster(source, wasDeeper ? new Uint8Array(2 * samples.length) : samples);
    if (maxval === 255) return fromChannels(samples, channels);
    const view = viewOf(raster);
    let at = 0;
    sampleAt = () => (wasDeeper ? view.getUint16(2 * at++) : raster[at++]);
  }
  for (let at = 0; at < samples.length; at++) samples[at] = scaled(sampleAt(), maxval);
  const image = fromChannels(samples, channels);
  if (wasDeeper) image.wasDeeper = true;
  else if (maxval < 255 && channels.count === 1) image.maxval = maxval;
  return image;
}

/** PAM's header is lines of a name and a value, up to ENDHDR. */
function readPam(source: ByteSource): Image {
  let header = "";
  for (let line = ""; line !== "ENDHDR";) {
    if (source.peek() < 0 || header.length > MOST_PAM_HEADER_BYTES)
      throw unexpected(source, "ENDHDR");
    const character = String.fromCharCode(source.take());
    line = character === "\n" ? "" : line + character;
    header += character;
  }
  const field = (name: string): string =>
    new RegExp(`^${name}[ \t]+(\\S+)`, "m").exec(header)?.[1] ?? "";
  const [width, height, count, maxval] = ["WIDTH", "HEIGHT", "DEPTH", "MAXVAL"].map((name) =>
    parseInt(field(name)),
  );
  if (!(count >= 1 && count <= 4)) throw new DataError(`PAM of depth ${count} is not supported`);
  const colour = field("TUPLTYPE") === "CMYK" && count === 4 ? "cmyk" : count < 3 ? "grey" : "rgb";
  const alpha = count > COLOUR_SAMPLES[colour] ? "straight" : undefined;
  const image = readLevels(source, { width, height, count, colour, alpha }, maxval, false);
  return maxval === 1 && count === 1 ? toBilevel({ ...image, maxval: undefined }) : image;
}

function readPage(source: ByteSource): Image {
  const start = source.position;
  const magic = Uint8Array.of(source.take(), source.peek());
  if (magic[0] === LETTER_P && source.take() < 0) throw unexpected(source, "a page");
  if (!isPnm(magic)) throw new DataError(`at byte ${start}: expected a Netpbm page`);
  const kind = magic[1] - ZERO;
  if (kind === Kind.PAM) return readPam(source);
  const width = readNumber(source, "the width");
  const height = readNumber(source, "the height");
  if (kind === Kind.PLAIN_PBM || kind === Kind.PBM) {
    const image = createImage(width, height, 1);
    if (kind === Kind.PBM) readRaster(source, image.data);
    else readPlainBits(source, image);
    clearSpareBits(image);
    return image;
  }
  const colour = kind === Kind.PLAIN_PPM || kind === Kind.PPM ? "rgb" : "grey";
  const channels = { width, height, colour, count: COLOUR_SAMPLES[colour] } as const;
  return readLevels(source, channels, readNumber(source, "the maxval"), kind < Kind.PBM);
}

export function* readPnm(
  chunks: Iterable<Uint8Array>,
  notice: (message: string) => void,
): Generator<Image> {
  const source = new ByteSource(chunks);
  // Bytes after a page that do not start like another are not a page.
  do {
    yield readPage(source);
    skipBlanks(source);
  } while (source.peek() === LETTER_P);
  if (source.peek() >= 0)
    notice(`what follows byte ${source.position} is not a page, and is ignored`);
}

export function* writePpm(images: Iterable<Image>): Generator<Uint8Array> {
  const greys = new Uint8Array(3 * 256).map((_, at) => at / 3);
  for (const image of images) {
    yield asciiBytes(`P6\n${image.width} ${image.height}\n255\n`);
    yield image.rgb ?? lookUp(toGrey(image).data, greys, 3);
  }
}

/** Raw PBM for a bilevel page, PGM for a grey one and PPM for colour. */
export function* writePnm(images: Iterable<Image>): Generator<Uint8Array> {
  for (const image of images) {
    const { width, height, depth, maxval = 255 } = image;
    if (image.rgb) yield* writePpm([image]);
    else if (depth === 1) yield* [asciiBytes(`P4\n${width} ${height}\n`), image.data];
    else yield* [asciiBytes(`P5\n${width} ${height}\n${maxval}\n`), unscaledLevels(image)];
  }
}
