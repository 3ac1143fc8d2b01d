import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { decode, encode } from "../../dist/esm/targets/node/index.mjs";
import { payloadBits, sealed } from "../codec-support/envelopes.mjs";
import { outputOf } from "../codec-support/runs.mjs";
import { sparseBytes } from "../codec-support/sources.mjs";
import { checkedRun } from "../conformance/checked-run.mjs";
import { BYTE_SAMPLES, conformance } from "../conformance/suite.mjs";
import { fromBits, fromHex, proseBytes, randomBytes, toBits, toHex } from "../support/data.mjs";
import { bitwring, engines, runWithoutAllocating } from "../support/engines.mjs";
import { runCli } from "../support/environment.mjs";

const { GolombEncoder, GolombDecoder, golombOrder, riceOrder } = bitwring;
const yardstick = readFileSync(new URL("../bench/peers/golomb.js", import.meta.url), "utf8");
const [decodeFixed, decodeAdaptive] = new Function(
  `${yardstick};return [decodeBitByBit, decodeAdaptiveBitByBit]`,
)();

const bound = (bitsEach) => (length) => 13 + length * bitsEach;
const samples = [
  sparseBytes(200, 12),
  ...BYTE_SAMPLES.slice(1, 4),
  new Uint8Array(100),
  new Uint8Array(100).fill(255),
  BYTE_SAMPLES[6],
  sparseBytes(9000, 300),
  randomBytes(2000),
];

for (const [name, options, bitsEach, lookupBits] of [
  ["adaptive golomb", {}, 1.5, 0],
  ["adaptive diff-golomb", { differential: true }, 1.5, 0],
  ["golomb of order 5", { order: 5 }, 4, 6],
  ["diff-golomb of order 1 on ones", { order: 1, likelier: 1, differential: true }, 1, 6],
]) {
  conformance(
    name,
    ["GolombEncoder", options],
    ["GolombDecoder", { differential: options.differential, lookupBits }],
    { samples, checksummed: true, worstCase: bound(bitsEach) },
  );
}

/** The code of a string of bits, without the stop bit and the padding. Checks the way back too. */
function codeOf(bits, options) {
  const encoder = new GolombEncoder({ ...options, bitLength: bits.length });
  const stream = outputOf(encoder, fromBits(bits));
  const decoder = new GolombDecoder(options);
  const decoded = toBits(outputOf(decoder, stream));
  expect(decoded).toBe(bits + "0".repeat(decoder.spareBits));
  return payloadBits(stream).replace(/10*$/, "");
}

const zeros = (count) => "0".repeat(count);

describe("worked examples", () => {
  it("codes runs of 6 and 9 at order 5", () => {
    expect(codeOf(`${zeros(6)}1${zeros(9)}1`, { order: 5 })).toBe("0" + "100110111" + "1");
  });

  it("codes runs with the likelier-bit and tail flags, at the order of the rule", () => {
    const order = riceOrder(24 / 27);
    expect(order).toBe(4);
    expect(codeOf(`${zeros(9)}1${zeros(15)}11`, { order })).toBe("0110011110110001");
  });

  it("clears the tail flag where the last run has no tail", () => {
    expect(codeOf(`${zeros(9)}1${zeros(15)}`, { order: 4 })).toBe("0" + "11001" + "111011" + "0");
    expect(codeOf(zeros(4), { order: 4 })).toBe("0" + "1000" + "0");
  });

  it("codes runs of ones", () => {
    expect(codeOf("1111111110", { order: 4, likelier: 1 })).toBe("1" + "11001" + "1");
  });

  it("codes the differences of long runs of both bits", () => {
    const plain = "0000001111111100000011111100001";
    const differences = "0000001000000010000010000010001";
    expect(codeOf(plain, { order: 4, differential: true })).toBe(codeOf(differences, { order: 4 }));
  });

  it("chooses orders by both rules", () => {
    expect([0, 1 / 2, 0.6, 127 / 128, 1].map(golombOrder)).toEqual([1, 1, 2, 89, 8192]);
    expect([0, 1 / 2, 0.8, 127 / 128, 1].map(riceOrder)).toEqual([1, 1, 2, 64, 8192]);
    expect(() => golombOrder(NaN)).toThrow("from 0 to 1");
  });

  it.skipIf(!engines.espruino.available)("chooses the same orders on Espruino", () => {
    const script = "print([bitwring.golombOrder(127/128), bitwring.riceOrder(24/27)].join())";
    expect(engines.espruino.run(script)).toEqual(["89,4"]);
  });
});

