import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  DataError,
  trainLloydMaxQuantizer,
  trainSemiUniformQuantizer,
  trainVectorQuantizer,
  UsageError,
} from "../../dist/esm/targets/node/index.mjs";
import { seededRandom } from "../support/data.mjs";
import { bitwring, engines, runWithoutAllocating } from "../support/engines.mjs";
import { vibration } from "../support/signals.mjs";

const { DeltaModulator, measureError, NonUniformQuantizer } = bitwring;
const { SemiUniformQuantizer, UniformQuantizer, VectorQuantizer } = bitwring;

const through = (quantizer, samples) =>
  samples.map((sample) => quantizer.dequantize(quantizer.quantize(sample)));
const mseOf = (quantizer, samples) => measureError(samples, through(quantizer, samples)).mse();

/** Evenly spaced quantiles of the unit Gaussian, found by summing its density. */
function gaussian(count) {
  const samples = [];
  for (let x = -7, mass = 0; samples.length < count; x += 1e-5) {
    mass += (Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI)) * 1e-5;
    while (mass * count > samples.length + 0.5) samples.push(x);
  }
  return samples;
}

describe("scalar quantizers", () => {
  it("uniform: cells include their lower edge, and the outer ones take the rest", () => {
    const quantizer = new UniformQuantizer({ low: -10, high: 30, levels: 4 });
    const inputs = [-1e12, -10, -0.01, 0, 19.99, 20, 30, 1e12, NaN];
    expect(inputs.map((x) => quantizer.quantize(x))).toEqual([0, 0, 0, 1, 2, 3, 3, 3, 0]);
    expect([0, 1, 2, 3].map((i) => quantizer.dequantize(i))).toEqual([-5, 5, 15, 25]);
  });

  it("uniform: errs by half a cell at most", () => {
    fc.assert(
      fc.property(fc.integer(), fc.integer({ min: 1, max: 5000 }), (value, levels) => {
        const quantizer = new UniformQuantizer({ low: -(2 ** 31), high: 2 ** 31, levels });
        expect(Math.sqrt(mseOf(quantizer, [value]))).toBeLessThan(2 ** 31 / levels + 1e-3);
      }),
    );
  });

  it("non-uniform: the search agrees with counting thresholds", () => {
    fc.assert(
      fc.property(fc.array(fc.nat(30)), fc.nat(31), (thresholds, value) => {
        thresholds.sort((a, b) => a - b);
        const quantizer = new NonUniformQuantizer({ thresholds, values: [-1, ...thresholds] });
        expect(quantizer.quantize(value)).toBe(thresholds.filter((at) => at <= value).length);
      }),
    );
  });

  it("semi-uniform: cells stand for their means, and empty ones for their middles", () => {
    const table = trainSemiUniformQuantizer([0, 1, 2, 28, 30], { levels: 3 });
    expect(table).toEqual({ low: 0, high: 30, values: [1, 15, 29] });
    expect(through(new SemiUniformQuantizer(table), [9, 10, 99])).toEqual([1, 15, 29]);
    const constant = trainSemiUniformQuantizer([4, 4], { levels: 2 });
    expect(through(new SemiUniformQuantizer(constant), [4])).toEqual([4]);
  });

  it.each([
    [() => new UniformQuantizer({ low: 1, high: 1, levels: 2 }), /above low/],
    [() => new UniformQuantizer({ low: 0, high: Infinity, levels: 2 }), /finite/],
    [() => new UniformQuantizer({ low: 0, high: 1, levels: 0 }), /levels/],
    [() => new SemiUniformQuantizer({ low: 0, high: 1, values: [] }), /values/],
    [() => new NonUniformQuantizer({ thresholds: [1], values: [0] }), /one fewer/],
    [() => new NonUniformQuantizer({ thresholds: [2, 1], values: [0, 1, 2] }), /ascend/],
    [() => new VectorQuantizer({ dimension: 2, codebook: [1, 2, 3] }), /whole vectors/],
    [() => new DeltaModulator({ step: 4, maxStep: 2 }), /maxStep/],
  ])("refuses bad options (%#)", (construct, message) => {
    expect(construct).toThrow(message);
  });
});

describe("Lloyd–Max design", () => {
  const samples = gaussian(100_000);

  it("finds Max's quantizers for the unit Gaussian", () => {
    const four = trainLloydMaxQuantizer(samples, { levels: 4 });
    expect(four.values).toEqual([-1.51, -0.4528, 0.4528, 1.51].map((x) => expect.closeTo(x, 3)));
    expect(mseOf(new NonUniformQuantizer(four), samples)).toBeCloseTo(0.1175, 4);
    const eight = trainLloydMaxQuantizer(samples, { levels: 8 });
    expect(mseOf(new NonUniformQuantizer(eight), samples)).toBeCloseTo(0.0345, 4);
  });

  it("wastes no level on the gap before an outlier", () => {
    const { values } = trainLloydMaxQuantizer([0, 0, 1, 1, 2, 2, 1e9], { levels: 4 });
    expect(values).toEqual([0, 1, 2, 1e9]);
  });

  it("leaves no cell empty, and each value at its cell's mean", () => {
    const lumpy = fc.array(fc.oneof(fc.nat(5), fc.nat(1000)), { minLength: 1, size: "medium" });
    fc.assert(
      fc.property(lumpy, fc.integer({ min: 1, max: 20 }), (data, levels) => {
        const table = trainLloydMaxQuantizer(data, { levels });
        const quantizer = new NonUniformQuantizer(table);
        expect(quantizer.levels).toBe(Math.min(levels, new Set(data).size));
        table.values.forEach((value, index) => {
          const cell = data.filter((sample) => quantizer.quantize(sample) === index);
          expect(value).toBeCloseTo(cell.reduce((a, b) => a + b) / cell.length, 6);
        });
      }),
    );
  });

  it("rounds a table so that whole numbers still find their nearest value", () => {
    const table = trainLloydMaxQuantizer([0, 0, 1, 9, 9, 10], { levels: 2, integer: true });
    expect(table).toEqual({ thresholds: [5], values: [0, 9] });
  });
});

