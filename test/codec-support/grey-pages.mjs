// Synthetic grey pages.
import { bytesOf, randomBytes, seededRandom } from "../support/data.mjs";

/** A noisy slope with a flat bright box, which `shift` moves to the right. */
export function scene(width, height, shift = 0) {
  const random = seededRandom(5);
  return Uint8Array.from({ length: width * height }, (_, at) => {
    const [x, y] = [at % width, Math.floor(at / width)];
    const ground = 30 + (150 * (x + y)) / (width + height) + random(7);
    return x - shift > width / 4 && x - shift < width / 2 && y > height / 3 ? 250 : ground;
  });
}

export const joined = (...parts) => new Uint8Array(Buffer.concat(parts));

export const pgm = (width, height, pixels = scene(width, height)) =>
  joined(bytesOf(`P5\n${width} ${height}\n255\n`), Uint8Array.from(pixels));

/** Inputs for the conformance suite: whole pages of 16 by 4. */
export const GREY_SAMPLES = [
  joined(scene(16, 4), scene(16, 4, 1), scene(16, 4, 1)),
  new Uint8Array(0),
  new Uint8Array(64),
  new Uint8Array(64).fill(255),
  Uint8Array.from({ length: 256 }, (_, index) => index),
  randomBytes(1280),
  scene(16, 400),
];