describe("properties", () => {
  const runs = fc
    .array(fc.oneof(fc.nat(3), fc.nat(40), fc.nat(3000)), { maxLength: 150, size: "max" })
    .map((lengths) => lengths.map((length, index) => `${index & 1}`.repeat(length)).join(""));
  const order = fc.oneof(fc.integer({ min: 1, max: 40 }), fc.integer({ min: 1, max: 8192 }));
  const settings = { likelier: fc.nat(1), differential: fc.boolean(), lookupBits: fc.nat(12) };

  it("gives back any number of bits, at any order", () => {
    const options = fc.record({
      ...settings,
      order: fc.option(order, { nil: undefined, freq: 3 }),
    });
    fc.assert(fc.property(runs, options, (bits, each) => void codeOf(bits, each)));
  });

  it("decodes by table what a bit-by-bit decoder does, whatever the rings", () => {
    const ring = fc.integer({ min: 1, max: 1500 });
    const rings = fc.record({ inputSize: ring, outputSize: ring });
    const rarity = fc.constantFrom(1, 2, 3, 9, 50, 700);
    const options = fc.record({
      ...settings,
      order: fc.option(order, { nil: undefined, freq: 2 }),
    });
    const property = fc.property(rarity, fc.nat(), options, rings, (oneIn, seed, each, sizes) => {
      const plain = sparseBytes(1500, oneIn, seed);
      const stream = outputOf(new GolombEncoder(each), plain);
      const target = new Uint8Array(plain.length + 1);
      const decodeBitByBit = each.order ? decodeFixed : decodeAdaptive;
      expect(decodeBitByBit(stream, target)).toBe(8 * plain.length);
      expect(toHex(target.subarray(0, -1))).toBe(toHex(plain));
      const uneven = { ...sizes, drain: () => 1 + (sizes.outputSize >> 1) };
      expect(toHex(outputOf(new GolombDecoder(each), stream, uneven))).toBe(toHex(plain));
    });
    fc.assert(property, { numRuns: 200 });
  });

  it("adapts to within 5% of the entropy, whichever bit is rare", () => {
    const plain = sparseBytes(40_000, 50);
    const entropy = bitwring.entropy([...toBits(plain)].map(Number)) * plain.length;
    for (const bytes of [plain, plain.map((byte) => ~byte)]) {
      expect(outputOf(new GolombEncoder(), bytes).length).toBeLessThan(1.05 * entropy);
    }
  });

  it("stays within its worst case on input that keeps the order changing", () => {
    const plain = fromBits(zeros(7) + "01".repeat(4000));
    const { length } = outputOf(new GolombEncoder(), plain);
    expect(length).toBeGreaterThan(1.49 * plain.length);
    expect(length).toBeLessThanOrEqual(bound(1.5)(plain.length));
  });

  it("rebuilds its table when the next stream has another order", () => {
    const decoder = new GolombDecoder();
    const plain = sparseBytes(3000, 9);
    for (const order of [5, 6, undefined, 5]) {
      decoder.reset();
      expect(outputOf(decoder, outputOf(new GolombEncoder({ order }), plain))).toEqual(plain);
    }
  });
});

