import fc from "fast-check";
import { expect, it } from "vitest";
import { SHORTER_SAMPLES } from "../codec-support/dictionary.mjs";
import { payloadOf } from "../codec-support/envelopes.mjs";
import { expectSame } from "../codec-support/expect.mjs";
import { ERRORS, outputOf, statusOf } from "../codec-support/runs.mjs";
import { anyBytes, ringSizes } from "../codec-support/sources.mjs";
import { conformance } from "../conformance/suite.mjs";
import { bytesOf, fromBits, randomBytes, toBits } from "../support/data.mjs";
import { bitwring } from "../support/engines.mjs";

const { Lz78Decoder, Lz78Encoder } = bitwring;

conformance("lz78", ["Lz78Encoder"], ["Lz78Decoder"], {
  checksummed: true,
  worstCase: (length) => Math.ceil((length * 20) / 8) + 11,
});
conformance("lz78 on bits", ["Lz78Encoder", { symbolBits: 1, maxBits: 9 }], ["Lz78Decoder"], {
  checksummed: true,
  samples: SHORTER_SAMPLES,
  worstCase: (length) => length * 10 + 11,
});

it("gives the worked example on bits", () => {
  // Seven zeros fill the last byte. They make the phrases 00, 000 and 00 again.
  const plain = fromBits("0010100100010010100110101");
  const stream = outputOf(new Lz78Encoder({ symbolBits: 1 }), plain);
  expectSame(payloadOf(stream), fromBits("011100110100110110111 0010 10000 00010"));
  expectSame(outputOf(new Lz78Decoder(), stream), plain);
});

it("gives the worked example on letters", () => {
  const plain = bytesOf("aaababbaaaaababaabaabaaabaab");
  const stream = outputOf(new Lz78Encoder(), plain);
  const tokens = "0a 1a 0b 1b 3a 2a 4a 5a 8b 6b 2b".split(" ").map(([index, letter], before) => {
    const width = Math.ceil(Math.log2(before + 1));
    return toBits([Number(index)]).slice(8 - width) + toBits(bytesOf(letter));
  });
  expectSame(payloadOf(stream), fromBits(tokens.join("")));
  expectSame(outputOf(new Lz78Decoder(), stream), plain);
});

it("gives back any bytes, with any settings, through any rings", () => {
  const options = fc.record({
    symbolBits: fc.constantFrom(1, 2, 4, 8),
    maxBits: fc.integer({ min: 9, max: 12 }),
  });
  const decoder = new Lz78Decoder();
  fc.assert(
    fc.property(options, anyBytes, ringSizes, (chosen, plain, rings) => {
      expectSame(outputOf(decoder, outputOf(new Lz78Encoder(chosen), plain, rings), rings), plain);
    }),
  );
});

it("takes no padding for data, whatever single byte it follows", () => {
  const decoder = new Lz78Decoder();
  for (const symbolBits of [1, 2, 4]) {
    const encoder = new Lz78Encoder({ symbolBits, maxBits: 9 });
    for (let byte = 0; byte < 256; byte++) {
      expectSame(outputOf(decoder, outputOf(encoder, [byte])), Uint8Array.of(byte));
    }
  }
});

it("may end at any place around a full dictionary", () => {
  const [encoder, decoder] = [new Lz78Encoder({ maxBits: 9 }), new Lz78Decoder({ maxBits: 9 })];
  for (let length = 750; length < 900; length++) {
    const plain = randomBytes(length);
    expectSame(outputOf(decoder, outputOf(encoder, plain)), plain);
  }
});

it("holds the longest phrase of a 12-bit dictionary", () => {
  const plain = new Uint8Array((4095 * 4096) / 2 + 10);
  expectSame(outputOf(new Lz78Decoder(), outputOf(new Lz78Encoder(), plain)), plain);
});

it.each([
  ["TRUNCATED", "b757080102 080c 61 b0 00000000"],
  ["BAD_SIGNATURE", "b75709"],
  ["BAD_HEADER", "b757080102 030c"],
  ["BAD_HEADER", "b757080102 080d"],
  ["TABLES_TOO_SMALL", "b757080102 080c", { maxBits: 11 }],
  ["BAD_CODE", "b757080102 010c 18 00000000"],
  ["BAD_CHECKSUM", "b757080102 080c 61 00000000"],
])("reports %s for %s", (name, hex, options) => {
  expect(statusOf(new Lz78Decoder(options), hex)).toBe(ERRORS[name]);
});

it("refuses bad options", () => {
  expect(() => new Lz78Encoder({ symbolBits: 3 })).toThrow("1, 2, 4 or 8");
  expect(() => new Lz78Decoder({ maxBits: 8 })).toThrow("maxBits");
});