describe("vector quantization", () => {
  it("finds the nearest entry, and copies it out", () => {
    const quantizer = new VectorQuantizer({ dimension: 2, codebook: [0, 0, 10, 0, 6, 8] });
    const points = [1, 1, 9, 2, 4, 6, 5, 0];
    expect([0, 2, 4, 6].map((at) => quantizer.quantize(points, at))).toEqual([0, 1, 2, 0]);
    quantizer.dequantize(2, points, 1);
    expect(points.slice(0, 4)).toEqual([1, 6, 8, 2]);
  });

  it("training finds the centres of clusters", () => {
    const random = seededRandom(3);
    const centres = ["0,0", "0,500", "300,300", "900,0", "900,700"];
    const samples = Array.from({ length: 5000 }, (_, i) =>
      centres[i % 5].split(",").map((x) => Number(x) + random(11) - 5),
    ).flat();
    const { codebook } = trainVectorQuantizer(samples, { dimension: 2, levels: 5, integer: true });
    expect(
      codebook
        .join()
        .match(/[^,]+,[^,]+/g)
        .sort(),
    ).toEqual(centres);
  });

  it("beats the best scalar quantizer of the same rate on a correlated signal", () => {
    const samples = vibration(4000);
    const quantizer = new VectorQuantizer(
      trainVectorQuantizer(samples, { dimension: 2, levels: 16 }),
    );
    const decoded = [];
    for (let at = 0; at < samples.length; at += 2) {
      quantizer.dequantize(quantizer.quantize(samples, at), decoded, at);
    }
    const scalar = new NonUniformQuantizer(trainLloydMaxQuantizer(samples, { levels: 4 }));
    expect(measureError(samples, decoded).mse()).toBeLessThan(mseOf(scalar, samples) / 4);
  });

  it("stops at the number of distinct vectors", () => {
    const { codebook } = trainVectorQuantizer([1, 2, 1, 2, 3, 4], { dimension: 2, levels: 8 });
    expect(codebook).toHaveLength(4);
    expect(() => trainVectorQuantizer([1], { dimension: 2, levels: 1 })).toThrow(/whole vectors/);
  });
});

it.each([trainLloydMaxQuantizer, trainSemiUniformQuantizer, trainVectorQuantizer])(
  "training refuses what it cannot learn from (%#)",
  (train) => {
    expect(() => train([], { levels: 2, dimension: 1 })).toThrow(DataError);
    expect(() => train([1, NaN], { levels: 2, dimension: 1 })).toThrow(/sample 1/);
    expect(() => train([1], { levels: 0, dimension: 1 })).toThrow(UsageError);
  },
);

describe("delta modulation", () => {
  function transmit(options, samples) {
    const [sender, receiver] = [new DeltaModulator(options), new DeltaModulator(options)];
    return samples.map((sample) => receiver.demodulate(sender.modulate(sample)));
  }

  it("climbs by its step, then hunts", () => {
    expect(transmit({ step: 2, start: 1 }, Array(6).fill(6))).toEqual([3, 5, 7, 5, 7, 5]);
  });

  it("follows a slope that overloads a fixed step, if it may adapt", () => {
    const ramp = Array.from({ length: 200 }, (_, i) => 10 * i);
    expect(measureError(ramp, transmit({ step: 1 }, ramp)).maxError).toBeGreaterThan(1000);
    expect(measureError(ramp, transmit({ step: 1, maxStep: 32 }, ramp)).maxError).toBeLessThan(50);
  });
});

describe("on a device", () => {
  const script = `
    var scalars = [
      new bitwring.UniformQuantizer({ low: 0, high: 40, levels: 4 }),
      new bitwring.SemiUniformQuantizer({ low: 0, high: 40, values: new Int16Array([3, 33]) }),
      new bitwring.NonUniformQuantizer({ thresholds: [5, 30], values: [1, 7, 35] })];
    var vectors = new bitwring.VectorQuantizer({ dimension: 2, codebook: [0, 0, 8, 9] });
    var modulator = new bitwring.DeltaModulator({ step: 2, maxStep: 9 });
    var pair = new Int16Array([6, 6]);
    function work() {
      var digits = 0, i;
      for (i = 0; i < 3; i++) digits = digits * 100 + scalars[i].dequantize(scalars[i].quantize(21));
      vectors.dequantize(vectors.quantize(pair), pair);
      for (i = 0; i < 3; i++) modulator.modulate(50);
      return (digits * 10 + pair[1]) * 100 + modulator.estimate;
    }`;
  const expected = 25_33_07_9_10;

  it("allocates nothing", async () => {
    expect(await runWithoutAllocating(script)).toBe(expected);
  });

  for (const [name, engine] of Object.entries(engines)) {
    it.skipIf(!engine.available)(`works on ${name}`, async () => {
      expect(await engine.run(`${script}print("" + work());`)).toEqual([`${expected}`]);
    });
  }
});
