// PNG, JPEG, colour TIFF and Netpbm as other programs write them.
import { spawnSync } from "node:child_process";
import { PNG } from "pngjs";
import { describe, expect, it } from "vitest";
import { readPictures } from "../../../dist/esm/targets/host/images/files/files.mjs";
import { decode, encode } from "../../../dist/esm/targets/node/index.mjs";
import { expectSame } from "../../codec-support/expect.mjs";
import { bytesOf, fromHex, randomBytes } from "../../support/data.mjs";
import { hasTools } from "../../support/environment.mjs";
import { buildTiff, libtiff } from "../../support/tiff.mjs";
import { colourPpm, inFolder, largestDifference, parsePnm, pipe, readCase } from "./folder.mjs";

const hasOthers = hasTools("pnmtopng", "pnmtotiff", "tiffcp", "cjpeg", "djpeg");
const [small, grey, colour] = [readCase("small.pbm"), readCase("grey.pgm"), colourPpm()];
const readPicture = (bytes) =>
  [...readPictures([bytes], { settings: {}, maxOutput: 1e9, report: {} })][0];
const samplesOf = (bytes) => {
  const { rgb, data } = readPicture(bytes);
  return rgb ?? data;
};

describe.skipIf(!hasOthers)("PNG", () => {
  it.each([
    ["1 bit", small],
    ["2 bits", grey, "pamdepth 3"],
    ["4 bits", grey, "pamdepth 15"],
    ["greys", grey],
    ["16 bits", colour, "pamdepth 65535", "pamfunc -adder=9"],
    ["colour", colour],
    ["a palette", colour, "pamdepth 1", "pamdepth 255"],
    ["one pixel", colour, "pamcut -width 1 -height 1"],
  ])("of %s is read, interlaced or not", (_, source, ...steps) => {
    const pnm = pipe(source, ...steps);
    for (const line of ["pnmtopng", "pnmtopng -interlace", "pamtopng"])
      expectSame(samplesOf(pipe(pnm, line)), samplesOf(pnm));
  });

  it("is laid on white where it is transparent", () => {
    const rgba = PNG.sync.write({
      width: 3,
      height: 1,
      data: Buffer.from(fromHex("000000ff 00000080 00000000")),
    });
    expect([...samplesOf(rgba)]).toEqual([0, 127, 255]);
    for (const tool of ["pnmtopng", "pamtopng"]) {
      expect([...samplesOf(pipe("P2 3 1 255 0 9 77\n", `${tool} -transparent=black`))]).toEqual([
        255, 9, 77,
      ]);
    }
  });

  it("is refused when it is cut, damaged or huge", () => {
    const png = readCase("small.png");
    expect(() => readPicture(png.subarray(0, 200))).toThrow(/cut short/);
    expect(() => readPicture(png.map((byte, at) => byte ^ (at === 200)))).toThrow(/wrong checksum/);
    const huge = fromHex(
      "89504e470d0a1a0a 0000000d 49484452 00010000 00010000 0800000000 49ef6f3f",
    );
    expect(() => readPicture(huge)).toThrow(/65536x65536/);
  });
});

describe.skipIf(!hasOthers)("TIFF", () => {
  const deep = pipe(colour, "pamdepth 65535", "pamfunc -adder=9");
  it.each([
    ["RGB", colour, "-c none"],
    ["RGB with the predictor", colour, "-c lzw:2"],
    ["RGB in planes", colour, "-c zip:2 -p separate -r 8"],
    ["RGB in tiles", colour, "-c packbits -t -w 16 -l 16"],
    ["16 bits", deep, "-c lzw:2 -L"],
    ["16 bits, high byte first", deep, "-c zip:2 -B"],
  ])("of %s is read", (_, ppm, flags) => {
    expectSame(
      decode(libtiff("tiffcp", flags.split(" "), pipe(ppm, "pnmtotiff -truecolor"))),
      colour,
    );
  });

  it("of a colour palette or CMYK is read", () => {
    const few = pipe(colour, "pamdepth 3", "pamdepth 255");
    expectSame(decode(pipe(few, "pnmtotiff")), few);
    const cmyk = buildTiff(fromHex("ff000000 00000080"), {
      256: 2,
      257: 1,
      258: 8,
      262: 5,
      277: 4,
    });
    expect([...samplesOf(cmyk)]).toEqual([0, 255, 255, 127, 127, 127]);
  });

  it("with JPEG gives libtiff's picture", () => {
    const rgb = pipe(colour, "pnmtotiff -truecolor");
    const made = ["jpeg -r 16", "jpeg:r -r 8", "jpeg -t -w 16 -l 16"].map((flags) =>
      libtiff("tiffcp", `-c ${flags}`.split(" "), rgb),
    );
    for (const tiff of [readCase("grey-jpeg.tif"), ...made]) {
      expectSame(decode(tiff), decode(libtiff("tiffcp", ["-c", "none"], tiff)));
    }
  });

  it("with Deflate has its checksum checked", () => {
    const stored = (sum) =>
      buildTiff(fromHex(`7801 01 0100 feff 07 0008 ${sum}`), { 256: 1, 257: 1, 258: 8, 259: 8 });
    expect([...samplesOf(stored("0008"))]).toEqual([7]);
    expect(() => decode(stored("0009"))).toThrow(/wrong checksum/);
  });
});

