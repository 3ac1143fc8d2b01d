// Seeded pages, as `{ width, height, depth, data }` with the rows that the device codecs take.
import { seededRandom } from "./data.mjs";
import { readCorpus } from "./environment.mjs";

export function drawPage(width, height, isBlack) {
  const stride = Math.ceil(width / 8);
  const data = new Uint8Array(stride * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      if (isBlack(x, y)) data[y * stride + (x >> 3)] |= 128 >> (x & 7);
    }
  }
  return { width, height, depth: 1, data };
}

/** Overlapping discs with a few specks: edges that drift, start and stop, as in print. */
export function blobPage(width, height, seed = 1) {
  const random = seededRandom(seed);
  const discs = Array.from({ length: 2 + Math.min(30, (width * height) >> 8) }, () => [
    random(width),
    random(height),
    2 + random(12),
  ]);
  const covering = (x, y) => discs.filter(([u, v, r]) => (x - u) ** 2 + (y - v) ** 2 < r * r);
  return drawPage(width, height, (x, y) => (covering(x, y).length + (random(300) === 0)) & 1);
}

export function noisePage(width, height, seed = 1) {
  const random = seededRandom(seed);
  return drawPage(width, height, () => random(2));
}

export function greyPage(width, height, seed = 1) {
  const random = seededRandom(seed);
  const level = (_, at) => (at % width) * 3 + Math.floor(at / width) * 2 + random(3);
  return { width, height, depth: 8, data: Uint8Array.from({ length: width * height }, level) };
}

export const rowsOf = (data, stride) =>
  Array.from({ length: data.length / stride }, (_, y) =>
    Buffer.from(data.subarray(y * stride, (y + 1) * stride)).toString("hex"),
  );

/** A raw PBM or PGM file of the pages. */
export const toPnm = (...pages) =>
  Buffer.concat(
    pages.flatMap(({ width, height, depth, data }) => [
      Buffer.from(depth === 1 ? `P4\n${width} ${height}\n` : `P5\n${width} ${height}\n255\n`),
      data,
    ]),
  );

export const CHART_NUMBERS = [1, 2, 3, 4, 5, 6, 7, 8];

export function readChart(number) {
  const data = readCorpus(`bilevel/ccitt${number}.pbm`).subarray(-216 * 2376);
  return { width: 1728, height: 2376, depth: 1, data };
}
