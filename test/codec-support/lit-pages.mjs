// Pages of text as a camera sees them, and how well a threshold finds their ink.
import { seededRandom } from "../support/data.mjs";

/** Letters as strokes through points of a grid 4 wide and 9 high, with the base line at 6. */
// prettier-ignore
const LETTERS = [
  "022232334636160514333", "000636453322120", "3212030516363", "30363212030516 36", "0434332212030516 36",
  "0006 0312223336", "1216 1010", "1016", "0206 02122226 223236", "0206 0312223336", "120305162635332212",
  "0208 0222333526 2606", "0206 03122232", "3212033526 2606", "101526 0222", "0205162635 3236", "021632", "0236 0632",
].map((letter) => letter.split(" ").map((stroke) => stroke.match(/\d\d/g).map((point) => [...point].map(Number))));

/** A byte a pixel, 1 for ink. `unit` is the grid's step: 3.5 gives ten-point type at 200 dpi. */
export function textMask(width, height, unit, seed = 1) {
  const random = seededRandom(seed);
  const mask = new Uint8Array(width * height);
  const pen = Math.max(2, Math.round(0.8 * unit));
  const drawLine = (left, top, [x0, y0], [x1, y1]) => {
    for (let t = 0; t <= 1; t += 1 / (8 * unit)) {
      const x = Math.round(left + unit * (x0 + t * (x1 - x0)));
      const y = Math.round(top + unit * (y0 + t * (y1 - y0)));
      for (let row = y; row < y + pen; row++) mask.fill(1, row * width + x, row * width + x + pen);
    }
  };
  for (let top = 4 * unit; top < height - 10 * unit; top += 11 * unit) {
    for (let left = width / 16; left < (15 * width) / 16 - 5 * unit; left += 5.5 * unit) {
      if (random(6) === 0) continue;
      for (const stroke of LETTERS[random(LETTERS.length)]) {
        stroke.slice(1).forEach((point, index) => drawLine(left, top, stroke[index], point));
      }
    }
  }
  return mask;
}

/** The share of full light at a place, whose coordinates run from 0 to 1. */
export const LIGHTS = {
  even: () => 1,
  across: (x) => 1 - 0.7 * x,
  down: (x, y) => 0.3 + 0.7 * y,
  diagonal: (x, y) => 1 - 0.375 * (x + y),
  lamp: (x, y) => 0.3 + 0.7 * Math.exp(-5 * ((x - 0.3) ** 2 + (y - 0.4) ** 2)),
  shadow: (x, y) => 0.75 - 0.25 * Math.tanh(60 * (x + y / 2 - 0.8)),
};

/** Weights of 1, 2 and 1 across and then down: a lens's blur of 0.7 pixels. */
function blurred(cover, width) {
  const along = (levels, step) =>
    levels.map(
      (level, at) => ((levels[at - step] ?? level) + 2 * level + (levels[at + step] ?? level)) / 4,
    );
  return along(along(cover, 1), width);
}

/** A grey page. `ink` is its share of the paper's level, and `noise` a standard deviation. */
export function photograph(mask, width, { light, ink = 0.2, noise = 4, blurs = 1 }) {
  const height = mask.length / width;
  const random = seededRandom(5);
  let cover = Float32Array.from(mask);
  for (let count = 0; count < blurs; count++) cover = blurred(cover, width);
  const data = new Uint8ClampedArray(mask.length);
  for (let index = 0; index < data.length; index++) {
    const paper = 240 * light((index % width) / width, index / width / height);
    const grain = (random(1001) + random(1001) + random(1001) - 1500) / 500;
    data[index] = paper * (1 - cover[index] * (1 - ink)) + noise * grain;
  }
  return { width, height, depth: 8, data: new Uint8Array(data.buffer) };
}

/** A byte for each pixel of packed rows. */
export function unpackBits(packed, width) {
  const stride = Math.ceil(width / 8);
  return new Uint8Array((packed.length / stride) * width).map((_, index) => {
    const x = index % width;
    return (packed[Math.floor(index / width) * stride + (x >> 3)] >> (~x & 7)) & 1;
  });
}

/** The harmonic mean of precision and recall on the ink. */
export function fMeasure(found, mask) {
  let both = 0;
  let total = 0;
  for (let index = 0; index < mask.length; index++) {
    both += found[index] & mask[index];
    total += found[index] + mask[index];
  }
  return (2 * both) / total;
}

export const fixedThreshold = ({ data }, level) => data.map((grey) => grey < level);
