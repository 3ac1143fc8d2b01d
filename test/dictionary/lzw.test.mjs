import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { recodeWithLibtiff, SHORTER_SAMPLES } from "../codec-support/dictionary.mjs";
import { payloadOf } from "../codec-support/envelopes.mjs";
import { expectSame } from "../codec-support/expect.mjs";
import { ERRORS, outputOf, statusOf } from "../codec-support/runs.mjs";
import { anyBytes, ringSizes } from "../codec-support/sources.mjs";
import { checkedRun } from "../conformance/checked-run.mjs";
import { conformance } from "../conformance/suite.mjs";
import {
  bytesOf,
  fromBits,
  fromHex,
  proseBytes,
  randomBytes,
  toBits,
  toHex,
} from "../support/data.mjs";
import { bitwring, engines } from "../support/engines.mjs";
import { hasCorpus, hasTools, readCorpus, runTool } from "../support/environment.mjs";

const { AlphabetLzwDecoder, AlphabetLzwEncoder, LzwDecoder, LzwEncoder, Ring, DONE } = bitwring;
const TIFF = { variant: "tiff" };
const GIF = { variant: "gif" };

const encode = (bytes, options) => outputOf(new LzwEncoder(options), bytes);
const decode = (bytes, options) => outputOf(new LzwDecoder(options), bytes);

/** Packs `[code, width]` pairs, low bit first. */
function packLowFirst(codes) {
  const bits = codes.map(([code, width]) => [...code.toString(2).padStart(width, "0")].reverse());
  const bytes = bits
    .flat()
    .join("")
    .match(/.{1,8}/g);
  return Uint8Array.from(bytes, (byte) => parseInt([...byte].reverse().join(""), 2));
}

/** Bytes in which no pair occurs twice, so that each takes a code and makes an entry. */
const unrepeated = (length) =>
  Uint8Array.from({ length }, (_, index) => (index & 255) * (2 * (index >> 8) + 1));

/** Changes character, so that `compress` clears its table now and then. */
const shifting = Buffer.concat([
  proseBytes(60_000),
  randomBytes(30_000),
  new Uint8Array(200_000),
  proseBytes(30_000, 5).map((byte) => byte ^ 0x55),
]);

const worstCase = (maxBits, extra) => (length) => ((length * maxBits) / 8) * 1.01 + extra;
const folded = (fold) => SHORTER_SAMPLES.map((sample) => sample.map(fold));

function standard(name, options, traits) {
  conformance(name, ["LzwEncoder", options], ["LzwDecoder", options], {
    worstCase: worstCase(options?.maxBits ?? 12, 20),
    detectsTruncation: options?.variant !== undefined,
    samples: options?.maxBits ? SHORTER_SAMPLES : undefined,
    ...traits,
  });
}

standard("lzw .Z");
standard("lzw .Z, 9 bits", { maxBits: 9 });
standard("lzw TIFF", { variant: "tiff" });
standard("lzw PDF, late change, 10 bits", { variant: "tiff", earlyChange: false, maxBits: 10 });
standard("lzw GIF", { variant: "gif" });
standard(
  "lzw GIF, 2-bit symbols",
  { variant: "gif", symbolBits: 2, maxBits: 9 },
  { samples: folded((byte) => byte & 3) },
);

conformance(
  "lzw, small alphabet",
  ["AlphabetLzwEncoder", { alphabet: "TGA", maxBits: 10 }],
  ["AlphabetLzwDecoder"],
  {
    samples: folded((byte) => "TGA".charCodeAt(byte % 3)),
    checksummed: true,
    worstCase: worstCase(10, 12 + 3),
  },
);

describe("worked examples", () => {
  it.each([
    ["ab", "aaababbaaaaababaabaabaaabaab", [0, 2, 1, 0, 1, 4, 2, 3, 5, 9, 10, 11, 1]],
    ["01", "01100110010110000100110", [0, 1, 1, 0, 2, 4, 2, 6, 5, 5, 7, 3, 0]],
  ])("alphabet %s: %s", (alphabet, text, codes) => {
    const stream = outputOf(new AlphabetLzwEncoder({ alphabet }), bytesOf(text));
    const widths = [2, 2, 3, 3, 3, 3, 4, 4, 4, 4, 4, 4, 4];
    const padded = [...codes.map((code, index) => [code, widths[index]]), [15, 4]];
    expectSame(payloadOf(stream), Buffer.concat([bytesOf(alphabet), packLowFirst(padded)]));
    expectSame(outputOf(new AlphabetLzwDecoder(), stream), bytesOf(text));
  });

  it("the example of the PDF specification", () => {
    const plain = Uint8Array.of(45, 45, 45, 45, 45, 65, 45, 45, 45, 66);
    expect(toHex(encode(plain, TIFF))).toBe("800b6050220c0c8501");
    expectSame(decode(fromHex("800b6050220c0c8501"), TIFF), plain);
  });
});

