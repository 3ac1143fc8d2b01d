import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { transcode } from "../../dist/esm/targets/node/index.mjs";
import { bitsBeforeStop, streamOf } from "../codec-support/envelopes.mjs";
import { roundTrip, statusOf } from "../codec-support/runs.mjs";
import { drawBytes, patchyBytes, ringSizes } from "../codec-support/sources.mjs";
import { Status } from "../../src/core/status";
import { checkedRun } from "../conformance/checked-run.mjs";
import { BYTE_SAMPLES, conformance } from "../conformance/suite.mjs";
import { bytesOf, proseBytes, toHex } from "../support/data.mjs";
import { bitwring } from "../support/engines.mjs";

const { TunstallDecoder, TunstallEncoder, entropyOfWeights } = bitwring;

const worstCase = (length, { symbolBits = 8, wordBits = 10, blockSize = 4096 }) =>
  12 + (length * wordBits) / symbolBits + Math.ceil(length / blockSize) * (4 + 2 ** symbolBits);

for (const [options, samples] of [
  [{}, BYTE_SAMPLES.slice(0, 8)],
  [{ symbolBits: 1, wordBits: 5, blockSize: 64 }, BYTE_SAMPLES.slice(1, 6)],
]) {
  conformance(
    `Tunstall ${JSON.stringify(options)}`,
    ["TunstallEncoder", options],
    ["TunstallDecoder", options],
    { samples, checksummed: true, worstCase: (length) => worstCase(length, options) },
  );
}

/** The codes of a stream with one block of byte symbols, and the bit at which they start. */
function codesOf(stream) {
  const bits = bitsBeforeStop(stream);
  const [header] = bits.match(/^.{16}(0|1.{7}){256}/);
  const codes = bits.slice(header.length).match(new RegExp(`.{${stream[6]}}`, "g"));
  expect(parseInt(header.slice(0, 16), 2)).toBe(codes.length);
  return { codes, start: 8 * 7 + header.length };
}

function codesFor(text) {
  const { stream, back } = roundTrip(
    new TunstallEncoder({ wordBits: 3 }),
    new TunstallDecoder(),
    bytesOf(text),
  );
  expect(back).toEqual(bytesOf(text));
  return codesOf(stream).codes;
}

