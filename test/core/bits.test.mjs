// Bit input and output are not exported, so they are tested from their source.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { BitReader } from "../../src/core/bit-reader";
import { BitWriter } from "../../src/core/bit-writer";
import { Ring } from "../../src/core/ring";
import { fromBits } from "../support/data.mjs";

/** Strings of up to 24 bits. */
const fields = fc.array(fc.string({ unit: fc.constantFrom("0", "1"), maxLength: 24, size: "max" }));
const valueOf = (field) => parseInt(`0${field}`, 2);

describe("BitWriter", () => {
  it("writes fields first bit first, through a ring of one byte, and pads with zeros", () => {
    fc.assert(
      fc.property(fields, (list) => {
        const writer = new BitWriter(3);
        const output = new Ring(1);
        const bytes = new Uint8Array(3 * list.length);
        let written = 0;
        const drain = () => {
          while (!writer.drain(output) || output.used > 0) written += output.read(bytes, written);
        };
        for (const field of list) {
          writer.put(valueOf(field), field.length);
          drain();
        }
        writer.pad();
        drain();
        expect(bytes.subarray(0, written)).toEqual(fromBits(list.join("")));
      }),
    );
  });

  it("forgets waiting bits and bytes on reset", () => {
    const writer = new BitWriter(3);
    const output = new Ring(3);
    writer.put(0x7ff, 11);
    writer.reset();
    writer.pad();
    expect([writer.drain(output), output.used]).toEqual([true, 0]);
  });
});

describe("BitReader", () => {
  it("reads fields from bytes that come one at a time, and takes none early", () => {
    fc.assert(
      fc.property(fields, (list) => {
        const bytes = fromBits(list.join(""));
        const reader = new BitReader();
        const input = new Ring(1);
        let fed = 0;
        for (const field of list) {
          while (!reader.load(input, field.length) && fed < bytes.length)
            fed += input.write(bytes, fed);
          expect(reader.peek(field.length)).toBe(valueOf(field));
          expect(reader.take(field.length)).toBe(valueOf(field));
          expect(reader.bitCount).toBeLessThan(8);
        }
      }),
    );
  });

  it("shows zeros beyond the bits that it has, and none of those that were taken", () => {
    const reader = new BitReader();
    const input = new Ring(1);
    input.write([0xff]);
    expect(reader.load(input, 9)).toBe(false);
    reader.take(5);
    expect(reader.peek(8)).toBe(0b1110_0000);
  });
});
