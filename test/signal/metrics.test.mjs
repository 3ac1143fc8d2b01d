import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { bitwring, engines, runWithoutAllocating } from "../support/engines.mjs";

const { bitRate, blockEntropy, compressionRatio, conditionalEntropy, entropy } = bitwring;
const { entropyOfWeights, ErrorMeter, measureError } = bitwring;

describe("entropy", () => {
  it.each([
    [[16, 8, 2, 2, 1, 1, 1, 1], 2.125, 10],
    [[25, 20, 16, 15, 13, 11], 2.5309, 4],
    [[40, 15, 15, 10, 10, 5, 4, 1], 2.4825, 4],
    [[0.7, 0.2, 0.1], 1.157, 3],
    [[5, 0, 5], 1, 10],
  ])("of the weights %j is %d", (weights, bits, digits) => {
    expect(entropyOfWeights(weights)).toBeCloseTo(bits, digits);
  });

  it("is zero for nothing, and for one symbol", () => {
    expect([entropy([]), entropy([7, 7, 7]), blockEntropy([1], 2)]).toEqual([0, 0, 0]);
    expect([conditionalEntropy([]), conditionalEntropy([1, 2], 5)]).toEqual([0, 0]);
  });

  it("tells negative and fractional symbols apart", () => {
    expect(entropy([-1, 1, 0.5, 0])).toBeCloseTo(2, 10);
  });

  it("of blocks sees a pattern, and leaves out a partial block", () => {
    expect(blockEntropy([0, 1, 0, 1, 0, 1, 1], 2)).toBe(0);
    expect(blockEntropy([0, 0, 1, 1], 2)).toBeCloseTo(0.5, 10);
    expect(blockEntropy([1, 11, 11, 1], 2)).toBeCloseTo(0.5, 10);
  });

  it("given the past falls to zero once the order covers a pattern", () => {
    const symbols = Array.from({ length: 401 }, (_, i) => (i >> 1) & 1);
    expect(conditionalEntropy(symbols, 0)).toBe(entropy(symbols));
    expect(conditionalEntropy(symbols)).toBeCloseTo(1, 10);
    expect(conditionalEntropy(symbols, 2)).toBeCloseTo(0, 10);
  });

  it("never rises by conditioning, nor passes the logarithm of the alphabet", () => {
    fc.assert(
      fc.property(fc.array(fc.nat(7), { minLength: 2 }), (symbols) => {
        expect(conditionalEntropy(symbols)).toBeLessThanOrEqual(entropy(symbols.slice(1)) + 1e-9);
        expect(entropy(symbols)).toBeLessThanOrEqual(Math.log2(new Set(symbols).size) + 1e-9);
      }),
    );
  });

  it("refuses impossible sizes", () => {
    expect(() => blockEntropy([1], 0)).toThrow(/size/);
    expect(() => conditionalEntropy([1], -1)).toThrow(/order/);
  });
});

it("measures size", () => {
  expect([bitRate(500, 1000), compressionRatio(1000, 250)]).toEqual([4, 4]);
});

describe("error", () => {
  it("follows the definitions", () => {
    const meter = measureError([10, -20, 20, 10], [11, -23, 20, 10]);
    expect([meter.count, meter.maxError, meter.mse(), meter.relativeMse()]).toEqual([
      4, 3, 2.5, 0.01,
    ]);
    expect(meter.snr()).toBeCloseTo(20, 10);
    expect(meter.psnr(50)).toBeCloseTo(30, 10);
  });

  it.each([[[]], [[0, 0]], [[3, 4]]])("is none where %j comes back", (values) => {
    const meter = measureError(values, values);
    expect([meter.mse(), meter.snr(), meter.psnr(255)]).toEqual([0, Infinity, Infinity]);
  });

  it("spans the whole 32-bit range, and is cleared by reset", () => {
    const meter = new ErrorMeter();
    meter.add(2 ** 31 - 1, -(2 ** 31));
    expect(meter.maxError).toBe(2 ** 32 - 1);
    meter.reset();
    meter.add(5, 3);
    expect([meter.count, meter.maxError, meter.mse(), meter.relativeMse()]).toEqual([
      1, 2, 4, 0.16,
    ]);
  });

  it("needs arrays of one length", () => {
    expect(() => measureError([1], [])).toThrow(/length/);
  });

  it("is summed without allocating", async () => {
    const mse = await runWithoutAllocating(`var meter = new bitwring.ErrorMeter();
      function work() { meter.add(1, 4); meter.add(2, 1); return meter.mse(); }`);
    expect(mse).toBe(5);
  });
});

for (const [name, engine] of Object.entries(engines)) {
  it.skipIf(!engine.available)(`measures on ${name}`, async () => {
    const [line] = await engine.run(`var symbols = [0, 0, 1, 1, 0, 0, 1, 1, 0];
      print([bitwring.blockEntropy(symbols, 2), bitwring.conditionalEntropy(symbols),
        bitwring.measureError([30, 40], [33, 44]).snr()].join());`);
    expect(line.split(",").map(Number)).toEqual([0.5, 1, 20].map((x) => expect.closeTo(x, 6)));
  });
}
