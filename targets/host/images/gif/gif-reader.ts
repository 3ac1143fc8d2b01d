// Reads a GIF that holds one image. Each colour becomes its luma, a transparent one too, and a
// palette of only black and white gives a bilevel page. The page is the image's own rectangle.

import { Status } from "../../../../src/core/status";
import { LzwCoreDecoder } from "../../../../src/dictionary/lzw/lzw-core-decoder";
import { Lzw, LzwDialect, Variant } from "../../../../src/dictionary/lzw/lzw-dialect";
import { joinChunks } from "../../chunks";
import { DataError, statusMessage } from "../../errors";
import { outputLimitError, pumpChunks } from "../../pump";
import { ByteSource } from "../../byte-source";
import { viewOf } from "../bytes";
import { luma } from "../channels";
import { Block, HAS_PALETTE, INTERLACED, storedRows } from "./gif-layout";
import { checkImageSize, createImage, type Image, rowBytes, toBilevel } from "../image";

/** No code stands for more than 4,096 pixels in 12 bits. */
const MOST_PIXELS_A_BYTE = (4096 * 8) / 12;
/** A pixel takes at most a code and a clear code, of 12 bits each. */
const MOST_BYTES_A_PIXEL = 3;
const SPARE_BYTES = 1 << 16;

export const isGif = (head: Uint8Array): boolean =>
  /^GIF8[79]a/.test(String.fromCharCode(...head.subarray(0, 6)));

const cutShort = (source: ByteSource): DataError =>
  new DataError(`at byte ${source.position}: the GIF is cut short`, Status.TRUNCATED);

function readBytes(source: ByteSource, count: number): Uint8Array {
  const bytes = new Uint8Array(count);
  if (source.read(bytes) < count) throw cutShort(source);
  return bytes;
}

/** The grey level of each colour. */
function readPalette(source: ByteSource, flags: number): Uint8Array | undefined {
  if (!(flags & HAS_PALETTE)) return undefined;
  const size = 2 << (flags & 7);
  const colours = readBytes(source, 3 * size);
  return Uint8Array.from({ length: size }, (_, index) => {
    const [red, green, blue] = colours.subarray(3 * index);
    return luma(red, green, blue);
  });
}

/** Ends at an empty sub-block, or with the file: what is then missing shows in the pixels. */
function* subBlocks(source: ByteSource): Generator<Uint8Array> {
  for (let size = source.take(); size > 0; size = source.take()) {
    const block = new Uint8Array(size);
    yield block.subarray(0, source.read(block));
  }
}

/** Passes over extensions, and stray zeros, and takes the byte after them. */
function nextBlock(source: ByteSource): number {
  for (;;) {
    const block = source.take();
    if (block === Block.EXTENSION) {
      source.take();
      for (const blocks = subBlocks(source); !blocks.next().done;);
    } else if (block !== 0) return block;
  }
}

/** Fills `image` with grey levels. What follows the last pixel, even the end code, is not needed. */
function paint(image: Image, indices: ByteSource, palette: Uint8Array, interlaced: boolean): void {
  const { width, height, data } = image;
  for (const y of storedRows(height, interlaced)) {
    const row = data.subarray(y * width, (y + 1) * width);
    if (indices.read(row) < width) throw new DataError(`the pixels end early, in row ${y}`);
    for (let x = 0; x < width; x++) {
      if (row[x] >= palette.length) {
        throw new DataError(`the pixel at ${x},${y} has colour ${row[x]}, outside the palette`);
      }
      row[x] = palette[row[x]];
    }
  }
}

function readImage(source: ByteSource, shared: Uint8Array | undefined, maxOutput: number): Image {
  const descriptor = readBytes(source, 9);
  const width = viewOf(descriptor).getUint16(4, true);
  const height = viewOf(descriptor).getUint16(6, true);
  const flags = descriptor[8];
  checkImageSize(width, height);
  const palette = readPalette(source, flags) ?? shared;
  if (!palette) throw new DataError("a GIF without a palette is not supported");
  const isBilevel = palette.every((level) => level === 0 || level === 255);
  if (rowBytes(width, isBilevel ? 1 : 8) * height > maxOutput) throw outputLimitError(maxOutput);

  const [symbolBits] = readBytes(source, 1);
  const start = source.position;
  if (symbolBits < 1 || symbolBits > 8) {
    throw new DataError(`at byte ${start - 1}: the LZW code size is ${symbolBits}, not 1 to 8`);
  }
  const codes = joinChunks(subBlocks(source), width * height * MOST_BYTES_A_PIXEL + SPARE_BYTES);
  if (width * height > codes.length * MOST_PIXELS_A_BYTE) throw cutShort(source);

  // Unlike `LzwDecoder`, the core does without the opening clear code, as some writers do.
  const dialect = new LzwDialect(Variant.GIF, 1 << symbolBits, 0);
  const indices = pumpChunks(new LzwCoreDecoder(dialect, Lzw.STANDARD_BITS), [codes]);
  const image = createImage(width, height, 8);
  try {
    paint(image, new ByteSource(indices), palette, (flags & INTERLACED) !== 0);
  } catch (error) {
    if (!(error instanceof DataError) || error.status === undefined) throw error;
    const cause = statusMessage(error.status);
    throw new DataError(`in the pixels from byte ${start} on: ${cause}`, error.status);
  }
  return isBilevel ? toBilevel(image) : image;
}

export function readGif(chunks: Iterable<Uint8Array>, maxOutput: number): Image {
  const source = new ByteSource(chunks);
  const signature = new Uint8Array(6);
  source.read(signature);
  if (!isGif(signature)) throw new DataError("the input is not a GIF image", Status.BAD_SIGNATURE);
  const palette = readPalette(source, readBytes(source, 7)[4]);
  const block = nextBlock(source);
  if (block < 0) throw cutShort(source);
  if (block === Block.TRAILER) throw new DataError("the GIF holds no image");
  if (block !== Block.IMAGE) {
    throw new DataError(`at byte ${source.position - 1}: expected an image or an extension`);
  }
  const image = readImage(source, palette, maxOutput);
  if (nextBlock(source) === Block.IMAGE) {
    throw new DataError("an animated GIF, or one with several images, is not supported");
  }
  return image;
}
