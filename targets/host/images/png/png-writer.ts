// Writes one page as PNG of one bit, of greys or of colour, with its resolution.

import { zlibSync } from "fflate";
import { clearSpareBits, type Image } from "../image";
import {
  type Chunk,
  ColourType,
  headerChunk,
  joinPng,
  METRES_AN_INCH,
  packFields,
} from "./png-chunks";

const enum Filter {
  NONE = 0,
  /** Each byte less the one above. */
  UP = 2,
}

const UNIT_METRE = 1;

function filterRows(samples: Uint8Array, height: number, filter: Filter): Uint8Array {
  const stride = samples.length / height;
  const rows = new Uint8Array(samples.length + height);
  for (let y = 0, from = 0, to = 0; y < height; y++) {
    const subtracts = filter === Filter.UP && y > 0;
    rows[to++] = filter;
    for (const end = from + stride; from < end; from++) {
      rows[to++] = subtracts ? samples[from] - samples[from - stride] : samples[from];
    }
  }
  return rows;
}

export function writePng(image: Image): Uint8Array {
  const { width, height, depth, rgb, resolution } = image;
  const samples = depth === 1 ? image.data.map((byte) => ~byte) : (rgb ?? image.data);
  if (depth === 1) clearSpareBits({ ...image, data: samples });
  const chunks: Chunk[] = [
    headerChunk(width, height, depth, rgb ? ColourType.RGB : ColourType.GREY),
  ];
  if (resolution) {
    const perMetre = [resolution.x, resolution.y].map((dpi) => Math.round(dpi / METRES_AN_INCH));
    chunks.push(["pHYs", packFields(perMetre, UNIT_METRE)]);
  }
  chunks.push([
    "IDAT",
    zlibSync(filterRows(samples, height, depth === 1 ? Filter.NONE : Filter.UP)),
  ]);
  return joinPng(chunks);
}