describe("round trips", () => {
  const maxBits = fc.integer({ min: 9, max: 12 });
  const options = fc.oneof(
    fc.record({ maxBits }),
    fc.record({ maxBits, variant: fc.constant("tiff"), earlyChange: fc.boolean() }),
    fc.record({ maxBits, variant: fc.constant("gif"), symbolBits: fc.integer({ min: 2, max: 8 }) }),
  );

  it("any bytes, in any variant, through any rings", () => {
    fc.assert(
      fc.property(options, anyBytes, ringSizes, (chosen, bytes, rings) => {
        const plain = bytes.map((byte) => byte % 2 ** (chosen.symbolBits ?? 8));
        const packed = outputOf(new LzwEncoder(chosen), plain, rings);
        expectSame(outputOf(new LzwDecoder(chosen), packed, rings), plain);
        expectSame(decode(packed, { ...chosen, maxBits: 12 }), plain);
      }),
    );
  });

  it("any alphabet", () => {
    const alphabets = fc.oneof(
      fc.uniqueArray(fc.nat(255), { minLength: 1, maxLength: 9 }),
      fc.constantFrom(254, 255, 256).map((size) => [...Array(size).keys()].reverse()),
    );
    const decoder = new AlphabetLzwDecoder();
    fc.assert(
      fc.property(alphabets, maxBits, anyBytes, (alphabet, maxBits, bytes) => {
        const plain = bytes.map((byte) => alphabet[byte % alphabet.length]);
        const packed = outputOf(new AlphabetLzwEncoder({ alphabet, maxBits }), plain);
        expectSame(outputOf(decoder, packed), plain);
      }),
    );
  });

  it.each([{}, { maxBits: 9 }, TIFF, GIF, { ...TIFF, earlyChange: false }])(
    "data that ends just where the width changes or the table fills, %j",
    (options) => {
      const [encoder, decoder] = [new LzwEncoder(options), new LzwDecoder(options)];
      for (const entries of [512, 1024, 2048, 4096]) {
        for (let length = entries - 262; length < entries - 252; length++) {
          const plain = unrepeated(length);
          expectSame(outputOf(decoder, outputOf(encoder, plain)), plain);
        }
      }
    },
  );

  it("phrases as long as the table allows, through a ring of one byte", () => {
    const plain = new Uint8Array(40_000).fill(7);
    const options = { maxBits: 9 };
    expectSame(outputOf(new LzwDecoder(options), encode(plain, options), { outputSize: 1 }), plain);
  });

  it.each([{ maxBits: 9 }, {}, TIFF, { ...TIFF, maxBits: 9 }, { ...GIF, maxBits: 9 }])(
    "stays within the stated worst case, %j",
    (options) => {
      const bound = ((60_000 * (options.maxBits ?? 12)) / 8) * 1.01 + 20;
      expect(encode(unrepeated(60_000), options).length).toBeLessThanOrEqual(bound);
    },
  );
});

describe("streams that our encoder does not write", () => {
  it("GIF that goes on with all 4,096 entries and no clear code", () => {
    const plain = unrepeated(3839);
    const widthAt = (index) => Math.min(12, 32 - Math.clz32(Math.max(258, 257 + index)));
    const codes = [[256, 9], ...[...plain].map((byte, index) => [byte, widthAt(index)])];
    const stream = packLowFirst([...codes, [4095, 12], [4095, 12], [258, 12], [257, 12]]);
    const last = plain.subarray(-2);
    expectSame(decode(stream, GIF), Buffer.concat([plain, last, last, plain.subarray(0, 2)]));
  });

  it("clear codes in a row", () => {
    const stream = fromBits("100000000 100000000 001100001 100000000 001100010 100000001");
    expectSame(decode(stream, TIFF), bytesOf("ab"));
  });

  it("leaves what follows the end code in the input", () => {
    const input = new Ring(16);
    input.write([...encode(bytesOf("a"), TIFF), 1, 2, 3]);
    expect([new LzwDecoder(TIFF).run(input, new Ring(1)), input.used]).toEqual([DONE, 3]);
  });
});

