// The binary arithmetic coder is not exported, so it is tested from its source.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Ring } from "../../src/core/ring";
import { BinaryDecoder } from "../../src/entropy/arithmetic/binary-decoder";
import { BinaryEncoder } from "../../src/entropy/arithmetic/binary-encoder";
import { seededRandom, toHex } from "../support/data.mjs";
import { sum } from "./reference.mjs";

const probability = fc.oneof(fc.nat(65535), fc.constantFrom(0, 1, 32768, 65534, 65535));
const messages = fc.array(fc.tuple(fc.nat(1), probability), { maxLength: 200, size: "max" });

/** Encodes `[bit, zeroProbability]` pairs, through a ring with just the room that the coder asks for. */
function encode(message, encoder = new BinaryEncoder()) {
  const output = new Ring(3);
  const bytes = [];
  const drain = () => {
    if (output.used > 3) throw new Error("more bytes than the coder asks room for");
    const piece = new Uint8Array(output.used);
    output.read(piece);
    bytes.push(...piece);
  };
  for (const [bit, zeroProbability] of message) {
    encoder.encode(output, bit, zeroProbability);
    if (output.used > 0) drain();
  }
  encoder.flush(output);
  drain();
  return bytes;
}

/** Feeds a byte whenever the decoder asks. Returns the bits and how many bytes they took. */
function decode(bytes, message) {
  const decoder = new BinaryDecoder();
  const input = new Ring(1);
  const bits = [];
  let taken = 0;
  while (bits.length < message.length) {
    const bit = decoder.decode(input, message[bits.length][1]);
    if (bit >= 0) bits.push(bit);
    else if (taken < bytes.length) taken += input.write(bytes, taken);
    else break;
  }
  return { bits, taken };
}

/** The same interval in unbounded integers: no byte ever leaves it. */
function exactInterval(message) {
  let [low, high, places] = [0n, 0xffffffn, 3];
  for (const [bit, zeroProbability] of message) {
    const lastZero = low + (((high - low) * BigInt(zeroProbability)) >> 16n);
    [low, high] = bit ? [lastZero + 1n, high] : [low, lastZero];
    for (; low >> 16n === high >> 16n; places++) [low, high] = [low << 8n, (high << 8n) | 255n];
  }
  return { low, high, places };
}

const bitsOf = (message) => message.map(([bit]) => bit);

describe("the binary arithmetic coder", () => {
  it("gives any bits back under any probabilities, from exactly the bytes it wrote", () => {
    const encoder = new BinaryEncoder();
    fc.assert(
      fc.property(messages, fc.nat(255), (message, following) => {
        const bytes = encode(message, encoder);
        const expected = { bits: bitsOf(message), taken: bytes.length };
        expect(decode([...bytes, following], message)).toEqual(expected);
      }),
    );
  });

  it("writes a number in the exact interval, whatever follows it", () => {
    fc.assert(
      fc.property(messages, (message) => {
        const { low, high, places } = exactInterval(message);
        const code = (filler) => BigInt(`0x${toHex(encode(message)).padEnd(2 * places, filler)}`);
        expect([code("0") >= low, code("f") <= high]).toEqual([true, true]);
      }),
    );
  });

  it("gives no wrong bit from a cut stream", () => {
    fc.assert(
      fc.property(messages, fc.nat(), (message, cut) => {
        const bytes = encode(message);
        const { bits } = decode(bytes.slice(0, cut % (bytes.length + 1)), message);
        expect(bits).toEqual(bitsOf(message).slice(0, bits.length));
      }),
    );
  });

  it("survives an interval that closes in on a byte boundary", () => {
    const message = Array.from({ length: 400 }, (_, index) => [0, 20_000 + 61 * index]);
    const boundary = [0x80, ...new Array(200).fill(0)];
    decode(boundary, message).bits.forEach((bit, index) => (message[index][0] = bit));
    expect(decode(encode(message), message).bits).toEqual(bitsOf(message));
  });

  it.each([32768, 50_000, 65_000, 300])("nearly reaches the entropy at %i/65536", (zeros) => {
    const random = seededRandom(zeros);
    const message = Array.from({ length: 40_000 }, () => [Number(random(65536) >= zeros), zeros]);
    const ideal = sum(message.map(([bit]) => 16 - Math.log2(bit ? 65536 - zeros : zeros))) / 8;
    expect(encode(message).length).toBeLessThan(ideal * 1.005 + 2);
  });

  it("codes the Markov source's 110 as [5/8, 23/32), which holds .1010", () => {
    const message = [
      [1, 32768],
      [1, 16384],
      [0, 16384],
    ];
    const encoder = new BinaryEncoder();
    for (const [bit, zeroProbability] of message) encoder.encode(new Ring(3), bit, zeroProbability);
    expect([encoder.low / 2 ** 24, (encoder.high + 1) / 2 ** 24]).toEqual([5 / 8, 23 / 32]);
    expect(encode(message)).toEqual([0b1010_0000]);
  });
});
