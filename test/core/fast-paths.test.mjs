// Rings of one byte keep a decoder out of its hot loops, so they give a second opinion on those.
import fc from "fast-check";
import { expect, it } from "vitest";
import { expectSame } from "../codec-support/expect.mjs";
import { outputOf } from "../codec-support/runs.mjs";
import { patchyBytes, repetitiveBytes, ringSizes } from "../codec-support/sources.mjs";
import { checkedRun } from "../conformance/checked-run.mjs";
import { bitwring } from "../support/engines.mjs";

const between = (min, max) => fc.integer({ min, max });

const longRuns = fc
  .array(fc.tuple(fc.constantFrom(0, 0, 255, 0x55, 7), fc.oneof(fc.nat(40), fc.nat(3000))))
  .map((runs) => Uint8Array.from(runs.flatMap(([byte, length]) => Array(length).fill(byte))));

const OPTIONS = {
  Huffman: { blockSize: between(16, 9000), lookupBits: between(4, 12) },
  Golomb: { differential: fc.boolean(), likelier: fc.nat(1), lookupBits: between(6, 12) },
  Rice: {
    sample: fc.constantFrom("int16", "uint16", "int8", "uint8"),
    channels: between(1, 3),
    coefficients: fc.constantFrom([1], [], [2, -1], [0.5, 0.75, -0.25]),
  },
  Lzw: { variant: fc.constantFrom("z", "tiff", "gif"), maxBits: between(9, 12) },
};

it.each(Object.keys(OPTIONS))("%s decodes alike in and out of its hot loop", (stem) => {
  const inputs = fc.oneof(patchyBytes, repetitiveBytes, longRuns);
  const agree = (plain, options, rings, flip) => {
    const stream = outputOf(new bitwring[`${stem}Encoder`](options), plain);
    const decoder = new bitwring[`${stem}Decoder`](options);
    const uneven = { ...rings, drain: () => 1 + (rings.outputSize >> 1) };
    expectSame(outputOf(decoder, stream, uneven), plain);

    stream[flip % stream.length] ^= 1 << (flip % 8);
    const [fast, slow] = [{}, { inputSize: 1, outputSize: 1 }].map((sizes) => {
      decoder.reset();
      return checkedRun(decoder, stream, { ...sizes, maxOutput: 50_000 });
    });
    if (slow.status > 0) return;
    expect(fast.status).toBe(slow.status);
    expectSame(fast.bytes, slow.bytes);
  };
  const property = fc.property(inputs, fc.record(OPTIONS[stem]), ringSizes, fc.nat(), agree);
  fc.assert(property, { numRuns: 100 });
});
