// Makes a page of a TIFF's expanded samples.

import { viewOf } from "../bytes";
import { fromChannels, lookUp, unpackSamples } from "../channels";
import { clearSpareBits, type Image } from "../image";
import { Photometric } from "../tags/tags";
import type { Layout } from "./tiff-layout";

/** Each sample was stored less the same one of the pixel to its left. */
export function undoPrediction(samples: Uint8Array, stride: number, layout: Layout): void {
  const { bitsPerSample, blockSamples, littleEndian } = layout;
  const left = (blockSamples * bitsPerSample) / 8;
  const view = viewOf(samples);
  for (let start = 0; start + stride <= samples.length; start += stride) {
    for (let at = start + left; at < start + stride; at += bitsPerSample / 8) {
      if (bitsPerSample === 8) samples[at] += samples[at - left];
      else {
        const sum = view.getUint16(at, littleEndian) + view.getUint16(at - left, littleEndian);
        view.setUint16(at, sum, littleEndian);
      }
    }
  }
}

/** A byte a sample, with a pixel's samples together. */
function toBytes(packed: Uint8Array, layout: Layout): Uint8Array {
  const { width, bitsPerSample, blockSamples, planes, littleEndian } = layout;
  const view = viewOf(packed);
  const stored =
    bitsPerSample === 16
      ? new Uint8Array(packed.length / 2).map(
          (_, at) => view.getUint16(2 * at, littleEndian) / 257 + 0.5,
        )
      : unpackSamples(packed, width * blockSamples, bitsPerSample);
  if (planes === 1) return stored;
  const pixels = stored.length / planes;
  return stored.map((_, at) => stored[(at % planes) * pixels + Math.floor(at / planes)]);
}

/** For a page of only black and white, which value is black. */
function blackValue({ bitsPerSample, count, palette, photometric }: Layout): number | undefined {
  if (bitsPerSample * count > 1) return undefined;
  if (!palette) return photometric === Photometric.WHITE_IS_ZERO ? 1 : 0;
  return { "0,0,0,255,255,255": 0, "255,255,255,0,0,0": 1 }[palette.join()];
}

function fromSamples(packed: Uint8Array, layout: Layout): Image {
  const { width, height, bitsPerSample, count, palette } = layout;
  const black = blackValue(layout);
  if (black !== undefined) {
    if (black === 0) for (let at = 0; at < packed.length; at++) packed[at] ^= 0xff;
    const image: Image = { width, height, depth: 1, data: packed };
    clearSpareBits(image);
    return image;
  }
  const samples = toBytes(packed, layout);
  if (palette)
    return fromChannels(lookUp(samples, palette, 3), { width, height, count: 3, colour: "rgb" });
  if (bitsPerSample < 8) {
    const step = 255 / ((1 << bitsPerSample) - 1);
    for (let at = 0; at < samples.length; at++) samples[at] *= step;
  }
  if (layout.photometric === Photometric.WHITE_IS_ZERO) {
    for (let at = 0; at < samples.length; at += count) samples[at] ^= 0xff;
  }
  return fromChannels(samples, layout);
}

export function toImage(packed: Uint8Array, layout: Layout): Image {
  const { resolution, bitsPerSample } = layout;
  return { ...fromSamples(packed, layout), resolution, wasDeeper: bitsPerSample > 8 };
}
