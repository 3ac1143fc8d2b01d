import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { trainCodebook, transcode } from "../../dist/esm/targets/node/index.mjs";
import { bitsBeforeStop, payloadOf, sealed, streamOf } from "../codec-support/envelopes.mjs";
import { roundTrip, statusOf } from "../codec-support/runs.mjs";
import { ringSizes } from "../codec-support/sources.mjs";
import { Status } from "../../src/core/status";
import { BYTE_SAMPLES, conformance } from "../conformance/suite.mjs";
import { bytesOf, fromBits, fromHex, proseBytes, toBits, toHex } from "../support/data.mjs";
import { bitwring } from "../support/engines.mjs";

const { BitRunDecoder, BitRunEncoder, RleDecoder, RleEncoder, RunPairDecoder, RunPairEncoder } =
  bitwring;

const runsOf = (runs) =>
  new Uint8Array(Buffer.concat(runs.map(([byte, length]) => Buffer.alloc(length, byte))));
const mixed = runsOf([
  [0, 70],
  [193, 5],
  [7, 1],
  [255, 197],
  [193, 1],
  [0, 3],
]);
const samples = [mixed, ...BYTE_SAMPLES.slice(1, 6), proseBytes(800)];
const coded = { lengthBits: 3, codebook: trainCodebook(mixed) };

conformance("runs with an escape", ["RleEncoder"], ["RleDecoder"], {
  samples: [mixed, ...BYTE_SAMPLES],
  checksummed: true,
  worstCase: (length) => 14 + 2 * length,
});
conformance("run pairs", ["RunPairEncoder"], ["RunPairDecoder"], {
  samples,
  checksummed: true,
  worstCase: (length) => 15 + 2 * length,
});
conformance("coded run pairs", ["RunPairEncoder", coded], ["RunPairDecoder", coded], {
  samples,
  checksummed: true,
});
conformance("runs of bits", ["BitRunEncoder", { lengthBits: 5 }], ["BitRunDecoder"], {
  samples,
  checksummed: true,
  worstCase: (length) => 17 + 5 * length,
});

const someByte = fc.constantFrom(0, 1, 33, 0x0f, 255);
const runLength = fc.oneof(fc.nat(5), fc.nat(600), fc.constantFrom(37, 258, 259, 260, 263));
const runs = fc.array(fc.tuple(someByte, runLength)).map(runsOf);
const lengthWidths = fc.integer({ min: 1, max: 16 });

describe("runs with an escape", () => {
  const payloadFor = (text) => {
    const { stream, back } = roundTrip(
      new RleEncoder({ escape: 33 }),
      new RleDecoder(),
      bytesOf(text),
    );
    expect(back).toEqual(bytesOf(text));
    return Buffer.from(payloadOf(stream)).toString("latin1");
  };

  it("write eight Cs as C ! 4, and leave three Gs", () => {
    expect(payloadFor("ABCCCCCCCCDEFGGGHI")).toBe("ABC!\x04DEFGGGHI");
  });

  it("hold 4 to 259 bytes in three", () => {
    expect(payloadFor("CCCC")).toBe("C!\x00");
    expect(payloadFor("C".repeat(259))).toBe("C!\xff");
    expect(payloadFor("C".repeat(260))).toBe("C!\xffC");
  });

  it("double the escape, and never write it as a count", () => {
    expect(payloadFor("a!b")).toBe("a!!b");
    expect(payloadFor("!!!!!")).toBe("!!!\x01");
    expect(payloadFor("C".repeat(37))).toBe("C!\x20C");
  });

  it("are safe for any data and any escape", () => {
    fc.assert(
      fc.property(runs, someByte, ringSizes, (bytes, escape, rings) => {
        const { stream, back } = roundTrip(
          new RleEncoder({ escape }),
          new RleDecoder(),
          bytes,
          rings,
        );
        expect(toHex(back)).toBe(toHex(bytes));
        const escapes = bytes.filter((byte) => byte === escape).length;
        expect(stream.length).toBeLessThanOrEqual(14 + bytes.length + escapes);
      }),
      { numRuns: 150 },
    );
  });
});