describe("Tunstall", () => {
  it("makes aaa aab aac ab ac b c of .7, .2, .1, at a rate of 1.37", () => {
    const thousandths = { aaa: 343, aab: 98, aac: 49, ab: 140, ac: 70, b: 200, c: 100 };
    const words = Object.entries(thousandths);
    const text = words.map(([word, count]) => word.repeat(count)).join("");
    const codes = codesFor(text);
    const expected = words.flatMap(([, count], code) => new Array(count).fill(code));
    expect(codes.map((code) => parseInt(code, 2))).toEqual(expected);
    expect((3 * codes.length) / text.length).toBeCloseTo(1.37, 2);
    expect(entropyOfWeights([0.7, 0.2, 0.1])).toBeCloseTo(1.157, 3);
  });

  it("codes a b cca cb ccc", () => {
    expect(codesFor("abccacbccc").join(" ")).toBe("000 001 100 011 110");
  });

  it("ends a partial word with the unused code and the number of its node", () => {
    expect(codesFor("abccacbcccc").slice(5)).toEqual(["111", "001"]);
    expect(codesFor("abccacbccccc").slice(5)).toEqual(["111", "010"]);
  });

  it("loses just one word to a flipped bit in any code, and reports the damage", () => {
    const plain = proseBytes(100);
    const stream = transcode(new TunstallEncoder({ wordBits: 8 }), plain);
    const { codes, start } = codesOf(stream);
    const decoder = new TunstallDecoder();
    const damaged = (change) => {
      const copy = stream.slice();
      change((bit) => (copy[(start + bit) >> 3] ^= 128 >> ((start + bit) & 7)));
      decoder.reset();
      const { status, bytes } = checkedRun(decoder, copy);
      expect(status).toBe(Status.BAD_CHECKSUM);
      return Buffer.from(bytes).toString("latin1");
    };
    const text = Buffer.from(plain).toString("latin1");
    let offset = 0;
    codes.slice(0, -2).forEach((code, index) => {
      // The unused code spells nothing, which shows how long the word was.
      const erased = damaged((flip) =>
        [...code].forEach((bit, at) => bit === "0" && flip(8 * index + at)),
      );
      const [before, after] = [text.slice(0, offset), erased.slice(offset)];
      expect(text.endsWith(after)).toBe(true);
      expect(text.length - erased.length).toBeLessThan(4);
      for (let bit = 0; bit < 8; bit++) {
        const spoiled = damaged((flip) => flip(8 * index + bit));
        expect([spoiled.startsWith(before), spoiled.endsWith(after)]).toEqual([true, true]);
        expect(spoiled.length - erased.length).toBeLessThan(4);
      }
      offset += text.length - erased.length;
    });
    expect(offset).toBeGreaterThan(90);
  });

  it("gives any bytes back at any widths", () => {
    const settings = fc.constantFrom(1, 2, 4, 8).chain((symbolBits) =>
      fc.record({
        symbolBits: fc.constant(symbolBits),
        wordBits: fc.integer({ min: symbolBits + 1, max: 12 }),
        blockSize: fc.constantFrom(50, 500, 8191),
      }),
    );
    fc.assert(
      fc.property(patchyBytes, settings, ringSizes, (bytes, options, rings) => {
        const { stream, back } = roundTrip(
          new TunstallEncoder(options),
          new TunstallDecoder({ wordBits: 12 }),
          bytes,
          rings,
        );
        expect(toHex(back)).toBe(toHex(bytes));
        expect(stream.length).toBeLessThanOrEqual(worstCase(bytes.length, options));
      }),
    );
  });

  it("counts the codes of its largest block", () => {
    const options = { symbolBits: 1, wordBits: 2, blockSize: 8191 };
    const bytes = new Uint8Array(9000).fill(0x55);
    expect(toHex(roundTrip(new TunstallEncoder(options), new TunstallDecoder(), bytes).back)).toBe(
      toHex(bytes),
    );
  });

  it("comes near the entropy of a skewed source, where a word a symbol cannot", () => {
    const bytes = drawBytes([0.95, 0.05], 40_000);
    const rate = (8 * transcode(new TunstallEncoder(), bytes).length) / bytes.length;
    expect(rate).toBeLessThan(1.5 * entropyOfWeights([0.95, 0.05]));
  });

  it.each([
    { symbolBits: 3 },
    { wordBits: 1 },
    { wordBits: 13 },
    { blockSize: 8192, symbolBits: 1 },
  ])("refuses %o", (options) =>
    expect(() => new TunstallEncoder(options)).toThrow(Object.keys(options)[0]),
  );
});

describe("Tunstall's errors", () => {
  const ONE_CODE = "0000000000000001";
  const blocks = (bits) => streamOf("b7570301 02 02 02", bits);

  it("BAD_VALUE for as many symbols as codes", () => {
    expect(statusOf(new TunstallEncoder({ wordBits: 2 }), bytesOf("abcd"))).toBe(Status.BAD_VALUE);
  });

  it.each([
    ["BAD_HEADER", "symbols of 3 bits", streamOf("b7570301 02 03 0a", "")],
    ["BAD_HEADER", "codes of 13 bits", streamOf("b7570301 02 08 0d", "")],
    ["TABLES_TOO_SMALL", "codes of 11 bits", streamOf("b7570301 02 08 0b", "")],
    ["BAD_HEADER", "a block of no codes", blocks("0".repeat(16))],
    ["BAD_HEADER", "one symbol", blocks(`${ONE_CODE} 10000001 0 0 0 00`)],
    ["BAD_HEADER", "no code to spare", blocks(`${ONE_CODE} ${"10000001".repeat(4)} 00`)],
    ["TRUNCATED", "a missing code", blocks(`${ONE_CODE} 10000001 10000001 0 0`)],
    ["BAD_LENGTH", "part of a byte", blocks(`${ONE_CODE} 10000001 10000001 0 0 00`)],
  ])("%s for %s", (name, _, stream) => {
    expect(statusOf(new TunstallDecoder(), stream)).toBe(Status[name]);
  });
});
