import fc from "fast-check";
import { expect, it } from "vitest";
import { randomBytes, seededRandom } from "../support/data.mjs";
import { bitwring, engines } from "../support/engines.mjs";

const { fitSamplePredictor, fitPixelPredictor } = bitwring;
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

it("gives one coefficient as the ratio of two sums", () => {
  const expected = (1 * 2 + 2 * 3 + 3 * 5) / (1 + 4 + 9);
  expect(fitSamplePredictor([1, 2, 3, 5])).toEqual(near([expected], 9));
});

it("finds the recurrence of interleaved tones", () => {
  const tones = Array.from({ length: 400 }, (_, at) => Math.sin((at >> 1) / 2 + (at & 1)));
  expect(fitSamplePredictor(tones, 2, 2)).toEqual(near([2 * Math.cos(1 / 2), -1], 6));
});

it("finds the left, upper left and upper weights that made an image", () => {
  const random = seededRandom(2);
  const pixels = [];
  for (let at = 0; at < 400; at++) {
    const isEdge = at < 20 || at % 20 === 0;
    pixels[at] = isEdge
      ? random(256)
      : 0.7 * pixels[at - 1] - 0.2 * pixels[at - 21] + 0.5 * pixels[at - 20];
  }
  expect(fitPixelPredictor(pixels, 20)).toEqual(near([0.7, -0.2, 0.5], 6));
});

it("leaves no change of a coefficient that lowers the squared error", () => {
  const property = fc.property(
    fc.nat(),
    fc.nat(2),
    fc.constantFrom(-0.01, 0.01),
    (seed, index, step) => {
      const x = randomBytes(60, seed);
      const error = ([a, b, c]) =>
        x.reduce(
          (sum, value, at) =>
            at < 3 ? 0 : sum + (value - a * x[at - 1] - b * x[at - 2] - c * x[at - 3]) ** 2,
          0,
        );
      const best = fitSamplePredictor(x, 3);
      expect(error(best.with(index, best[index] + step))).toBeGreaterThan(error(best));
    },
  );
  fc.assert(property);
});

it("gives usable coefficients for data that does not decide them", () => {
  expect(fitSamplePredictor([], 2)).toEqual(near([0, 0], 9));
  expect(fitSamplePredictor([1, 1000])).toEqual([7]);
  expect(fitPixelPredictor(new Uint8Array(64).fill(9), 8)).toEqual(near([1, 0, 0], 9));
  expect(fitPixelPredictor([1, 2, 3], 1)).toEqual([0, 0, 1]);
  expect(fitPixelPredictor([1, 2, 3], 3)).toEqual([1, 0, 0]);
});

it.skipIf(!engines.espruino.available)("fits on Espruino", () => {
  const script = "print(bitwring.fitSamplePredictor([1, 1, 2, 3, 5, 8, 13], 2).join())";
  expect(engines.espruino.run(script)[0].split(",").map(Number)).toEqual(near([1, 1], 6));
});