describe("errors", () => {
  it.each([
    ["TRUNCATED", "", {}],
    ["TRUNCATED", "1f9d", {}],
    ["TRUNCATED", "1f9d8c 61", {}],
    ["TRUNCATED", "801840", TIFF],
    ["BAD_SIGNATURE", "1f8b08", {}],
    ["BAD_HEADER", "1f9d88", {}],
    ["BAD_HEADER", "1f9d91", {}],
    ["UNSUPPORTED", "1f9dac", {}],
    ["TABLES_TOO_SMALL", "1f9d90", {}],
    ["BAD_CODE", "1f9d8c 0101", {}],
    ["BAD_CODE", "1f9d8c 610402", {}],
    ["BAD_CODE", "804080", TIFF],
    ["SETTINGS_MISMATCH", "1f9d8c", TIFF],
  ])("%s for %j", (name, hex, options) => {
    expect(statusOf(new LzwDecoder(options), hex)).toBe(ERRORS[name]);
  });

  it.each([
    ["TRUNCATED", "b757090102 0c01 61 00000000"],
    ["BAD_HEADER", "b757090102 0d01"],
    ["TABLES_TOO_SMALL", "b757090102 0c01", { maxBits: 11 }],
    ["BAD_CODE", "b757090102 0c01 6162 02 00000000"],
    ["BAD_CHECKSUM", "b757090102 0c01 6162 fc 00000000"],
  ])("%s for a small alphabet, %j", (name, hex, options) => {
    expect(statusOf(new AlphabetLzwDecoder(options), hex)).toBe(ERRORS[name]);
  });

  it.each(["04", "000104"])("BAD_VALUE for a byte outside the alphabet, %s", (hex) => {
    expect(statusOf(new LzwEncoder({ ...GIF, symbolBits: 2 }), hex)).toBe(ERRORS.BAD_VALUE);
    expect(statusOf(new AlphabetLzwEncoder({ alphabet: [0, 1] }), hex)).toBe(ERRORS.BAD_VALUE);
  });

  it("notices every difference in settings", () => {
    const sizes = [2, 3, 4, 5, 6, 7, 8].map((symbolBits) => ({ ...GIF, symbolBits }));
    const settings = [{}, TIFF, { ...TIFF, earlyChange: false }, ...sizes];
    const plain = randomBytes(20_000).map((byte) => byte & 3);
    for (const written of settings) {
      const packed = encode(plain, written);
      for (const read of settings.filter((other) => other !== written)) {
        const { status } = checkedRun(new LzwDecoder(read), packed);
        expect(status, JSON.stringify([written, read])).toBeLessThan(0);
      }
      const { status } = checkedRun(new LzwDecoder({ ...written, maxBits: 10 }), packed);
      expect(status).toBe(ERRORS.TABLES_TOO_SMALL);
    }
  });

  it.each([
    [LzwEncoder, { maxBits: 13 }, /maxBits/],
    [LzwDecoder, { maxBits: 17 }, /maxBits/],
    [LzwDecoder, { ...GIF, maxBits: 13 }, /maxBits/],
    [LzwEncoder, { variant: "zip" }, /variant/],
    [LzwEncoder, { symbolBits: 4 }, /needs variant gif/],
    [AlphabetLzwEncoder, undefined, /at least one/],
    [AlphabetLzwEncoder, { alphabet: "aba" }, /repeat/],
    [AlphabetLzwEncoder, { alphabet: "a€" }, /0 to 255/],
  ])("refuses bad options %#", (Codec, options, message) => {
    expect(() => new Codec(options)).toThrow(message);
  });
});

it("keeps 12-bit tables within 17 KB to decode and 25 KB to encode", () => {
  expect(LzwDecoder.tableBytes()).toBeLessThanOrEqual(17_000);
  expect(LzwEncoder.tableBytes()).toBeLessThanOrEqual(25_000);
});

