import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { payloadBits, sealed } from "../codec-support/envelopes.mjs";
import { GREY_SAMPLES, joined, scene } from "../codec-support/grey-pages.mjs";
import { outputOf } from "../codec-support/runs.mjs";
import { checkedRun } from "../conformance/checked-run.mjs";
import { conformance } from "../conformance/suite.mjs";
import { randomBytes, seededRandom, toHex } from "../support/data.mjs";
import { bitwring } from "../support/engines.mjs";

const { DpcmEncoder, DpcmDecoder, Ring, NEED_INPUT } = bitwring;

for (const [name, options] of Object.entries({
  dpcm: {},
  "linear dpcm with huffman": {
    predictor: "linear",
    coefficients: [0.8, -0.5, 0.7],
    coder: "huffman",
  },
  "frame differences": { predictor: "frame", height: 4 },
  "blended frames": { predictor: "blend", height: 4 },
})) {
  conformance(
    name,
    ["DpcmEncoder", { ...options, width: 16 }],
    ["DpcmDecoder", { ...options, width: 20 }],
    {
      samples: GREY_SAMPLES,
      checksummed: true,
      worstCase: (pixels) => 25 + (pixels / 16 + 26 * pixels) / 8,
    },
  );
}

/** The Rice form as docs/codecs/grey.md specifies it, with whole pages and no care for speed. */
function decodeByTheManual(stream) {
  const header = Buffer.from(stream.subarray(5));
  const [width, height, predictor] = [header.readUIntLE(0, 3), header.readUIntLE(3, 3), header[7]];
  const [a, b, c] = [9, 11, 13].map((at) => header.readInt16LE(at));
  const bits = payloadBits(stream);
  let at = 0;
  const read = (count) => parseInt(`0${bits.slice(at, (at += count))}`, 2);
  const clamp = (value, least, most) => Math.max(least, Math.min(value, most));
  const step = (g) => Math.sign(g) * [1, 3, 7, 21].filter((edge) => Math.abs(g) >= edge).length;
  const [pixels, errors, motions] = [[], [], []];
  const bias = new Int16Array(365);
  const sums = new Array(18).fill(64);
  let level = 0;
  const runWidth = () => Math.max(0, (level >> 2) - 1);

  for (let row = 0; read(1); row++) {
    const temporal = predictor >= 2 && row >= height;
    let x = 0;
    const around = (values) => {
      const isTop = (height ? row % height : row) === 0;
      const up = (column) => (isTop ? 0 : values[(row - 1) * width + clamp(column, 0, width - 1)]);
      return [x > 0 ? values.at(-1) : up(0), up(x - 1), up(x), up(x + 1)];
    };
    const before = () => pixels[pixels.length - width * height];
    const push = (pixel, error) => {
      motions.push(Math.abs(pixel - before()));
      pixels.push(pixel);
      errors.push(error);
      x++;
    };
    const motion = () => around(motions).reduce((sum, value) => sum + value);
    while (x < width) {
      const inRun = temporal ? motion() === 0 : new Set(around(pixels)).size === 1;
      if (inRun) {
        const repeat = (count) => {
          for (; count > 0 && x < width; count--) push(temporal ? before() : around(pixels)[0], 0);
          return count === 0;
        };
        while (x < width && read(1)) if (repeat(1 << runWidth())) level = Math.min(level + 1, 59);
        if (x === width) break;
        repeat(read(runWidth()));
        level = Math.max(level - 1, 0);
      }
      const [W, NW, N, NE] = around(pixels);
      const slope = Math.abs(NE - N) + Math.abs(N - NW) + Math.abs(NW - W);
      let P = 16 * clamp(W + N - NW, Math.min(W, N), Math.max(W, N));
      if (predictor === 1) P = (a * W + b * NW + c * N) >> 6;
      if (temporal) {
        const share = Math.floor((64 * (slope ** 2 + 1)) / (slope ** 2 + motion() ** 2 + 2));
        P += ((16 * before() - P) * (predictor === 2 ? 64 : share)) >> 6;
      }
      const shape = 81 * step(NE - N) + 9 * step(N - NW) + step(NW - W);
      const sign = shape < 0 ? -1 : 1;
      P = clamp(P + sign * (bias[sign * shape] >> 5), 0, 4080);
      const [eW, eNW, eN, eNE] = around(errors);
      const activity = Math.min(255, slope + 2 * eW + 2 * eN + eNW + eNE);
      const kind = inRun ? 17 : Math.floor(Math.log2((activity + 1) ** 2));
      let k = 0;
      while (64 << k < sums[kind]) k++;
      let quotient = 0;
      while (quotient < 16 && read(1)) quotient++;
      const value = quotient === 16 ? read(8) : (quotient << k) + read(k);
      const residual = value % 2 ? -(value + 1) / 2 : value / 2;
      const rounded = (P + 8) >> 4;
      const pixel = (P > 16 * rounded ? rounded - residual : rounded + residual) & 255;
      bias[sign * shape] += sign * clamp(16 * pixel - P, -32, 32);
      sums[kind] += value - ((sums[kind] + 16) >> 5);
      push(pixel, Math.abs(residual));
    }
  }
  return Uint8Array.from(pixels);
}

const size = (pixels, options) => outputOf(new DpcmEncoder(options), pixels).length;