// The conformance suite's rings are too small for the table and for the native copy of long runs.
describe("with roomy rings", () => {
  const plain = Uint8Array.of(
    ...sparseBytes(150, 9),
    ...new Uint8Array(200),
    ...new Uint8Array(40).fill(255),
    ...sparseBytes(100, 60),
  );
  const variants = [{ order: 6 }, { order: 3, likelier: 1 }, { order: 13, differential: true }, {}];
  const script = `${readFileSync(new URL("../conformance/driver.js", import.meta.url), "utf8")}
    var streams = [${variants.map((each) => `new Uint8Array([${outputOf(new GolombEncoder(each), plain)}])`)}];
    var decoders = ${JSON.stringify(variants)}.map(function (each) {
      return new bitwring.GolombDecoder({ differential: each.differential, lookupBits: 7 });
    });
    var input = new bitwring.Ring(999), output = new bitwring.Ring(999), sink = new Uint8Array(999);
    function decodeOne(i) { return drive(decoders[i], input, output, streams[i], sink, 999); }`;

  for (const [name, engine] of Object.entries(engines)) {
    it.skipIf(!engine.available)(`decodes on ${name}`, async () => {
      const lines = await engine.run(`${script}
        for (var n = 0; n < streams.length; n++) print(hex(sink, decodeOne(n)));`);
      expect(lines).toEqual(variants.map(() => toHex(plain)));
    });
  }

  it("allocates nothing", async () => {
    const work =
      "function work() { return decodeOne(0) + decodeOne(1) + decodeOne(2) + decodeOne(3); }";
    expect(await runWithoutAllocating(`${script}\n${work}`)).toBe(4 * plain.length);
  });
});

describe("errors", () => {
  it.each([
    ["the differential form", sealed("b757 06 01 02 0000 60"), -2],
    ["a later version", sealed("b757 05 02 02 0000 60"), -3],
    ["an order above 8,192", sealed("b757 05 01 02 0120 60"), -4],
    ["no payload", sealed("b757 05 01 02 0400"), -1],
    ["no stop bit", sealed("b757 05 01 02 0400 6000"), -1],
    ["a word cut short", sealed("b757 05 01 02 0400 18"), -1],
    ["a wrong checksum", fromHex("b757 05 01 02 0400 60 00000000"), -8],
  ])("names %s", (_, stream, status) => {
    expect(checkedRun(new GolombDecoder(), stream).status).toBe(status);
  });

  it("refuses input that is not of the stated length", () => {
    const status = (hex) => checkedRun(new GolombEncoder({ bitLength: 9 }), fromHex(hex)).status;
    expect(["00", "0000", "000000"].map(status)).toEqual([-1, 0, -7]);
  });

  it("refuses bad options", () => {
    expect(() => new GolombEncoder({ order: 0 })).toThrow("order must be");
    expect(() => new GolombEncoder({ likelier: 2 })).toThrow("likelier must be");
    expect(() => new GolombDecoder({ lookupBits: 13 })).toThrow("lookupBits must be");
  });
});

describe("on the host", () => {
  it.each(["golomb", "diff-golomb"])("%s takes any file, with any way to an order", (codec) => {
    for (const settings of [{}, { order: 7 }, { rule: "optimal" }, { rule: "power-of-two" }]) {
      for (const plain of [
        new Uint8Array(0),
        proseBytes(70_000),
        new Uint8Array(70_000).fill(255),
      ]) {
        expect(toHex(decode(encode(codec, plain, { settings })))).toBe(toHex(plain));
      }
    }
  });

  it("measures the order and the likelier bit from the command line", () => {
    const input = new Uint8Array(1600).map((_, index) => (index % 16 ? 255 : 254));
    const packed = runCli("encode -c golomb --rule optimal - -o -".split(" "), { input });
    expect(packed.stderr).toContain("order 89");
    expect(payloadBits(packed.stdout)[0]).toBe("1");
    const { status, stdout } = runCli(["decode", "-", "-o", "-"], { input: packed.stdout });
    expect([status, toHex(stdout)]).toEqual([0, toHex(input)]);
  });

  it("refuses an order with a rule, and output past the limit", () => {
    const plain = new Uint8Array(200_000);
    const settings = { order: 3, rule: "optimal" };
    expect(() => encode("golomb", plain, { settings })).toThrow("not both");
    expect(() => decode(encode("golomb", plain), { maxOutput: 1000 })).toThrow("limit of 1000");
  });
});
