// PBM and PGM, plain and raw, with pages one after another.

import { DataError } from "../../errors";
import { ByteSource } from "../../byte-source";
import {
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

const isSpace = (byte: number): boolean => byte === 0x20 || (byte >= 9 && byte <= 13);
const isDigit = (byte: number): boolean => byte >= ZERO && byte <= ZERO + 9;

export const isPnm = (head: Uint8Array): boolean =>
  head[0] === LETTER_P && head[1] > ZERO && head[1] <= ZERO + 7;

function unexpected(source: ByteSource, expected: string): DataError {
  const cause = source.peek() < 0 ? "the image is cut short" : `expected ${expected}`;
  return new DataError(`at byte ${source.position}: ${cause}`);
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

function readRaster(source: ByteSource, image: Image): void {
  skipComment(source);
  if (!isSpace(source.peek())) throw unexpected(source, "white space after the header");
  source.take();
  if (source.read(image.data) < image.data.length) throw unexpected(source, "pixels");
  clearSpareBits(image);
}

function readGreys(source: ByteSource, image: Image, isPlain: boolean): void {
  const { data } = image;
  const maxval = readNumber(source, "the maxval");
  if (maxval === 0) throw new DataError("the maxval is 0");
  if (maxval > 255) throw new DataError(`16-bit PGM (maxval ${maxval}) is not supported`);
  if (!isPlain) readRaster(source, image);
  if (!isPlain && maxval === 255) return;
  if (maxval < 255) image.maxval = maxval;
  for (let at = 0; at < data.length; at++) {
    data[at] = scaled(isPlain ? readNumber(source, "a pixel") : data[at], maxval);
  }
}

function readPage(source: ByteSource): Image {
  const start = source.position;
  const magic = Uint8Array.of(source.take(), source.take());
  if (!isPnm(magic)) throw new DataError(`at byte ${start}: expected a PBM or PGM page`);
  const kind = magic[1] - ZERO;
  if (kind === 7) throw new DataError("PAM is not supported: convert it to PBM or PGM");
  if (kind % 3 === 0) throw new DataError("colour PPM is not supported: convert it to PGM");
  const width = readNumber(source, "the width");
  const image = createImage(width, readNumber(source, "the height"), kind % 3 === 1 ? 1 : 8);
  if (kind === 1) readPlainBits(source, image);
  else if (kind === 4) readRaster(source, image);
  else readGreys(source, image, kind === 2);
  return image;
}

export function* readPnm(chunks: Iterable<Uint8Array>): Generator<Image> {
  const source = new ByteSource(chunks);
  do {
    yield readPage(source);
    skipBlanks(source);
  } while (source.peek() >= 0);
}

/** Raw PBM for a bilevel page, raw PGM for a grey one. */
export function* writePnm(images: Iterable<Image>): Generator<Uint8Array> {
  for (const image of images) {
    const { width, height, depth, maxval = 255 } = image;
    yield Buffer.from(
      depth === 1 ? `P4\n${width} ${height}\n` : `P5\n${width} ${height}\n${maxval}\n`,
    );
    yield depth === 1 ? image.data : unscaledLevels(image);
  }
}
