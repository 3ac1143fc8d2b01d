import { describe, expect, it } from "vitest";
import { LiftingDct } from "../../dist/esm/src/signal/transforms/lifting-dct.mjs";
import { seededRandom } from "../support/data.mjs";
import { bitwring, engines, runWithoutAllocating } from "../support/engines.mjs";

const { Dct, Fft, Hadamard, measureError, zigzagOrder } = bitwring;

// Each gives the element of its matrix as [real, imaginary].
const hadamard = (k, l, n) => [
  (-1) ** (k & l).toString(2).replaceAll("0", "").length / n ** 0.5,
  0,
];
const cosine = (k, l, n) => [
  Math.sqrt((k > 0 ? 2 : 1) / n) * Math.cos((Math.PI * k * (2 * l + 1)) / (2 * n)),
  0,
];
const fourier = (k, l, n) =>
  [Math.cos, Math.sin].map((part) => part((-2 * Math.PI * k * l) / n) / n ** 0.5);

const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];

/** A X Aᵀ, by its definition. */
function byMatrix(element, width, height, real, imaginary) {
  const terms = real.map((_, term) => {
    const sum = [0, 0];
    real.forEach((value, at) => {
      const across = element(term % width, at % width, width);
      const down = element(Math.floor(term / width), Math.floor(at / width), height);
      times(times(across, down), [value, imaginary[at]]).forEach((part, i) => (sum[i] += part));
    });
    return sum;
  });
  return [0, 1].map((part) => terms.map((term) => term[part]));
}

const random = seededRandom(5);
const noise = (count, range) => Array.from({ length: count }, () => random(2 * range) - range);
const distance = (first, second) => measureError(first.flat(), second.flat()).maxError;

describe.each([
  ["Hadamard", Hadamard, hadamard],
  ["Dct", Dct, cosine],
  ["Fft", Fft, fourier],
])("%s", (name, Transform, element) => {
  // prettier-ignore
  const shapes = [[1, 1], [2, 1], [4, 1], [8, 1], [256, 1], [1, 16], [2, 2], [8, 8], [16, 4], [2, 32]];

  it.each(shapes)("is its matrix, and inverts, at %d×%d", (width, height) => {
    const count = width * height;
    const original = [noise(count, 100), name === "Fft" ? noise(count, 100) : Array(count).fill(0)];
    const parts = structuredClone(original);
    const transform = new Transform({ width, height });
    transform.forward(...parts);
    expect(distance(parts, byMatrix(element, width, height, ...original))).toBeLessThan(1e-8);
    transform.inverse(...parts);
    expect(distance(parts, original)).toBeLessThan(1e-8);
  });

  it("states its tables, and refuses other sizes than powers of two", () => {
    const shape = { width: 8, height: 64 };
    const tables = Object.values(new Transform(shape)).filter(ArrayBuffer.isView);
    expect(Transform.tableBytes(shape)).toBe(tables.reduce((sum, t) => sum + t.byteLength, 0));
    expect(() => new Transform({ width: 12 })).toThrow(/power of two/);
    expect(() => new Transform({ width: 8, height: 0 })).toThrow(/height/);
  });

  const input = noise(32, 100);
  const expected = byMatrix(element, 8, 4, input, Array(32).fill(0))[0];
  const script = `var transform = new bitwring.${name}({ width: 8, height: 4 });
    var real = new Float64Array([${input}]), imaginary = new Float64Array(32);
    function work() {
      transform.forward(real, imaginary);
      transform.inverse(real, imaginary);
      transform.forward(real, imaginary);
      return real[11];
    }`;

  it("allocates nothing", async () => {
    expect(await runWithoutAllocating(script)).toBeCloseTo(expected[11], 8);
  });

  for (const [engineName, engine] of Object.entries(engines)) {
    it.skipIf(!engine.available)(`works on ${engineName}`, async () => {
      const lines = await engine.run(`${script} work();
        for (var i = 0; i < 32; i++) print("" + real[i]);`);
      expect(distance(lines.map(Number), expected)).toBeLessThan(1e-6);
    });
  }
});

describe("the whole-number DCT", () => {
  it.each([8, 32, 256])("of %d values is near the matrix and inverts exactly", (size) => {
    for (const dct of [new LiftingDct(size), new LiftingDct(256)]) {
      for (const range of [1000, 2 ** 34]) {
        const original = noise(size, range);
        const values = Float64Array.from(original);
        dct.forward(values, size);
        const terms = original.map((_, k) => values[dct.places[(k * dct.places.length) / size]]);
        const [exact] = byMatrix(cosine, size, 1, original, Array(size).fill(0));
        expect(distance(terms, exact)).toBeLessThan(5 + range / 1000);
        dct.inverse(values, size);
        expect(distance([...values], original)).toBe(0);
      }
    }
  });
});

describe("zigzag", () => {
  it("is JPEG's at 8×8", () => {
    const order = [...zigzagOrder(8)];
    expect(order.slice(0, 12)).toEqual([0, 1, 8, 16, 9, 2, 3, 10, 17, 24, 32, 25]);
    expect(order.slice(-6)).toEqual([61, 54, 47, 55, 62, 63]);
    expect(new Set(order).size).toBe(64);
  });

  it("covers oblong blocks", () => {
    expect([...zigzagOrder(4, 2)]).toEqual([0, 1, 4, 5, 2, 3, 6, 7]);
    expect([...zigzagOrder(1, 3)]).toEqual([0, 1, 2]);
  });
});
