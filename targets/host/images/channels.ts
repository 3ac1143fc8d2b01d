// From the samples of a file, of any depth and colour, to a page.

import { type Image, rowBytes } from "./image";

export interface Channels {
  width: number;
  height: number;
  /** Bytes a pixel. Colour comes first, then any alpha, then samples that are passed over. */
  count: number;
  colour: "grey" | "rgb" | "cmyk";
  /** With `premultiplied`, the colour has been scaled by the opacity already. */
  alpha?: "straight" | "premultiplied";
}

export const COLOUR_SAMPLES = { grey: 1, rgb: 3, cmyk: 4 };

/** By the weights of ITU-R BT.601. */
export const luma = (red: number, green: number, blue: number): number =>
  (77 * red + 150 * green + 29 * blue + 128) >> 8;

/** Gives each sample of 1, 2, 4 or 8 bits a byte, in rows of `count` that start on a byte. */
export function unpackSamples(packed: Uint8Array, count: number, bits: number): Uint8Array {
  if (bits === 8) return packed;
  const stride = rowBytes(count, bits);
  const samples = new Uint8Array((packed.length / stride) * count);
  for (let start = 0, at = 0; start < packed.length; start += stride) {
    for (let bit = 0; bit < count * bits; bit += bits) {
      samples[at++] = (packed[start + (bit >> 3)] >> (8 - bits - (bit & 7))) & ((1 << bits) - 1);
    }
  }
  return samples;
}

/** Replaces each index by its `count` bytes of the palette. */
export function lookUp(indices: Uint8Array, palette: Uint8Array, count: number): Uint8Array {
  const samples = new Uint8Array(indices.length * count);
  for (let pixel = 0, at = 0; pixel < indices.length; pixel++) {
    const entry = indices[pixel] * count;
    for (let channel = 0; channel < count; channel++) samples[at++] = palette[entry + channel];
  }
  return samples;
}

/** What is transparent is laid on white paper. Colour and alpha are kept only if they are used. */
export function fromChannels(samples: Uint8Array, channels: Channels): Image {
  const { width, height, count, colour } = channels;
  if (count === 1) return { width, height, depth: 8, data: samples };
  const data = new Uint8Array(width * height);
  const rgb = new Uint8Array(3 * data.length);
  const alpha = channels.alpha && new Uint8Array(data.length);
  const alphaAt = COLOUR_SAMPLES[colour];
  const step = colour === "grey" ? 0 : 1;
  const isCmyk = colour === "cmyk";
  const isStraight = channels.alpha === "straight";
  let hasColour = false;
  let hasAlpha = false;
  for (let pixel = 0, from = 0, to = 0; pixel < data.length; pixel++, from += count, to += 3) {
    const opacity = alpha ? (alpha[pixel] = samples[from + alphaAt]) : 255;
    for (let channel = 0; channel < 3; channel++) {
      let level = samples[from + channel * step];
      if (isCmyk) level = Math.round(((255 - level) * (255 - samples[from + 3])) / 255);
      if (opacity < 255) {
        if (isStraight) level = Math.round((level * opacity) / 255);
        level = Math.min(255, level + 255 - opacity);
        hasAlpha = true;
      }
      rgb[to + channel] = level;
    }
    data[pixel] = luma(rgb[to], rgb[to + 1], rgb[to + 2]);
    hasColour ||= rgb[to] !== rgb[to + 1] || rgb[to] !== rgb[to + 2];
  }
  return { width, height, depth: 8, data, ...(hasColour && { rgb }), ...(hasAlpha && { alpha }) };
}
