import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { checkedRun } from "../conformance/checked-run.mjs";
import { conformance } from "../conformance/suite.mjs";
import { fromHex, randomBytes } from "../support/data.mjs";
import { bitwring } from "../support/engines.mjs";
import { packSamples, unpackSamples, vibration } from "../support/signals.mjs";

const { measureError, TransformDecoder, TransformEncoder } = bitwring;

const encode = (options, bytes) => checkedRun(new TransformEncoder(options), bytes).bytes;
function decode(options, bytes) {
  const result = checkedRun(new TransformDecoder(options), bytes);
  expect(result.status).toBe(0);
  return result.bytes;
}
const errorOf = (original, decoded, sampleBytes) =>
  measureError(unpackSamples(original, sampleBytes), unpackSamples(decoded, sampleBytes));

function conforms(name, options, decoderOptions = options) {
  const { channels = 1, blockSize = 32, step = 8 } = options;
  const sampleBytes = options.sample === "int32" ? 4 : 2;
  const most = 2 ** (8 * sampleBytes - 1);
  const rows = (count, value) => Array.from({ length: count * channels }, (_, i) => value(i));
  const blockBytes = channels * blockSize * sampleBytes;
  const samples = [
    vibration(70, channels),
    [],
    rows(1, () => -5),
    rows(blockSize, () => 0),
    rows(blockSize + 1, (i) => (i % 5 < 2 ? most - 1 : -most)),
    vibration(1500, channels),
  ].map((values) => packSamples(values, sampleBytes));
  conformance(name, ["TransformEncoder", options], ["TransformDecoder", decoderOptions], {
    samples: [...samples, randomBytes(30 * blockBytes)],
    checksummed: true,
    worstCase: (length) => 7 * Math.ceil(length / blockBytes) * blockBytes + 20 + 20 * channels,
    expectDecoded(decoded, sample) {
      const error = errorOf(sample, decoded, sampleBytes);
      expect(Math.sqrt(error.mse())).toBeLessThanOrEqual((Math.max(...[step].flat()) - 1) / 2);
    },
  });
}

conforms("transform", {});
conforms("lossless 32-bit transform", { sample: "int32", blockSize: 8, step: 1 });
conforms(
  "transform of two channels into larger tables",
  { channels: 2, blockSize: 16, step: [5, 300] },
  { channels: 3, blockSize: 256, sample: "int32" },
);

describe("the transform coder", () => {
  const blockSizes = fc.constantFrom(8, 16, 32, 64, 128, 256);
  const extremes = fc.oneof(fc.integer(), fc.constantFrom(-(2 ** 31), 2 ** 31 - 1), fc.nat(3));
  const signals = fc.array(extremes, { maxLength: 600, size: "max" });

  it("is lossless at step 1, whatever the values", () => {
    fc.assert(
      fc.property(signals, blockSizes, (values, blockSize) => {
        const options = { sample: "int32", blockSize, step: 1 };
        const decoded = decode(options, encode(options, packSamples(values, 4)));
        expect(unpackSamples(decoded, 4)).toEqual(values);
      }),
      { numRuns: 40 },
    );
  });

  it("keeps the RMS error of whole blocks within 5/8 of a step and one count", () => {
    const steps = fc.oneof(
      fc.integer({ min: 2, max: 40 }),
      fc.integer({ min: 2, max: 2 ** 30 - 1 }),
    );
    fc.assert(
      fc.property(signals, blockSizes, steps, (values, blockSize, step) => {
        const options = { sample: "int32", blockSize, step };
        const bytes = packSamples(values.slice(values.length % blockSize), 4);
        const error = errorOf(bytes, decode(options, encode(options, bytes)), 4);
        expect(Math.sqrt(error.mse())).toBeLessThanOrEqual((5 * step) / 8 + 1);
      }),
      { numRuns: 60 },
    );
  });

  it("trades a bit a value for each doubling of the step, at a third of it in error", () => {
    const noise = packSamples(unpackSamples(randomBytes(16_000)).map((value) => value >> 3));
    const rates = [8, 16, 32].map((step) => {
      const coded = encode({ step }, noise);
      const rms = Math.sqrt(errorOf(noise, decode({}, coded)).mse());
      expect(rms / step).toBeCloseTo(0.32, 1);
      return bitwring.bitRate(coded.length, 8000);
    });
    expect([rates[0] - rates[1], rates[1] - rates[2]]).toEqual(
      [1, 1].map((x) => expect.closeTo(x, 1)),
    );
  });

  it("gains from tones, and spends next to nothing on a constant", () => {
    const tones = vibration(8000);
    const scrambled = tones.map((_, i) => tones[(i * i * 31 + i) % tones.length]);
    const size = (values) => encode({ step: 64 }, packSamples(values)).length;
    expect(size(tones)).toBeLessThan(size(scrambled) / 2);
    const constant = packSamples(Array(32_000).fill(2_000_000_011), 4);
    expect(encode({ step: 1, sample: "int32" }, constant).length).toBeLessThan(150);
  });

  it("lets lossless noise grow by under 5%", () => {
    expect(encode({ step: 1 }, randomBytes(40_000)).length).toBeLessThan(42_000);
  });

  it("refuses input that ends inside a row", () => {
    expect(checkedRun(new TransformEncoder({ channels: 2 }), new Uint8Array(6)).status).toBe(-1);
  });

  it.each([
    [{ step: 0 }, /step/],
    [{ step: [1, 2] }, /each channel/],
    [{ blockSize: 48 }, /power of two/],
    [{ sample: "int24" }, /sample must/],
    [{ channels: 256 }, /channels/],
  ])("refuses the options %j", (options, message) => {
    expect(() => new TransformEncoder(options)).toThrow(message);
  });

  it.each([
    ["truncated", "b7570d0103 021f01", -1],
    ["another codec", "b7570c", -2],
    ["a later version", "b7570d02", -3],
    ["three-byte samples", "b7570d0103 031f01", -4],
    ["blocks of 33", "b7570d0103 022001", -4],
    ["no channels", "b7570d0103 021f00", -4],
    ["a step of 2^30", "b7570d0103 021f01 ff1f000000000000 00000000", -4],
    ["longer blocks than the tables", "b7570d0103 023f01", -5],
    ["more channels than the tables", "b7570d0103 020702", -5],
    ["wider samples than the tables", "b7570d0103 041f01", -5],
    ["a number without end", "b7570d0103 021f01 ffffffff 00000000", -6],
    ["more missing rows than a block has", "b7570d0103 021f01 00b90000 00000000", -7],
    ["a wrong checksum", "b7570d0103 021f01 efe500 80ec81dd", -8],
  ])("names the fault: %s", (_, hex, status) => {
    expect(checkedRun(new TransformDecoder(), fromHex(hex)).status).toBe(status);
  });
});
