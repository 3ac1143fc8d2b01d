// Test data with known statistics.
import fc from "fast-check";
import { seededRandom } from "../support/data.mjs";

export function drawBytes(weights, length, seed = 1) {
  const random = seededRandom(seed);
  let total = 0;
  const bounds = weights.map((weight) => (total += weight));
  return Uint8Array.from({ length }, () => {
    const point = (random(2 ** 30) / 2 ** 30) * total;
    let byte = 0;
    while (bounds[byte] <= point) byte++;
    return byte;
  });
}

const byByte = (weightOf) => Array.from({ length: 256 }, (_, byte) => weightOf(byte));

/** On these, a code for each block gains nothing over one for the whole file. */
export const STEADY_SOURCES = {
  uniform: byByte(() => 1),
  "nearly uniform": byByte((byte) => 1 + (byte % 3)),
  Gaussian: byByte((byte) => Math.exp(-(((byte - 128) / 30) ** 2) / 2)),
  Zipf: byByte((byte) => 1 / (1 + ((byte * 77) % 256))),
  "steep Zipf": byByte((byte) => 1 / (1 + ((byte * 77) % 256)) ** 2),
  geometric: byByte((byte) => 0.7 ** byte),
  "mostly zeros": byByte((byte) => (byte === 0 ? 5000 : 1)),
  "nearly all zeros": byByte((byte) => (byte === 0 ? 25_000 : 1)),
  "zeros and multiples of 4": byByte((byte) => (byte === 0 ? 2000 : byte % 4 === 0 ? 1 : 0)),
  "two symbols": [3, 1],
};

/** Stretches with their own few or many symbols, some nearly blank, so that codes have to change. */
export const patchyBytes = fc
  .array(fc.tuple(fc.nat(255), fc.nat(8), fc.nat(700), fc.nat()), { maxLength: 5 })
  .map((patches) =>
    Uint8Array.from(
      patches.flatMap(([base, spreadBits, length, seed]) => {
        const random = seededRandom(seed);
        const isBlank = () => seed % 3 === 0 && random(40) > 0;
        return Array.from(
          { length },
          () => base + (isBlank() ? 0 : random(1 + random(2 << spreadBits))),
        );
      }),
    ),
  );

/** Independent bits, of which one in `rarity` is a 1. */
export function sparseBytes(length, rarity, seed = 1) {
  const random = seededRandom(seed);
  const bytes = new Uint8Array(length);
  for (let bit = 0; bit < 8 * length; bit++) {
    if (random(rarity) === 0) bytes[bit >> 3] |= 128 >> (bit & 7);
  }
  return bytes;
}

/** Bytes with runs and repeats: a few short pieces, each used many times. */
export const repetitiveBytes = fc
  .tuple(
    fc.array(fc.uint8Array({ minLength: 1, maxLength: 6 }), { minLength: 1, maxLength: 6 }),
    fc.array(fc.tuple(fc.nat(), fc.constantFrom(1, 1, 1, 2, 3, 127, 130)), { maxLength: 150 }),
  )
  .map(([pieces, uses]) =>
    Uint8Array.from(
      uses.flatMap(([pick, times]) =>
        Array(times)
          .fill([...pieces[pick % pieces.length]])
          .flat(),
      ),
    ),
  );

export const anyBytes = fc.oneof(repetitiveBytes, fc.uint8Array({ maxLength: 3000, size: "max" }));

const ringSize = fc.oneof(fc.constantFrom(1, 4096), fc.integer({ min: 1, max: 300 }));
export const ringSizes = fc.record({ inputSize: ringSize, outputSize: ringSize });
