import { readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { FaxEncoder, LzwEncoder } from "../../../dist/esm/src/index.mjs";
import { decode, encode, transcode } from "../../../dist/esm/targets/node/index.mjs";
import { expectSame } from "../../codec-support/expect.mjs";
import { bytesOf, fromHex, randomBytes, toHex } from "../../support/data.mjs";
import { corpusPath, hasCorpus, hasTools, readCorpus } from "../../support/environment.mjs";
import { blobPage, greyPage, toPnm } from "../../support/pages.mjs";
import { buildTiff, libtiff, libtiffPixels } from "../../support/tiff.mjs";

const [SUBFILE, WIDTH, HEIGHT, BITS, COMPRESSION, PHOTOMETRIC] = [254, 256, 257, 258, 259, 262];
const [OFFSETS, ORIENTATION, SAMPLES, STRIP_ROWS, COUNTS] = [273, 274, 277, 278, 279];
const [T6_OPTIONS, PREDICTOR, COLOUR_MAP, TILE_WIDTH, SAMPLE_FORMAT] = [293, 317, 320, 322, 339];

const bilevel = toPnm(blobPage(203, 50));
const grey = toPnm(greyPage(45, 40));

describe.skipIf(!hasTools("tiffcp", "tifftopnm", "ppm2tiff", "tiffdump"))(
  "TIFF and libtiff",
  () => {
    const variants = [
      {},
      { bigEndian: true, lsbFirst: true },
      { photometric: "white-is-zero", rowsPerStrip: 7 },
      { photometric: "black-is-zero", rowsPerStrip: 1 },
    ];

    it.each([
      ...["none", "mh", "g3", "g3-2d", "g4", "lzw", "packbits"].map((name) => [
        name,
        "bilevel",
        {},
      ]),
      ...["none", "lzw", "packbits"].map((name) => [name, "grey", {}]),
      ["lzw", "grey", { predictor: "none" }],
      ["g3", "bilevel", { byteAlign: true }],
      ["g3-2d", "bilevel", { byteAlign: true }],
    ])("both read our %s %s %j", (compression, kind, extra) => {
      const pnm = { bilevel, grey }[kind];
      for (const variant of variants) {
        const tiff = encode("tiff", pnm, { settings: { compression, ...extra, ...variant } });
        expectSame(libtiffPixels(tiff), pnm);
        expectSame(decode(tiff), pnm);
      }
    });

    it.each([
      ...["none", "g3:1d", "g3:1d:fill", "g3:2d", "g3:2d:fill", "g4", "lzw", "packbits", "zip"].map(
        (name) => [name, "bilevel"],
      ),
      ...["none", "lzw", "lzw:2", "packbits", "zip:2"].map((name) => [name, "grey"]),
    ])("we read its %s %s", (compression, kind) => {
      const pnm = { bilevel, grey }[kind];
      const source = libtiff("ppm2tiff", ["-c", "none"], pnm);
      for (const flags of ["-L", "-B -f lsb2msb -r 3", "-8 -B -r 16", "-t -w 32 -l 16"]) {
        expectSame(
          decode(libtiff("tiffcp", ["-c", compression, ...flags.split(" ")], source)),
          pnm,
        );
      }
    });

    it("agrees on JBIG in TIFF", () => {
      const ours = encode("jbig", bilevel, { outputName: "page.tif" });
      const plain = libtiff("tiffcp", ["-c", "none"], ours);
      expectSame(libtiffPixels(plain), bilevel);
      expectSame(decode(ours), bilevel);
      for (const order of ["msb2lsb", "lsb2msb"]) {
        const flags = ["-c", "jbig", "-r", "50", "-f", order];
        expectSame(decode(libtiff("tiffcp", flags, encode("g4", bilevel))), bilevel);
      }
    });

    it("agrees on many pages of several kinds", () => {
      const pages = Buffer.concat([bilevel, grey, toPnm(blobPage(9, 1)), grey]);
      const tiff = encode("tiff", pages);
      expectSame(libtiffPixels(tiff), pages);
      expectSame(decode(libtiff("tiffcp", ["-c", "packbits"], tiff)), pages);
    });

    it("finds the tags that fax software expects, with the directory first", () => {
      const tiff = encode("g3-2d", Buffer.concat([bilevel, bilevel]), {
        settings: { dpi: "204x98" },
      });
      const dump = String(libtiff("tiffdump", [], tiff)).replace(/ \(\d+\) \w+ \(\d\) \d/g, "");
      for (const text of [
        "Directory 0: offset 8 ",
        ..."SubFileType<2> Photometric<0> FillOrder<1> RowsPerStrip<50> Group3Options<1>".split(
          " ",
        ),
        ..."XResolution<204> YResolution<98> ResolutionUnit<2>".split(" "),
        "PageNumber<0 2>",
        "PageNumber<1 2>",
      ]) {
        expect(dump).toContain(text);
      }
      expect(String(libtiff("tiffdump", [], encode("g4", tiff)))).toMatch(/YResolution.*<98>/);
    });

    it("reads a file too long for its first pages to know their number", () => {
      const page = toPnm({
        width: 4096,
        height: 4100,
        depth: 8,
        data: Buffer.alloc(4096 * 4100, 7),
      });
      const tiff = encode("tiff", Buffer.concat([page, grey]), {
        settings: { compression: "none" },
      });
      const numbers = String(libtiff("tiffdump", [], tiff)).match(/(?<=PageNumber.*<).*(?=>)/g);
      expect(numbers).toEqual(["0 0", "1 2"]);
    });

    it.each([1, 2, 3, 4, 5, 6, 7, 8])("turns orientation %i upright only when asked", (value) => {
      const tags = { [WIDTH]: 3, [HEIGHT]: 2, [BITS]: 8, [PHOTOMETRIC]: 1, [ORIENTATION]: value };
      const tiff = buildTiff(bytesOf("abcdef"), tags);
      expectSame(decode(tiff), bytesOf("P5\n3 2\n255\nabcdef"));
      expectSame(decode(tiff, { settings: { upright: true } }), libtiffPixels(tiff));
    });

    const corpusFiles = hasCorpus ? readdirSync(corpusPath("bilevel")) : [];
    it.each(corpusFiles.filter((name) => name.endsWith(".tif")))("agrees on %s", (name) => {
      const tiff = readCorpus(`bilevel/${name}`);
      expectSame(decode(tiff, { settings: { upright: true } }), libtiffPixels(tiff));
    });
  },
);

describe("TIFF from careless writers", () => {
  const page = blobPage(40, 12);
  const size = { [WIDTH]: 40, [HEIGHT]: 12 };
  const fax = (options, { data } = page) =>
    transcode(new FaxEncoder({ width: 40, ...options }), data);
  const group4 = fax({ scheme: "g4" });
  const group4Tags = { ...size, [COMPRESSION]: 4 };
  const group3Tags = { ...size, [COMPRESSION]: 3 };
  const plainTags = { ...size, [PHOTOMETRIC]: 0 };

  it.each([
    ["only the least tags", group4, { ...group4Tags, [COUNTS]: undefined }],
    ["a count of 0", group4, { ...group4Tags, [COUNTS]: 0 }],
    ["a count past the end", group4, { ...group4Tags, [COUNTS]: 99999 }],
    ["a wrong count for plain data", page.data, { ...plainTags, [COUNTS]: 5 }],
    ["endless strips", group4, { ...group4Tags, [STRIP_ROWS]: 2 ** 32 - 1 }],
    ["no EOFB", fax({ scheme: "g4", endMarker: false }), group4Tags],
    ["rubbish after the rows", Buffer.concat([group4, randomBytes(9)]), group4Tags],
    ["uncompressed mode allowed but unused", group4, { ...group4Tags, [T6_OPTIONS]: 2 }],
    ["a predictor that does not apply", page.data, { ...plainTags, [PREDICTOR]: 2 }],
    ["an RTC, and fill that is not announced", fax({ byteAlign: true }), group3Tags],
    ["Group 3 without EOLs", fax({ scheme: "mh" }), group3Tags],
    ["compression 2 called 3", fax({ scheme: "mh", byteAlign: true }), group3Tags],
    [
      "a black and white palette",
      page.data,
      { ...size, [PHOTOMETRIC]: 3, [COLOUR_MAP]: [65535, 0, 65535, 0, 65535, 0] },
    ],
    [
      "old-style LZW",
      transcode(new LzwEncoder({ variant: "gif" }), page.data),
      { ...plainTags, [COMPRESSION]: 5 },
    ],
  ])("reads one with %s", (_, strip, tags) => {
    expectSame(decode(buildTiff(strip, tags)), toPnm(page));
  });

  it("cuts Group 3 lines that are wider than the page", () => {
    const data = page.data.filter((_, at) => at % 5 < 3);
    const tiff = buildTiff(fax(), { ...group3Tags, [WIDTH]: 24 });
    expectSame(decode(tiff), toPnm({ ...page, width: 24, data }));
  });

  it("widens 2-bit and 4-bit greys", () => {
    const read = (bits) =>
      decode(buildTiff(fromHex("1b"), { [WIDTH]: 8 / bits, [HEIGHT]: 1, [BITS]: bits }));
    expect(toHex(read(2).subarray(-4))).toBe("0055aaff");
    expect(toHex(read(4).subarray(-2))).toBe("11bb");
  });

  it("stops where the chain of pages loops", () => {
    expectSame(decode(buildTiff(group4, group4Tags, 8 + group4.length)), toPnm(page));
  });

  it("passes over a thumbnail", () => {
    const tiff = Buffer.from(encode("tiff", Buffer.concat([bilevel, grey])));
    tiff[tiff.lastIndexOf(Buffer.of(SUBFILE, 0, 4, 0, 1, 0, 0, 0)) + 8] = 1;
    expectSame(decode(tiff), bilevel);
  });

  it.each([
    [
      "lacks rows",
      buildTiff(group4, { ...group4Tags, [HEIGHT]: 14 }),
      /row 13.*2 lines are left blank/,
    ],
    ["points past its end", buildTiff(group4, group4Tags, 9999), /pages may be missing/],
  ])("keeps what there is of one that %s, and says so", (_, tiff, message) => {
    const said = [];
    const pbm = Buffer.from(decode(tiff, { damaged: (text) => said.push(text) }));
    expect(said).toEqual([expect.stringMatching(message)]);
    expect(pbm.includes(page.data)).toBe(true);
    expect(() => decode(tiff)).toThrow(message);
  });

  it.each([
    [{ [COMPRESSION]: 6 }, /old-style JPEG compression \(6\) is not supported/],
    [{ [COMPRESSION]: 777 }, /unknown compression \(777\)/],
    [{ [PHOTOMETRIC]: 8, [SAMPLES]: 3 }, /CIELab colour/],
    [{ [SAMPLES]: 9 }, /9 samples a pixel/],
    [{ [BITS]: 12 }, /12-bit samples/],
    [{ [BITS]: 8, [COMPRESSION]: 4 }, /8-bit pixels under a bilevel compression/],
    [{ [SAMPLE_FORMAT]: 3 }, /floating-point/],
    [{ [COMPRESSION]: 5, [PREDICTOR]: 3 }, /predictor 3/],
    [{ [TILE_WIDTH]: 0 }, /tiles 0 pixels wide/],
    [{ [COMPRESSION]: 4, [T6_OPTIONS]: 2 }, /uncompressed mode/],
    [{ [WIDTH]: undefined }, /ImageWidth tag is missing/],
    [{ [HEIGHT]: 0 }, /empty/],
    [{ [WIDTH]: 60000, [HEIGHT]: 60000 }, /limit of 268435456 pixels/],
    [{ [OFFSETS]: 9999 }, /page 1: row 1: the data is cut short/],
    [{ [STRIP_ROWS]: 1 }, /StripOffsets tag is cut short/],
    [{ [COMPRESSION]: 8 }, /Deflate data is damaged/],
  ])("refuses %j by name", (tags, message) => {
    expect(() => decode(buildTiff(fromHex("03c0 0000 0000"), { ...size, ...tags }))).toThrow(
      message,
    );
  });

  it.each(["none", "mh", "g3", "g3-2d", "g4", "lzw", "packbits", "jbig"])(
    "gives an error or the whole page for %s cut at any byte",
    (compression) => {
      const tiff = encode("tiff", toPnm(page), { settings: { compression } });
      for (let length = 4; length < tiff.length; length++) {
        let outcome;
        try {
          outcome = toHex(decode(tiff.subarray(0, length)));
        } catch (error) {
          outcome = error.name;
        }
        expect(["DataError", toHex(toPnm(page))], `cut at ${length}`).toContain(outcome);
      }
    },
  );

  it("obeys the limit on output", () => {
    expect(() => decode(encode("g4", bilevel), { maxOutput: 999 })).toThrow(/limit of 999 bytes/);
  });
});
