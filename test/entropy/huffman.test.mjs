import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { encode, transcode } from "../../dist/esm/targets/node/index.mjs";
import { bitsBeforeStop, sealed, streamOf } from "../codec-support/envelopes.mjs";
import { roundTrip, statusOf } from "../codec-support/runs.mjs";
import { drawBytes, patchyBytes, ringSizes, STEADY_SOURCES } from "../codec-support/sources.mjs";
import { Status } from "../../src/core/status";
import { BYTE_SAMPLES, conformance } from "../conformance/suite.mjs";
import { bytesOf, fromBits, fromHex, proseBytes, randomBytes, toHex } from "../support/data.mjs";
import { bitwring, engines } from "../support/engines.mjs";
import { hasCorpus, readCorpus } from "../support/environment.mjs";
import { countBytes, optimalBits } from "./reference.mjs";

const { HuffmanDecoder, HuffmanEncoder, ShannonFanoDecoder, ShannonFanoEncoder } = bitwring;

const worstCase = (length, { symbolBits = 8, blockSize = 4096 }) =>
  14 + length + Math.ceil(length / (blockSize - (blockSize % symbolBits))) * (4 + 2 ** symbolBits);

for (const [stem, options, samples] of [
  ["Huffman", {}, BYTE_SAMPLES],
  ["Huffman", { symbolBits: 3, blockSize: 100 }, BYTE_SAMPLES.slice(0, 5)],
  ["ShannonFano", { lookupBits: 6 }, BYTE_SAMPLES.slice(0, 5)],
]) {
  conformance(
    `${stem} ${JSON.stringify(options)}`,
    [`${stem}Encoder`, options],
    [`${stem}Decoder`, options],
    { samples, checksummed: true, worstCase: (length) => worstCase(length, options) },
  );
}

/** A second decoder, bit by bit, written from docs/codecs/huffman.md. */
function readBlocks(stream) {
  const width = stream[5];
  const bits = bitsBeforeStop(stream);
  let at = 0;
  const take = (count) => parseInt(bits.slice(at, (at += count)), 2);
  const blocks = [];
  let [lengths, usual, size] = [new Array(2 ** width).fill(0), 0, 0];
  while (at < bits.length) {
    const kind = take(2);
    if (take(1)) size = take(16);
    if (kind === 2) {
      const before = usual;
      usual = take(4);
      lengths = lengths.map((length) => (length === before ? usual : length));
      for (let symbol = 0; symbol < lengths.length; symbol++) {
        const change = take(1) ? take(2) : -1;
        if (change === 0 || change === 1) lengths[symbol] += 2 * change - 1;
        if (change === 2) lengths[symbol] = take(4);
        if (change === 3) symbol += take(width);
      }
    }
    const symbols = new Map();
    for (let length = 1, word = 0; length < 16; length++, word *= 2) {
      lengths.forEach((each, symbol) => {
        if (each === length) symbols.set((word++).toString(2).padStart(length, "0"), symbol);
      });
    }
    const start = at;
    let plain = kind === 0 ? bits.slice(at, (at += 8 * size)) : "";
    for (let word = ""; plain.length < 8 * size && at < bits.length;) {
      word += bits[at++];
      if (!symbols.has(word)) continue;
      plain += symbols.get(word).toString(2).padStart(width, "0");
      word = "";
    }
    blocks.push({ kind, words: bits.slice(start, at), bytes: fromBits(plain.slice(0, 8 * size)) });
  }
  return blocks;
}

const wordsOf = (encoder, bytes) => readBlocks(transcode(encoder, bytes))[0].words;

