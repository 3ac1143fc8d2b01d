// Writes one page as GIF87a, with a palette of white and black or of all 256 greys.

import { LzwEncoder } from "../../../../src/dictionary/lzw/lzw-encoder";
import { DataError } from "../../errors";
import { pumpChunks } from "../../pump";
import { ByteSource } from "../../byte-source";
import { asciiBytes } from "../bytes";
import { Block, HAS_PALETTE, INTERLACED, storedRows } from "./gif-layout";
import { type Image, rowBytes } from "../image";

const MAX_GIF_SIDE = 0xffff;
const SUB_BLOCK_BYTES = 255;
const EIGHT_BITS_A_PRIMARY = 0x70;

const littleEndian = (value: number): number[] => [value & 255, value >> 8];

/** The rows in stored order, with a byte for each pixel's place in the palette. */
function* indexRows(image: Image, interlaced: boolean): Generator<Uint8Array> {
  const { width, height, depth, data } = image;
  const stride = rowBytes(width, depth);
  for (const y of storedRows(height, interlaced)) {
    const row = data.subarray(y * stride, (y + 1) * stride);
    yield depth === 8 ? row : new Uint8Array(width).map((_, x) => (row[x >> 3] >> (~x & 7)) & 1);
  }
}

/** Cuts the codes into sub-blocks, each led by its length, and ends with an empty one. */
function* subBlocks(codes: ByteSource): Generator<Uint8Array> {
  let size: number;
  do {
    const block = new Uint8Array(1 + SUB_BLOCK_BYTES);
    size = codes.read(block.subarray(1));
    block[0] = size;
    yield block.subarray(0, 1 + size);
  } while (size > 0);
}

export function* writeGif(image: Image, interlaced = false): Generator<Uint8Array> {
  const { width, height, depth } = image;
  if (width > MAX_GIF_SIDE || height > MAX_GIF_SIDE) {
    throw new DataError(`the image is ${width}x${height}, but GIF ends at ${MAX_GIF_SIDE} a side`);
  }
  const size = [...littleEndian(width), ...littleEndian(height)];
  const levels = depth === 1 ? [255, 0] : Array.from({ length: 256 }, (_, level) => level);
  const symbolBits = Math.max(2, depth);
  const screen = [...size, HAS_PALETTE | EIGHT_BITS_A_PRIMARY | (depth - 1), 0, 0];
  const palette = levels.flatMap((level) => [level, level, level]);
  const descriptor = [Block.IMAGE, 0, 0, 0, 0, ...size, interlaced ? INTERLACED : 0];
  yield Uint8Array.of(...asciiBytes("GIF87a"), ...screen, ...palette, ...descriptor, symbolBits);
  const encoder = new LzwEncoder({ variant: "gif", symbolBits });
  yield* subBlocks(new ByteSource(pumpChunks(encoder, indexRows(image, interlaced))));
  yield Uint8Array.of(Block.TRAILER);
}
