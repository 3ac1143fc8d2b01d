// Seeded signals and pictures for the lossy coders.
import { deflateRawSync } from "node:zlib";
import { seededRandom } from "./data.mjs";

/** Two tones and a little noise, as rows of `channels` samples. */
export function vibration(rows, channels = 1, amplitude = 3000) {
  const random = seededRandom(rows);
  return Array.from({ length: rows * channels }, (_, index) => {
    const time = Math.floor(index / channels) + 7 * (index % channels);
    return Math.round(amplitude * (Math.sin(time / 9) + Math.sin(time / 2.3) / 4)) + random(9) - 4;
  });
}

export function packSamples(values, sampleBytes = 2) {
  const bytes = Buffer.alloc(values.length * sampleBytes);
  values.forEach((value, i) => bytes.writeIntLE(value, i * sampleBytes, sampleBytes));
  return new Uint8Array(bytes);
}

export function unpackSamples(bytes, sampleBytes = 2) {
  const buffer = Buffer.from(bytes);
  return Array.from({ length: bytes.length / sampleBytes }, (_, i) =>
    buffer.readIntLE(i * sampleBytes, sampleBytes),
  );
}

/** A gradient with a bright disc and some grain, a byte a pixel. */
export function scene(width, height) {
  const random = seededRandom(width);
  return Uint8Array.from({ length: width * height }, (_, index) => {
    const [x, y] = [(index % width) / width, Math.floor(index / width) / height];
    return (Math.hypot(x - 0.4, y - 0.5) < 0.25 ? 230 : 20 + 90 * (x + y)) + random(12);
  });
}

export const pgmFile = (width, height, pixels) =>
  new Uint8Array(Buffer.concat([Buffer.from(`P5\n${width} ${height}\n255\n`), pixels]));

/** A transform-coded table of one part with this description, and a wrong checksum. */
export function tableFile(json, signal = []) {
  const field = (bytes) => [...packSamples([bytes.length], 4), ...bytes];
  const fields = [deflateRawSync(json), signal, []].flatMap(field);
  return Uint8Array.from([0xb7, 0x57, 13, 1, 0, ...fields, 0, 0, 0, 0]);
}