it.skipIf(!engines.espruino.available)("fills, judges and clears a table on Espruino", () => {
  const plain = Buffer.concat([proseBytes(11_000), randomBytes(10_000)]);
  const packed = encode(plain, { maxBits: 10 });
  const lines = engines.espruino.run(`
    function all(codec, text, size) {
      var input = new bitwring.Ring(text.length), output = new bitwring.Ring(size);
      input.write(E.toUint8Array(text));
      input.close();
      print(codec.run(input, output) + " " + btoa(output.data));
    }
    all(new bitwring.LzwEncoder({ maxBits: 10 }), atob("${plain.toString("base64")}"), ${packed.length});
    all(new bitwring.LzwDecoder(), atob("${Buffer.from(packed).toString("base64")}"), ${plain.length});`);
  expect(lines).toEqual(
    [packed, plain].map((bytes) => `0 ${Buffer.from(bytes).toString("base64")}`),
  );
});

describe.skipIf(!hasTools("compress", "gzip"))("compress and gzip", () => {
  const compress = (bytes, bits) => runTool("compress", ["-cf", `-b${bits}`], bytes);
  const edges = [255, 256, 257, 258, 767, 768, 769, 3839, 3840, 3841].map(unrepeated);
  const samples = [new Uint8Array(0), bytesOf("aaaa"), ...edges, shifting];

  it.each([9, 10, 12])("read what we write with %i bits", (maxBits) => {
    for (const plain of samples) {
      const packed = encode(plain, { maxBits });
      expectSame(runTool("gzip", ["-dc"], packed), plain);
      expectSame(runTool("compress", ["-dc"], packed), plain);
    }
  });

  it.each([10, 12, 13, 16])("write what we read with %i bits", (maxBits) => {
    const long = Buffer.concat([new Uint8Array(3e5), randomBytes(150_000), shifting]);
    for (const plain of [...samples, long]) {
      expectSame(decode(compress(plain, maxBits), { maxBits: 16 }), plain);
    }
  });

  it("give the same bytes as we do", () => {
    for (const plain of samples) expectSame(encode(plain), compress(plain, 12));
  });

  it("do no better than we on a stream that is long enough for our counts to be halved", () => {
    const plain = Buffer.concat(Array(30).fill(shifting));
    const packed = encode(plain);
    expectSame(runTool("gzip", ["-dc"], packed), plain);
    expect(packed.length).toBeLessThan(compress(plain, 12).length * 1.02);
  });

  it.skipIf(!hasCorpus).each(["text/alice29.txt", "text/nmea.log", "bilevel/ccitt4.pbm"])(
    "are within 2%% of our size on %s",
    (name) => {
      const plain = readCorpus(name);
      expect(encode(plain).length).toBeLessThan(compress(plain, 12).length * 1.02);
    },
  );

  const literals = (bytes, width) => [...bytes].map((byte) => [byte, width]);
  it.each([
    ["without block mode", "0c", [...literals(unrepeated(257), 9), [0, 7 * 9], [256, 10]]],
    ["whose 9-bit table fills", "89", [...literals(unrepeated(256), 9), [511, 10], [300, 10]]],
  ])("agree with us on an old file %s", (_, flags, codes) => {
    const file = Buffer.concat([fromHex(`1f9d${flags}`), packLowFirst(codes)]);
    expectSame(decode(file), runTool("gzip", ["-dc"], file));
  });
});

describe.skipIf(!hasTools("tiffcp"))("libtiff", () => {
  const edges = [253, 254, 255, 765, 766, 767, 3835, 3836, 3837].map(unrepeated);
  const samples = [bytesOf("aaaa"), ...edges, shifting];
  const row = (plain, compression) => ({ width: plain.length, height: 1, compression });

  it.each([9, 12])("reads what we write with %i bits", (maxBits) => {
    for (const plain of samples) {
      const strip = encode(plain, { ...TIFF, maxBits });
      expectSame(recodeWithLibtiff(strip, row(plain, 5), "none"), plain);
    }
  });

  it("writes what we read", () => {
    for (const plain of samples) {
      expectSame(decode(recodeWithLibtiff(plain, row(plain, 1), "lzw"), TIFF), plain);
    }
  });

  it("widens the end code where we do", () => {
    for (const plain of edges.slice(0, 6)) {
      const theirs = recodeWithLibtiff(plain, row(plain, 1), "lzw");
      expect(toBits(encode(plain, TIFF))).toBe(toBits(theirs));
    }
  });
});