describe("run pairs", () => {
  const codebook = { words: { a: "0", b: "10", c: "110", d: "111" } };

  it("split runs at 7 and code their symbols, in 45 bits", () => {
    const bytes = runsOf([
      ["a", 11],
      ["b", 10],
      ["d", 8],
      ["b", 6],
      ["c", 6],
      ["a", 5],
    ]);
    const encoder = new RunPairEncoder({ lengthBits: 3, codebook });
    const { stream, back } = roundTrip(encoder, new RunPairDecoder({ codebook }), bytes);
    expect(bitsBeforeStop(stream)).toBe("011101001011110011111111111001101101101100101");
    expect(back).toEqual(bytes);
  });

  it("give any runs back at any width, with or without a codebook", () => {
    const codebooks = fc.constantFrom(undefined, coded.codebook);
    fc.assert(
      fc.property(
        runs,
        lengthWidths,
        codebooks,
        ringSizes,
        (bytes, lengthBits, codebook, rings) => {
          const encoder = new RunPairEncoder({ lengthBits, codebook });
          expect(
            toHex(roundTrip(encoder, new RunPairDecoder({ codebook }), bytes, rings).back),
          ).toBe(toHex(bytes));
        },
      ),
    );
  });

  it("name a byte without a word, a gap in the code, and another codebook", () => {
    const gappy = { codebook: { words: { a: "0" } } };
    expect(statusOf(new RunPairEncoder(gappy), bytesOf("aab"))).toBe(Status.BAD_VALUE);
    const stream = transcode(new RunPairEncoder(gappy), bytesOf("aa"));
    const inGap = streamOf(toHex(stream.subarray(0, 10)), "1 00000001");
    expect(statusOf(new RunPairDecoder(gappy), inGap)).toBe(Status.BAD_CODE);
    expect(statusOf(new RunPairDecoder({ codebook }), stream)).toBe(Status.SETTINGS_MISMATCH);
    expect(statusOf(new RunPairDecoder(), stream)).toBe(Status.SETTINGS_MISMATCH);
    expect(() => new RunPairEncoder({ codebook: { symbolBits: 1, lengths: "11" } })).toThrow(
      "8 bits",
    );
  });
});

describe("runs of bits", () => {
  it("are lengths alone, zeros first", () => {
    const stream = transcode(new BitRunEncoder({ lengthBits: 3 }), fromBits("11 000000000 11111"));
    expect(bitsBeforeStop(stream).match(/.../g)).toEqual(["000", "010", "111", "010", "101"]);
  });

  it("have the lengths that a search of the bits finds", () => {
    fc.assert(
      fc.property(runs, lengthWidths, ringSizes, (bytes, lengthBits, rings) => {
        const { stream, back } = roundTrip(
          new BitRunEncoder({ lengthBits }),
          new BitRunDecoder(),
          bytes,
          rings,
        );
        expect(toHex(back)).toBe(toHex(bytes));
        const longest = 2 ** lengthBits - 1;
        const lengths = (toBits(bytes).match(/0+|1+/g) ?? []).map(({ length }) => length);
        if (bytes[0] >= 128) lengths.unshift(0);
        const split = lengths.flatMap((length) => [
          ...new Array(Math.floor(length / longest)).fill(longest),
          length % longest,
        ]);
        if (split.at(-1) === 0) split.pop();
        expect(bitsBeforeStop(stream)).toBe(
          split.map((length) => length.toString(2).padStart(lengthBits, "0")).join(""),
        );
      }),
      { numRuns: 50 },
    );
  });
});

describe("the run decoders' errors", () => {
  const header = (parameters) => `b7570401 05 ${parameters} 000000`;
  const escaped = (hex) => sealed(fromHex(header("00 21") + hex));

  it.each([
    ["Rle", "BAD_CODE", "a count with no byte before it", escaped("2100")],
    ["Rle", "TRUNCATED", "an escape at the end", escaped("4121")],
    ["Rle", "SETTINGS_MISMATCH", "pairs", streamOf(header("01 08"), "")],
    ["RunPair", "SETTINGS_MISMATCH", "runs of bits", streamOf(header("02 08"), "")],
    ["RunPair", "BAD_HEADER", "lengths of 17 bits", streamOf(header("01 11"), "")],
    ["RunPair", "BAD_LENGTH", "a run of none", streamOf(header("01 02"), "01000001 00")],
    ["RunPair", "TRUNCATED", "a byte without a length", streamOf(header("01 02"), "01000001")],
    ["BitRun", "SETTINGS_MISMATCH", "the escape form", escaped("")],
    ["BitRun", "BAD_HEADER", "lengths of no bits", streamOf(header("02 00"), "")],
    ["BitRun", "BAD_LENGTH", "part of a byte", streamOf(header("02 04"), "0111")],
    ["BitRun", "TRUNCATED", "half a length", streamOf(header("02 04"), "10")],
  ])("%sDecoder: %s for %s", (stem, name, _, stream) => {
    expect(statusOf(new bitwring[`${stem}Decoder`](), stream)).toBe(Status[name]);
  });
});
