// Makes source for an image that Espruino's `g.drawImage` draws.
//
// The firmware's image is a byte each of width, height and bits a pixel, to which 128 is added if
// a transparent value follows, and 64 if a palette of 16-bit colours does. Then come the pixels,
// first in the high bits, with no padding between rows. A side over 255 needs an object instead.

import { HeatshrinkEncoder } from "../../../../src/dictionary/heatshrink/heatshrink-encoder";
import { Ditherer } from "../../../../src/image/scan/ditherer";
import { joinChunks } from "../../chunks";
import { UsageError } from "../../errors";
import { transcode } from "../../transcode";
import { unpackSamples } from "../channels";
import type { Image } from "../image";
import { scalePage } from "./filters";

export interface DisplayOptions {
  /** The picture fits inside these, in its own shape. */
  width?: number;
  height?: number;
  bits: 1 | 2 | 4;
  dither: boolean;
  invert?: boolean;
  /** By default only for four bits, which a colour display would otherwise draw in colours. */
  palette?: boolean;
  compress: boolean;
}

export interface DisplayImage {
  source: string;
  width: number;
  height: number;
  /** What it takes in the board's memory when it is drawn. */
  imageBytes: number;
  compressed: boolean;
}

const enum Header {
  HAS_TRANSPARENT = 128,
  HAS_PALETTE = 64,
  MOST_SIDE = 255,
}

/** The screen of a Bangle.js 2. */
const USUAL_SIDE = 176;
export const MOST_DISPLAY_SIDE = 4096;
const HALF_OPAQUE = 128;

function sizeFor(picture: Image, options: DisplayOptions): number[] {
  const { x, y } = picture.resolution ?? { x: 1, y: 1 };
  const sides = [picture.width, (picture.height * x) / y];
  const isFree = options.width === undefined && options.height === undefined;
  const bounds = [options.width, options.height].map((side) =>
    isFree ? USUAL_SIDE : (side ?? Infinity),
  );
  const scale = Math.min(isFree ? 1 : Infinity, bounds[0] / sides[0], bounds[1] / sides[1]);
  const size = sides.map((side) => Math.max(1, Math.round(side * scale)));
  if (Math.max(...size) <= MOST_DISPLAY_SIDE) return size;
  throw new UsageError(
    `the image would be ${size.join("x")}, above the limit of ${MOST_DISPLAY_SIDE} a side`,
  );
}

/** A value for each pixel: 0 for black, and all ones for white. */
function quantize({ width, data }: Image, { bits, dither, invert }: DisplayOptions): Uint8Array {
  const white = (1 << bits) - 1;
  const inks = dither
    ? unpackSamples(transcode(new Ditherer({ width, bits }), data), width, bits)
    : data.map((level) => Math.round(((255 - level) * white) / 255));
  return invert ? inks : inks.map((ink) => white - ink);
}

/** Gives transparent pixels the value that the others use least, and returns that value. */
function reserveTransparent(values: Uint8Array, alpha: Uint8Array, bits: number): number {
  const counts = new Array<number>(1 << bits).fill(0);
  values.forEach((value, at) => (counts[value] += alpha[at] < HALF_OPAQUE ? 0 : 1));
  const rarest = counts.indexOf(Math.min(...counts));
  // With one bit there is no other value to move to, and the background shows instead.
  const neighbour = bits === 1 ? rarest : rarest === 0 ? 1 : rarest - 1;
  values.forEach((value, at) => {
    if (alpha[at] < HALF_OPAQUE) values[at] = rarest;
    else if (value === rarest) values[at] = neighbour;
  });
  return rarest;
}

function packValues(values: Uint8Array, bits: number): Uint8Array {
  const bytes = new Uint8Array(Math.ceil((values.length * bits) / 8));
  values.forEach(
    (value, at) => (bytes[(at * bits) >> 3] |= value << (8 - bits - ((at * bits) & 7))),
  );
  return bytes;
}

/** Even steps from black to white, with 5, 6 and 5 bits of red, green and blue. */
function greyPalette(bits: number): number[] {
  return Array.from({ length: 1 << bits }, (_, value) => {
    const [five, six] = [31, 63].map((most) => Math.round((value * most) / ((1 << bits) - 1)));
    return (five << 11) | (six << 5) | five;
  });
}

const literal = (bytes: Uint8Array): string =>
  `atob("${btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""))}")`;

/** The source is one expression, as the icon of a Bangle.js app is. */
export function toDisplayImage(picture: Image, options: DisplayOptions): DisplayImage {
  const { bits } = options;
  const [width, height] = sizeFor(picture, options);
  const values = quantize(scalePage(picture, width, height), options);
  const alpha =
    picture.alpha && scalePage({ ...picture, depth: 8, data: picture.alpha }, width, height).data;
  const isMasked = alpha?.some((opacity) => opacity < HALF_OPAQUE);
  const transparent = isMasked ? [reserveTransparent(values, alpha!, bits)] : [];
  const palette = (options.palette ?? bits === 4) ? greyPalette(bits) : [];

  const isObject = Math.max(width, height) > Header.MOST_SIDE;
  const flags =
    (isMasked ? Header.HAS_TRANSPARENT : 0) | (palette.length > 0 ? Header.HAS_PALETTE : 0);
  const header = [
    width,
    height,
    bits | flags,
    ...transparent,
    ...palette.flatMap((colour) => [colour, colour >> 8]),
  ];
  const bytes = joinChunks([Uint8Array.from(isObject ? [] : header), packValues(values, bits)]);

  const plain = isObject ? `E.toArrayBuffer(${literal(bytes)})` : literal(bytes);
  const packed = `require("heatshrink").decompress(${literal(transcode(new HeatshrinkEncoder(), bytes))})`;
  const compressed = options.compress && packed.length < plain.length;
  const buffer = compressed ? packed : plain;
  const members = [
    `width: ${width}, height: ${height}, bpp: ${bits}`,
    isMasked && `transparent: ${transparent[0]}`,
    palette.length > 0 && `palette: new Uint16Array([${palette}])`,
    `buffer: ${buffer}`,
  ];
  const source = isObject ? `({ ${members.filter(Boolean).join(", ")} })` : buffer;
  return { source: `${source}\n`, width, height, imageBytes: bytes.length, compressed };
}
