import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { decode, encode } from "../../dist/esm/targets/node/index.mjs";
import { payloadBits, sealed } from "../codec-support/envelopes.mjs";
import { outputOf } from "../codec-support/runs.mjs";
import { checkedRun } from "../conformance/checked-run.mjs";
import { BYTE_SAMPLES, conformance } from "../conformance/suite.mjs";
import { seededRandom, toHex } from "../support/data.mjs";
import { bitwring } from "../support/engines.mjs";
import { runCli } from "../support/environment.mjs";

const { RiceEncoder, RiceDecoder } = bitwring;
const int16 = (values) => new Uint8Array(Int16Array.from(values).buffer);

function wave(length) {
  const random = seededRandom(3);
  return Array.from({ length }, (_, at) => Math.floor(9000 * Math.sin(at / 9)) + random(8));
}

const samples = [int16(wave(100)), ...BYTE_SAMPLES.slice(1, -1)];
for (const [name, options, bytesEach] of [
  ["rice", {}, 2],
  ["rice on three channels", { sample: "uint16", channels: 3, coefficients: [6.9, -7, 1.1] }, 2],
  ["golomb of order 11 on bytes", { sample: "int8", order: 11, coefficients: [0.5] }, 3],
]) {
  conformance(name, ["RiceEncoder", options], ["RiceDecoder", { channels: options.channels }], {
    samples,
    checksummed: true,
    worstCase: (length) => 20 + bytesEach * length + (length & 1),
  });
}

function expectWords(values, options, words) {
  const stream = outputOf(new RiceEncoder(options), int16(values));
  const bits = words.replaceAll(" ", "");
  expect(payloadBits(stream)).toBe(bits.padEnd(8 * Math.ceil(bits.length / 8), "1"));
  expect(outputOf(new RiceDecoder(), stream)).toEqual(int16(values));
}

describe("words", () => {
  const asTheyAre = { sample: "uint16", coefficients: [] };

  it("are Rice's at order 4", () => {
    const words = "000 001 010 011 1000 1001 1010 1011 11000";
    expectWords([0, 1, 2, 3, 4, 5, 6, 7, 8], { ...asTheyAre, order: 4 }, words);
  });

  it("are Golomb's at order 5", () => {
    expectWords([2, 6, 9, 10, 27], { ...asTheyAre, order: 5 }, "010 1001 10111 11000 11111010");
  });

  it("escape at a quotient of 16", () => {
    const words = "1111111111111110 1111111111111111 0000000000010000";
    expectWords([15, 16], { ...asTheyAre, order: 1 }, words);
  });

  it("stand for folded residuals", () => {
    expectWords([1, 0, 0, -2], { order: 2 }, "100 01 00 101");
    expectWords([1, 2, 3, 4], { order: 1, coefficients: [2, -1] }, "110 0 0 0");
  });
});

describe("the codec", () => {
  it("gives back any bytes with any settings", () => {
    const options = fc.record(
      {
        sample: fc.constantFrom("int16", "uint16", "int8", "uint8"),
        channels: fc.integer({ min: 1, max: 5 }),
        coefficients: fc.array(fc.double({ min: -7, max: 7, noNaN: true }), { maxLength: 3 }),
        order: fc.oneof(fc.integer({ min: 1, max: 20 }), fc.integer({ min: 1, max: 65535 })),
      },
      { requiredKeys: [] },
    );
    const bytes = fc.uint8Array({ maxLength: 200, size: "max" });
    const property = fc.property(bytes, options, (plain, each) => {
      const stream = outputOf(new RiceEncoder(each), plain);
      expect(toHex(outputOf(new RiceDecoder({ channels: 5 }), stream))).toBe(toHex(plain));
    });
    fc.assert(property, { numRuns: 500 });
  });

  const size = (values, options) => outputOf(new RiceEncoder(options), int16(values)).length;

  it("adapts each channel by itself", () => {
    const loud = wave(2000);
    const both = size(
      loud.flatMap((value) => [value, 5]),
      { channels: 2 },
    );
    expect(both - size(loud)).toBeLessThan(2000 / 8 + 5);
  });

  it("soon forgets a spike", () => {
    const quiet = new Array(1000).fill(0);
    expect(size(quiet.with(500, 30000)) - size(quiet)).toBeLessThan(16);
  });

  it("keeps an offset out of the residuals where the coefficients add up to one", () => {
    const coefficients = [1 / 3, 1 / 3, 1 / 3];
    expect(size(new Array(4000).fill(30000), { coefficients })).toBeLessThan(4000 / 8 + 70);
  });

  it.each([
    ["an unknown sample type", "04 01 0000 0004 0000 0000", -4],
    ["no channels", "00 00 0000 0004 0000 0000", -4],
    ["a coefficient of 8", "00 01 0000 0020 0000 0000", -4],
    ["more channels than it has room for", "00 02 0000 0004 0000 0000", -5],
    ["a value too large for a sample", "02 01 0001 0004 0000 0000 803f", -6],
    ["a word cut short", "00 01 0001 0004 0000 0000 00", -1],
    ["a whole byte of padding", "00 01 0000 0004 0000 0000 ff", -1],
  ])("names %s", (_, hex, status) => {
    expect(checkedRun(new RiceDecoder(), sealed(`b757 0a 01 0a ${hex}`)).status).toBe(status);
  });

  it("refuses bad options", () => {
    for (const coefficients of [[8], [1, 1, 1, 1], [NaN], ["1"], 1]) {
      expect(() => new RiceEncoder({ coefficients })).toThrow("at most three numbers");
    }
    expect(() => new RiceEncoder({ sample: "int32" })).toThrow("sample must be");
  });
});

describe("on the host", () => {
  const input = int16(wave(5000));

  it("fits a predictor that beats differences on a tone", () => {
    const packed = runCli("encode -c rice --fit 2 - -o -".split(" "), { input });
    expect(packed.stderr).toMatch(/coefficients 1\.98\d*,-(1|0\.99)/);
    expect(packed.stdout.length).toBeLessThan(0.6 * encode("rice", input).length);
    expect(toHex(decode(packed.stdout))).toBe(toHex(input));
  });

  it("takes an empty file, one byte, and many channels", () => {
    for (const plain of [new Uint8Array(0), Uint8Array.of(7), input]) {
      const settings = { fit: 3, channels: 200 };
      expect(toHex(decode(encode("rice", plain, { settings })))).toBe(toHex(plain));
    }
  });

  it.each([
    [{ coefficients: "1,,2" }, "must be numbers"],
    [{ coefficients: "1", fit: 1 }, "not both"],
    [{ fit: 4 }, "--fit must be"],
    [{ channels: 0 }, "channels must be"],
  ])("refuses %o", (settings, message) => {
    expect(() => encode("rice", input, { settings })).toThrow(message);
  });
});