describe.skipIf(!hasOthers)("JPEG", () => {
  /** The same picture, the same first warning, and a refusal only where djpeg fails. */
  function expectLikeDjpeg(jpeg) {
    const theirs = spawnSync("djpeg", { input: jpeg });
    const said = [];
    const options = { damaged: (text) => said.push(text), notice: (text) => said.push(text) };
    if (theirs.status === 1) return expect(() => decode(jpeg, options)).toThrow(/cannot be read/);
    expect(largestDifference(decode(jpeg, options), theirs.stdout)).toBeLessThan(2);
    const withoutCount = (text = "") => text.trim().replace(/\d+ extraneous/, "");
    expect(withoutCount(said[0])).toBe(withoutCount(String(theirs.stderr)));
  }

  it.each(["jpeg-stray-byte", "jpeg-mjpeg-no-dht", "jpeg-pad-before-eoi"])(
    "%s gives djpeg's picture",
    (name) => {
      expectLikeDjpeg(readCase(`${name}.jpg`));
    },
  );

  it.each([
    "-baseline",
    "-progressive",
    "-arithmetic",
    "-rgb",
    "-sample 2x1",
    "-grayscale -progressive",
  ])("of cjpeg %s gives djpeg's picture", (flags) =>
    expectLikeDjpeg(pipe(colour, `cjpeg ${flags}`)),
  );

  it("that is cut or damaged gives djpeg's picture and warning", () => {
    const jpeg = pipe(grey, "cjpeg -restart 1");
    for (const length of [100, 400, 900, jpeg.length - 2])
      expectLikeDjpeg(jpeg.subarray(0, length));
    for (const at of [500, 700, 1100]) {
      expectLikeDjpeg(Buffer.concat([jpeg.subarray(0, at), jpeg.subarray(at + 40)]));
    }
    expectLikeDjpeg(Buffer.from(jpeg).fill(2, 11, 12));
  });

  it("exits 0 on a warning that costs no pixel, and 1 on one that does", () =>
    inFolder(({ run, read, added }) => {
      expect(run("decode jpeg-stray-byte.jpg -o a.png")).toMatchObject({
        status: 0,
        stderr: expect.stringContaining("1 extraneous bytes"),
      });
      expect(run("decode - -o b.png", read("grey-300dpi.jpg").subarray(0, 999))).toMatchObject({
        status: 1,
        stderr: expect.stringContaining("Premature end"),
      });
      expect(added()).toEqual(["a.png", "b.png"]);
    }));

  it("of CMYK gives djpeg's picture", () => {
    const inks = buildTiff(
      new Uint8Array(4 * 64).map((_, at) => [200, 120, 60, 230][at & 3]),
      { 256: 8, 257: 8, 258: 8, 262: 5, 277: 4, 284: 1 },
    );
    const tiff = libtiff("tiffcp", ["-c", "jpeg:r"], inks);
    // The strip, then the tables, each as a JPEG file.
    const [strip, tables] = tiff.toString("latin1").match(/(?<=\xff\xd8)[^]*?(?=\xff\xd9)/g);
    const jpeg = bytesOf(`\xff\xd8\xff\xee\0\x0eAdobe\0\x64\0\0\0\0\0${tables}${strip}\xff\xd9`);
    expect(largestDifference(decode(jpeg), pipe(jpeg, "djpeg"))).toBeLessThan(3);
  });

  it.each([
    [2, "-lr"],
    [3, "-r180"],
    [4, "-tb"],
    [5, "-xy"],
    [6, "-cw"],
    [7, "-xform=transpose,leftright,topbottom"],
    [8, "-ccw"],
  ])("with Exif orientation %i is turned as by pamflip %s", (orientation, flag) => {
    const plain = pipe(colour, "cjpeg");
    const exif = fromHex(
      `ffe10022 457869660000 4d4d002a00000008 0001 0112 0003 00000001 000${orientation}0000 00000000`,
    );
    const jpeg = Buffer.concat([plain.subarray(0, 2), exif, plain.subarray(2)]);
    expectSame(
      decode(jpeg, { settings: { upright: true } }),
      pipe(plain, "djpeg", `pamflip ${flag}`),
    );
    expectSame(decode(jpeg), pipe(plain, "djpeg"));
  });
});

describe("Netpbm", () => {
  it.each([
    ["P3 1 1 15 15 0 5", [255, 0, 85]],
    ["P6 1 1 255 abc", [97, 98, 99]],
    ["P5 2 1 65535 \x80\x80\xff\xff", [128, 255]],
    [
      "P7\nWIDTH 2\nHEIGHT 1\nDEPTH 2\nMAXVAL 255\nTUPLTYPE GRAYSCALE_ALPHA\nENDHDR\n\x07\xff\x07\0",
      [7, 255],
    ],
  ])("%j is read", (text, samples) => expect([...samplesOf(bytesOf(text))]).toEqual(samples));
});

describe("encode", () => {
  it("takes a bilevel PNG as it is", () => {
    expectSame(decode(encode("g3", readCase("small.png"))), small);
  });

  it("loses greys or colour only when a flag says so", () => {
    expect(() => encode("g3", grey)).toThrow(/--threshold or --dither/);
    for (const settings of [{ threshold: true }, { dither: true }]) {
      expect(parsePnm(decode(encode("g3", grey, { settings })))).toMatchObject({
        width: 200,
        height: 60,
        depth: 1,
      });
    }
    const red = bytesOf("P3 1 1 255 255 0 0");
    expect(() => encode("dpcm", red)).toThrow(/has colour.*--grey/);
    expect(decode(encode("dpcm", red, { settings: { grey: true } })).at(-1)).toBe(77);
  });

  it("names what it takes", () => {
    expect(() => encode("g4", randomBytes(99))).toThrow(/not a PNG, JPEG, TIFF/);
  });
});
