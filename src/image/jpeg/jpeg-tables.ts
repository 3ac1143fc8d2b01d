// The luminance tables that the JPEG standard suggests (K.1, K.3 and K.5), and the header that announces them.
// These functions allocate, so only a constructor calls them.

import { Prefix } from "../../entropy/prefix/prefix-table";
import { Jpeg, Marker } from "./jpeg-format";

export const enum Header {
  BYTES = 328,
  RESTART_INTERVAL_BYTES = 6,
}

/** The quantizer's steps in zigzag order, scaled by the usual rule for a quality of 1 to 100. */
export function stepsForQuality(quality: number): number[] {
  const percent = quality < 50 ? (5000 / quality) | 0 : 200 - 2 * quality;
  return [
    16, 11, 12, 14, 12, 10, 16, 14, 13, 14, 18, 17, 16, 19, 24, 40, 26, 24, 22, 22, 24, 49, 35, 37,
    29, 40, 58, 51, 61, 60, 57, 51, 56, 55, 64, 72, 92, 78, 64, 68, 87, 69, 55, 56, 80, 109, 81, 87,
    95, 98, 103, 104, 103, 62, 77, 113, 121, 112, 100, 120, 92, 101, 103, 99,
  ].map((step) => Math.min(255, Math.max(1, (step * percent + 50) / 100)) | 0);
}

/** The length of each DC symbol's word. The code is canonical. */
export function dcLengths(): Uint8Array {
  return new Uint8Array([2, 3, 3, 3, 3, 3, 4, 5, 6, 7, 8, 9]);
}

/** Likewise for AC symbols. */
export function acLengths(): Uint8Array {
  const lengths = new Uint8Array(256);
  for (let run = 0; run < 16; run++) {
    for (let size = 1; size <= 10; size++) lengths[16 * run + size] = Prefix.MAX_LENGTH;
  }
  // By run, the words that are shorter: for sizes 1, 2 and so on.
  // prettier-ignore
  const shorter = [
    [2, 2, 3, 4, 5, 7, 8, 10], [4, 5, 7, 9, 11], [5, 8, 10, 12], [6, 9, 12], [6, 10], [7, 11],
    [7, 12], [8, 12], [9, 15], [9], [9], [10], [10], [11],
  ];
  shorter.forEach((ofRun, run) => lengths.set(ofRun, 16 * run + 1));
  lengths[Jpeg.END_OF_BLOCK] = 4;
  lengths[Jpeg.SIXTEEN_ZEROS] = 11;
  return lengths;
}

/** Everything before the first block. */
export function buildHeader(
  width: number,
  height: number,
  restartInterval: number,
  steps: number[],
  dc: Uint8Array,
  ac: Uint8Array,
): Uint8Array {
  const header = new Uint8Array(headerBytes(restartInterval));
  let at = 0;
  const append = (bytes: number[]): void => {
    header.set(bytes, at);
    at += bytes.length;
  };
  const segment = (marker: Marker, body: number[]): void => {
    append([Marker.PREFIX, marker, 0, body.length + 2]);
    append(body);
  };
  append([Marker.PREFIX, Marker.START]);
  // "JFIF", version 1.1, square pixels, no thumbnail.
  segment(Marker.JFIF, [0x4a, 0x46, 0x49, 0x46, 0, 1, 1, 0, 0, 1, 0, 1, 0, 0]);
  segment(Marker.QUANTIZER_TABLES, [0].concat(steps));
  // 8 bits, the size, and one component: number 1, not subsampled, with quantizer 0.
  const size = [height >> 8, height & 255, width >> 8, width & 255];
  segment(Marker.BASELINE_FRAME, [8].concat(size, [1, 1, 0x11, 0]));
  segment(Marker.HUFFMAN_TABLES, describeCode(0x00, dc));
  segment(Marker.HUFFMAN_TABLES, describeCode(0x10, ac));
  if (restartInterval > 0) {
    segment(Marker.RESTART_INTERVAL, [restartInterval >> 8, restartInterval & 255]);
  }
  // Component 1 with codes 0, and all terms at once.
  segment(Marker.SCAN, [1, 1, 0x00, 0, Jpeg.TERMS - 1, 0]);
  return header;
}

export function headerBytes(restartInterval: number): number {
  return Header.BYTES + (restartInterval > 0 ? Header.RESTART_INTERVAL_BYTES : 0);
}

/** The table's class and number, the count of words of each length, and the symbols in order. */
function describeCode(table: number, lengths: Uint8Array): number[] {
  const body = [table];
  while (body.length <= Prefix.MAX_LENGTH) body.push(0);
  for (let length = 1; length <= Prefix.MAX_LENGTH; length++) {
    for (let symbol = 0; symbol < lengths.length; symbol++) {
      if (lengths[symbol] === length) {
        body[length]++;
        body.push(symbol);
      }
    }
  }
  return body;
}