describe("codes that travel with the data", () => {
  it("give any bytes back, to this decoder and to one written from the manual", () => {
    const settings = fc.record({
      symbolBits: fc.oneof(fc.constant(8), fc.integer({ min: 1, max: 12 })),
      blockSize: fc.constantFrom(16, 250, 1000, 65535),
      lookupBits: fc.integer({ min: 4, max: 12 }),
    });
    const halves = fc.constantFrom(
      [HuffmanEncoder, HuffmanDecoder],
      [ShannonFanoEncoder, ShannonFanoDecoder],
    );
    fc.assert(
      fc.property(patchyBytes, settings, halves, ringSizes, (bytes, options, half, rings) => {
        const decoder = new half[1]({ ...options, symbolBits: Math.max(9, options.symbolBits) });
        const { stream, back } = roundTrip(new half[0](options), decoder, bytes, rings);
        expect(toHex(back)).toBe(toHex(bytes));
        expect(
          readBlocks(stream)
            .map((block) => toHex(block.bytes))
            .join(""),
        ).toBe(toHex(bytes));
        expect(stream.length).toBeLessThanOrEqual(worstCase(bytes.length, options));
      }),
    );
  });

  it("code symbols of 12 bits, whatever is left of the last one", () => {
    const options = { symbolBits: 12 };
    for (const length of [900, 901, 902]) {
      const bytes = bytesOf("\x12\x3a\xbc".repeat(301).slice(0, length));
      const { stream, back } = roundTrip(
        new HuffmanEncoder(options),
        new HuffmanDecoder(options),
        bytes,
      );
      expect([toHex(back), stream.length < 140]).toEqual([toHex(bytes), true]);
    }
  });

  it("spend 87 bits on 15, 7, 6, 6, 5 by Huffman's rule, and 89 by Shannon and Fano's", () => {
    const text = [15, 7, 6, 6, 5].map((count, index) => "ABCDE"[index].repeat(count)).join("");
    const bytes = bytesOf(text.repeat(4));
    expect(wordsOf(new HuffmanEncoder(), bytes).length).toBe(4 * 87);
    const words = { A: "00", B: "01", C: "10", D: "110", E: "111" };
    const expected = text.replace(/./g, (letter) => words[letter]);
    expect(expected.length).toBe(89);
    expect(wordsOf(new ShannonFanoEncoder(), bytes)).toBe(expected.repeat(4));
  });

  it("spend 47 bits on the 18 blocks of 3 bits", () => {
    // Four times over, it is a whole number of bytes; and the code must pay for itself.
    const bytes = fromBits("100100110100110110100110100000100010000110111011101001".repeat(40));
    expect(wordsOf(new HuffmanEncoder({ symbolBits: 3 }), bytes).length).toBe(40 * 47);
  });

  it("store noise, keep a code that still fits, and replace one that does not", () => {
    const parts = [proseBytes(4096), randomBytes(4096), proseBytes(4096), new Uint8Array(4096)];
    const blocks = readBlocks(
      transcode(new HuffmanEncoder({ blockSize: 4096 }), Buffer.concat(parts)),
    );
    expect(blocks.map(({ kind }) => kind)).toEqual([2, 0, 1, 2]);
  });

  it("limit words to 15 bits", () => {
    const counts = [2, 2];
    while (counts.length < 20) counts.push(counts.at(-1) + counts.at(-2));
    const bytes = Buffer.concat(counts.map((count, byte) => Buffer.alloc(count, byte)));
    const options = { blockSize: 65535 };
    const trips = [
      roundTrip(new HuffmanEncoder(options), new HuffmanDecoder(), bytes),
      roundTrip(new ShannonFanoEncoder(options), new ShannonFanoDecoder(), bytes),
    ];
    for (const { stream, back } of trips) {
      expect(bytes.equals(back)).toBe(true);
      expect(stream.length).toBeLessThan((1.01 * optimalBits(counts)) / 8);
    }
  });

  it("follow a source for longer than the history that they keep", () => {
    const bytes = Buffer.concat([...new Array(12).fill(proseBytes(100_000)), randomBytes(50_000)]);
    const stream = transcode(new HuffmanEncoder(), bytes);
    expect(bytes.equals(transcode(new HuffmanDecoder(), stream))).toBe(true);
  });

  const overOptimal = (stream, bytes) => (8 * stream.length) / optimalBits(countBytes(bytes));

  it.each(Object.keys(STEADY_SOURCES))(
    "come within a hundredth of the best on 100 KB: %s",
    (name) => {
      const bytes = drawBytes(STEADY_SOURCES[name], 100_000);
      expect(overOptimal(encode("huffman", bytes), bytes)).toBeLessThan(1.01);
      expect(overOptimal(transcode(new HuffmanEncoder(), bytes), bytes)).toBeLessThan(1.01);
    },
  );

  it.skipIf(!hasCorpus)("do so on the corpus, in a board's small blocks too", () => {
    for (const name of ["text/alice29.txt", "text/nmea.log", "bilevel/ccitt2.pbm"]) {
      const bytes = readCorpus(name);
      expect(overOptimal(encode("huffman", bytes), bytes)).toBeLessThan(1.01);
      expect(overOptimal(transcode(new HuffmanEncoder(), bytes), bytes)).toBeLessThan(1.01);
    }
  });

  it.each([{ symbolBits: 0 }, { symbolBits: 13 }, { blockSize: 15 }, { blockSize: 65536 }])(
    "refuse %o",
    (options) => expect(() => new HuffmanEncoder(options)).toThrow(Object.keys(options)[0]),
  );
});

