import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { encode, trainChances, transcode } from "../../dist/esm/targets/node/index.mjs";
import { payloadOf, sealed } from "../codec-support/envelopes.mjs";
import { roundTrip, statusOf } from "../codec-support/runs.mjs";
import { drawBytes, patchyBytes, ringSizes, STEADY_SOURCES } from "../codec-support/sources.mjs";
import { Status } from "../../src/core/status";
import { BYTE_SAMPLES, conformance } from "../conformance/suite.mjs";
import {
  fromBits,
  fromHex,
  proseBytes,
  randomBytes,
  seededRandom,
  toBits,
  toHex,
} from "../support/data.mjs";
import { bitwring } from "../support/engines.mjs";

const { ArithmeticDecoder, ArithmeticEncoder, conditionalEntropy, entropy } = bitwring;

const MARKOV = { symbolBits: 1, contextBits: 1, zeroChances: [49152, 16384] };

conformance("adaptive arithmetic coding", ["ArithmeticEncoder"], ["ArithmeticDecoder"], {
  samples: BYTE_SAMPLES.slice(0, 8),
  checksummed: true,
  worstCase: (length) => 3 * length + 16,
});
conformance("a Markov model", ["ArithmeticEncoder", MARKOV], ["ArithmeticDecoder", MARKOV], {
  samples: [proseBytes(60), ...BYTE_SAMPLES.slice(1, 4), new Uint8Array(40).fill(255)],
  checksummed: true,
  worstCase: (length) => 18 * length + 20,
});

const sizeOf = (bytes, settings) => encode("arithmetic", bytes, { settings }).length;

describe("arithmetic coding", () => {
  it("puts whatever starts with 110 in [5/8, 23/32) under the Markov model", () => {
    const codes = Array.from({ length: 32 }, (_, rest) => {
      const stream = transcode(new ArithmeticEncoder(MARKOV), Uint8Array.of(0b1100_0000 | rest));
      return Buffer.from(payloadOf(stream)).readUIntBE(4, 3) / 2 ** 24;
    });
    // The chance that the stream is empty takes a 65,536th off the top of everything.
    expect(codes[0]).toBeGreaterThanOrEqual(5 / 8);
    expect(codes[31]).toBeCloseTo(23 / 32, 4);
    expect(codes[31]).toBeLessThan(23 / 32);
    expect(codes).toEqual(codes.toSorted((a, b) => a - b));
  });

  it("gives any bytes back under any model, right or wrong", () => {
    const contexts = fc.record({ symbolBits: fc.constantFrom(1, 2, 4, 8), contextBits: fc.nat(9) });
    const samples = fc.option(patchyBytes, { freq: 2 });
    const decoder = new ArithmeticDecoder({ contextBits: 9 });
    fc.assert(
      fc.property(patchyBytes, contexts, samples, ringSizes, (bytes, context, sample, rings) => {
        const zeroChances = sample ? trainChances(sample, context) : undefined;
        const encoder = new ArithmeticEncoder({ ...context, zeroChances });
        decoder.reset();
        expect(toHex(roundTrip(encoder, decoder, bytes, rings).back)).toBe(toHex(bytes));
      }),
      { numRuns: 30 },
    );
  });

  it("keeps its worst case with chances that are as wrong as can be", () => {
    for (const [chance, byte] of [
      [1, 0],
      [65535, 255],
    ]) {
      const bytes = new Uint8Array(500).fill(byte);
      const encoder = new ArithmeticEncoder({ symbolBits: 1, zeroChances: [chance] });
      const { stream, back } = roundTrip(encoder, new ArithmeticDecoder(), bytes);
      expect(back).toEqual(bytes);
      expect(stream.length).toBeLessThanOrEqual(18 * 500 + 18);
    }
  });

  it("reaches the entropy of independent bytes, even far below a bit each", () => {
    for (const weights of [STEADY_SOURCES.Gaussian, [0.98, 0.02]]) {
      const bytes = drawBytes(weights, 100_000);
      const ideal = (entropy(bytes) * bytes.length) / 8;
      expect(sizeOf(bytes, { model: "static" })).toBeLessThan(1.005 * ideal + 530);
      expect(sizeOf(bytes, {})).toBeLessThan(1.01 * ideal + 60);
    }
  });

  it("reaches the entropy of a Markov source only with a context", () => {
    const random = seededRandom(3);
    let bit = 0;
    const bytes = fromBits(
      Array.from({ length: 160_000 }, () => (bit ^= random(4) === 0)).join(""),
    );
    const ideal = conditionalEntropy(toBits(bytes)) * bytes.length;
    expect(ideal / bytes.length).toBeCloseTo(0.811, 2);
    expect(sizeOf(bytes, { model: "markov" })).toBeLessThan(1.002 * ideal);
    expect(sizeOf(bytes, { symbolBits: 1, contextBits: 1 })).toBeLessThan(1.005 * ideal);
    expect(sizeOf(bytes, { symbolBits: 1, model: "static" })).toBeGreaterThan(bytes.length);
  });

  it("learns what follows each byte, and hardly expands noise", () => {
    const text = proseBytes(20_000);
    expect(sizeOf(text, { contextBits: 8 })).toBeLessThan(0.6 * sizeOf(text, {}));
    expect(sizeOf(randomBytes(20_000), {})).toBeLessThan(20_200);
  });

  it.each([
    { symbolBits: 3 },
    { contextBits: 13 },
    { zeroChances: [1] },
    { zeroChances: [0], symbolBits: 1 },
    { zeroChances: [0.5], symbolBits: 1 },
  ])("refuses %j", (options) => {
    expect(() => new ArithmeticEncoder(options)).toThrow(Object.keys(options)[0]);
  });

  it.each([
    ["DONE", "the empty stream", "080000 ffff"],
    ["BAD_HEADER", "symbols of 3 bits", "030000 ffff"],
    ["BAD_HEADER", "too wide a context", "080d00 ffff"],
    ["BAD_HEADER", "a third kind of model", "080002 ffff"],
    ["TABLES_TOO_SMALL", "a context of one bit", "080100 ffff"],
    ["TRUNCATED", "half a chance", "010001 80"],
    ["TRUNCATED", "no end", "080000 41"],
    ["BAD_LENGTH", "a byte after the end", "080000 ffff00"],
  ])("ends in %s on %s", (name, _, hex) => {
    const stream = sealed(fromHex(`b7570701 03 ${hex}`));
    expect(statusOf(new ArithmeticDecoder(), stream)).toBe(Status[name]);
  });
});