describe("dpcm", () => {
  it("gives back any pages, and writes what the manual says", () => {
    const options = fc.record({
      width: fc.integer({ min: 1, max: 24 }),
      height: fc.integer({ min: 1, max: 9 }),
      predictor: fc.constantFrom("median", "linear", "frame", "blend"),
      coder: fc.constantFrom("rice", "huffman"),
    });
    const changeEvery = fc.constantFrom(1, 3, 40);
    const range = fc.constantFrom(2, 12, 256);
    const property = fc.property(
      options,
      changeEvery,
      range,
      fc.nat(),
      (each, period, levels, seed) => {
        const random = seededRandom(seed);
        let level = 0;
        const pixels = Uint8Array.from({ length: 3 * each.width * each.height }, () =>
          random(period) ? level : (level = random(levels) - 1),
        );
        const stream = outputOf(new DpcmEncoder(each), pixels);
        const decoder = new DpcmDecoder({
          width: 24,
          height: 9,
          predictor: "frame",
          coder: "huffman",
        });
        expect(toHex(outputOf(decoder, stream))).toBe(toHex(pixels));
        expect([decoder.width, decoder.height]).toEqual([each.width, each.height]);
        if (each.coder === "rice") expect(toHex(decodeByTheManual(stream))).toBe(toHex(pixels));
      },
    );
    fc.assert(property, { numRuns: 300 });
  });

  it("writes as the rows come, holding none back", () => {
    const [input, output] = [new Ring(4096), new Ring(4096)];
    const pixels = scene(200, 3);
    input.write(pixels);
    expect(new DpcmEncoder({ width: 200 }).run(input, output)).toBe(NEED_INPUT);
    expect(size(pixels, { width: 200 }) - output.used).toBeLessThanOrEqual(5);
  });

  it("holds at most 8 KB for a page of 1,728 pixels, with either coder", () => {
    for (const Half of [DpcmEncoder, DpcmDecoder]) {
      expect(Half.tableBytes({ width: 1728, coder: "huffman" })).toBeLessThanOrEqual(8192);
    }
  });

  it("spends a few bits a row on a flat page, and on a frame that has not changed", () => {
    expect(size(new Uint8Array(400 * 300).fill(255), { width: 400 })).toBeLessThan(250);
    const noise = randomBytes(64 * 48);
    for (const predictor of ["frame", "blend"]) {
      const options = { width: 64, height: 48, predictor };
      expect(size(joined(noise, noise), options) - size(noise, options)).toBeLessThan(25);
    }
  });

  it("blends its way through a change of scene", () => {
    const frames = joined(randomBytes(64 * 48), scene(64, 48));
    const [frame, blend] = ["frame", "blend"].map((predictor) =>
      size(frames, { width: 64, height: 48, predictor }),
    );
    expect(blend).toBeLessThan(0.8 * frame);
  });

  it("learns with Huffman codes a distribution that Rice codes do not fit", () => {
    const evenLevels = randomBytes(20_000).map((byte) => (byte & 1) * 6);
    const options = { width: 100, predictor: "linear", coefficients: [] };
    expect(size(evenLevels, { ...options, coder: "huffman" })).toBeLessThan(
      0.95 * size(evenLevels, options),
    );
  });

  it("takes the widest row in one run", () => {
    const options = { width: 2 ** 20 };
    const stream = outputOf(new DpcmEncoder(options), new Uint8Array(2 ** 20));
    expect(outputOf(new DpcmDecoder(options), stream).length).toBe(2 ** 20);
  });
});

describe("errors", () => {
  it.each([
    ["a width of 0", "000000 000000 ff 00 00", "00", -4],
    ["a height above the limit", "010000 010010 ff 00 00", "00", -4],
    ["a maxval of 0", "010000 010000 00 00 00", "00", -4],
    ["an unknown predictor", "010000 010000 ff 04 00", "00", -4],
    ["an unknown coder", "010000 010000 ff 00 02", "00", -4],
    ["frames without a height", "010000 000000 ff 02 00", "00", -4],
    ["wider rows than it holds", "110000 000000 ff 00 00", "00", -5],
    ["frames that it does not hold", "010000 010000 ff 02 00", "00", -5],
    ["Huffman codes that it does not hold", "010000 000000 ff 00 01", "00", -5],
    ["a run past the end of the row", "090000 000000 ff 00 00", "ffa0", -7],
    ["an end inside a page", "010000 020000 ff 00 00", "c0", -7],
    ["bytes after the end", "010000 000000 ff 00 00", "0000", -7],
    ["a residual above 255", "100000 000000 ff 00 00", `bf${"ff".repeat(17)}${"fe".repeat(9)}`, -6],
    ["no end", "100000 000000 ff 00 00", "ff", -1],
  ])("names %s", (_, parameters, payload, status) => {
    const stream = sealed(`b757 0b 01 0f ${parameters} 000000000000 ${payload}`);
    expect(checkedRun(new DpcmDecoder({ width: 16 }), stream).status).toBe(status);
  });

  it("refuses input that ends inside a row or a page", () => {
    const status = (count) =>
      checkedRun(new DpcmEncoder({ width: 4, height: 2 }), new Uint8Array(count)).status;
    expect([3, 4, 8].map(status)).toEqual([-1, -1, 0]);
  });

  it("refuses bad options", () => {
    expect(() => new DpcmEncoder()).toThrow("width must be");
    expect(() => new DpcmEncoder({ width: 8, predictor: "frame" })).toThrow("needs a height");
    expect(() => new DpcmEncoder({ width: 8, coefficients: [1] })).toThrow("linear predictor");
  });
});