// The conformance suite's rings are too small for the decoder's hot loop.
describe("pairs, long words and runs in large rings", () => {
  const bytes = Buffer.concat([
    Buffer.alloc(500),
    proseBytes(200),
    Buffer.alloc(99),
    proseBytes(60),
  ]);
  const stream = transcode(new HuffmanEncoder(), bytes);
  const script = `
    var input = new bitwring.Ring(999), output = new bitwring.Ring(999), sink = new Uint8Array(999);
    input.write([${stream}]);
    input.close();
    print(new bitwring.HuffmanDecoder({ lookupBits: 6 }).run(input, output));
    for (var count = output.read(sink), text = "", i = 0; i < count; i++) text += sink[i] + ",";
    print(text);`;

  for (const [name, engine] of Object.entries(engines)) {
    it.skipIf(!engine.available)(`decode on ${name}`, async () => {
      expect(await engine.run(script)).toEqual(["0", `${bytes.join()},`]);
    });
  }
});

describe("HuffmanDecoder's errors", () => {
  const TWO_BITS = "b7570101 04 02000000";
  const ONE_BYTE = "1 0000000000000001";
  const blocks = (bits) => streamOf(TWO_BITS, bits);

  it("are none for the stream that the others spoil", () => {
    const stream = blocks(`10 ${ONE_BYTE} 0010 0000 00011011`);
    expect(toHex(transcode(new HuffmanDecoder(), stream))).toBe("1b");
  });

  it.each([
    ["BAD_SIGNATURE", "Shannon-Fano's stream", streamOf("b7570201 04 08000000", "")],
    ["BAD_HEADER", "symbols of no bits", streamOf("b7570101 04 00000000", "")],
    ["BAD_HEADER", "symbols of 13 bits", streamOf("b7570101 04 0d000000", "")],
    ["TABLES_TOO_SMALL", "symbols of 9 bits", streamOf("b7570101 04 09000000", "")],
    ["SETTINGS_MISMATCH", "a codebook's stream", streamOf("b7570101 04 08000001", "")],
    ["BAD_HEADER", "a fourth kind of block", blocks(`11 ${ONE_BYTE}`)],
    ["BAD_HEADER", "the same code as none", blocks(`01 ${ONE_BYTE} 0000`)],
    ["BAD_HEADER", "four words of one bit", blocks(`10 ${ONE_BYTE} 0001 0000 0000`)],
    ["BAD_HEADER", "a length below 0", blocks(`10 ${ONE_BYTE} 0000 100 000`)],
    ["BAD_HEADER", "a length above 15", blocks(`10 ${ONE_BYTE} 1111 101 000`)],
    ["BAD_HEADER", "a skip past the last symbol", blocks(`10 ${ONE_BYTE} 0010 0 11111 00011011`)],
    ["BAD_LENGTH", "a block without a size", blocks("00 0")],
    ["BAD_CODE", "a gap in the code", blocks(`10 ${ONE_BYTE} 0000 101 000 1`)],
    ["TRUNCATED", "a missing word", blocks(`10 ${ONE_BYTE} 0010 0000 000110`)],
    ["TRUNCATED", "half a word", blocks(`10 ${ONE_BYTE} 0010 0000 0001101`)],
    ["TRUNCATED", "half a stored byte", blocks(`00 ${ONE_BYTE} 0001`)],
    ["TRUNCATED", "no stop bit", sealed(fromHex(`${TWO_BITS} 00`))],
    ["TRUNCATED", "no payload", sealed(fromHex(TWO_BITS))],
    ["BAD_CHECKSUM", "a wrong checksum", fromHex(`${TWO_BITS} 80 00000000`)],
  ])("%s for %s", (name, _, stream) => {
    expect(statusOf(new HuffmanDecoder(), stream)).toBe(Status[name]);
  });
});
