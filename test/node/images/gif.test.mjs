import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { decode, encode } from "../../../dist/esm/targets/node/index.mjs";
import { expectSame } from "../../codec-support/expect.mjs";
import { pgm } from "../../codec-support/grey-pages.mjs";
import { bytesOf, fromHex, proseBytes, randomBytes } from "../../support/data.mjs";
import {
  corpusPath,
  hasCorpus,
  hasTools,
  inScratchFolder,
  readCorpus,
  runCli,
  runTool,
} from "../../support/environment.mjs";

function randomPbm(width, height) {
  const stride = Math.ceil(width / 8);
  const lastMask = 0xff << (stride * 8 - width);
  const rows = randomBytes(stride * height).map((byte, at) =>
    at % stride === stride - 1 ? byte & lastMask : byte,
  );
  return Buffer.concat([bytesOf(`P4\n${width} ${height}\n`), rows]);
}

const toGif = (page, interlace) => encode("gif", page, { settings: { interlace } });
const asGrey = (gif) => decode(gif, { outputName: "page.pgm" });

// Parts of a file of 2x1 pixels, red and then grey.
const SCREEN = "474946383961 0200 0100 80 00 00  ff0000 808080";
const IMAGE = "2c 0000 0000 0200 0100 00";
const PIXELS = "02 02 440a 00";
const RED_GREY = pgm(2, 1, [77, 128]);

it("gives back any page, interlaced or not", () => {
  const side = fc.integer({ min: 1, max: 40 });
  fc.assert(
    fc.property(side, side, fc.boolean(), fc.boolean(), (width, height, isGrey, interlace) => {
      const page = isGrey
        ? pgm(width, height, randomBytes(width * height))
        : randomPbm(width, height);
      expectSame(decode(toGif(page, interlace)), page);
    }),
  );
});

it.each([
  ["nothing unusual", `${SCREEN} ${IMAGE} ${PIXELS} 3b`],
  ["a transparent colour", `${SCREEN} 21f904 01000000 00 ${IMAGE} ${PIXELS} 3b`],
  ["comments and stray zeros", `${SCREEN} 21fe 012c 013b 00 00 ${IMAGE} ${PIXELS} 21fe012c00 3b`],
  ["no trailer", `${SCREEN} ${IMAGE} 02 02 440a`],
  ["bytes after the trailer", `${SCREEN} ${IMAGE} ${PIXELS} 3b 2c`],
  ["no opening clear code", `${SCREEN} ${IMAGE} 02 02 4801 00 3b`],
  ["no end code", `${SCREEN} ${IMAGE} 02 01 08 00 3b`],
  ["too many pixels", `${SCREEN} ${IMAGE} 02 02 4452 00 3b`],
  ["a code size of 1", `${SCREEN} ${IMAGE} 01 02 9201 00 3b`],
  ["sub-blocks of one byte", `${SCREEN} ${IMAGE} 02 0144 010a 00 3b`],
  [
    "a local palette and a place on a larger screen",
    `474946383761 0900 0900 80 00 00 000000 ffffff 2c 0300 0300 0200 0100 80 ff0000 808080 ${PIXELS} 3b`,
  ],
])("reads a file with %s", (_, hex) => {
  expectSame(decode(fromHex(hex)), RED_GREY);
});

it.each([
  ["not a GIF", "474946383861"],
  ["cut short", "474946383961 0200"],
  ["cut short", SCREEN],
  ["cut short", `${SCREEN} ${IMAGE} 02 02 44`],
  ["cut short", `${SCREEN} 2c 0000 0000 0040 0040 00 ${PIXELS} 3b`],
  ["holds no image", `${SCREEN} 3b`],
  ["at byte 19: expected an image", `${SCREEN} 55`],
  ["several images", `${SCREEN} ${IMAGE} ${PIXELS} 21f904 00000000 00 ${IMAGE} ${PIXELS} 3b`],
  ["without a palette", `474946383961 0200 0100 00 00 00 ${IMAGE} ${PIXELS} 3b`],
  ["is empty", `${SCREEN} 2c 0000 0000 0000 0100 00 ${PIXELS} 3b`],
  ["larger than the limit", `${SCREEN} 2c 0000 0000 ffff ffff 00`],
  ["code size is 12", `${SCREEN} ${IMAGE} 0c 02 440a 00 3b`],
  ["invalid code", `${SCREEN} ${IMAGE} 02 02 c401 00 3b`],
  ["end early", `${SCREEN} ${IMAGE} 02 02 4401 00 3b`],
  ["outside the palette", `${SCREEN} ${IMAGE} 02 02 c40a 00 3b`],
])("refuses with the words '%s', case %#", (words, hex) => {
  expect(() => decode(fromHex(hex), { codec: "gif" })).toThrow(
    expect.objectContaining({ name: "DataError", message: expect.stringContaining(words) }),
  );
});

it("obeys the output limit before it reads a pixel", () => {
  expect(() => decode(fromHex(`${SCREEN} ${IMAGE}`), { maxOutput: 1 })).toThrow("limit of 1 bytes");
});

it("refuses what GIF cannot hold", () => {
  expect(() => toGif(randomPbm(65_536, 1))).toThrow("65535 a side");
  expect(() => toGif(Buffer.concat([RED_GREY, RED_GREY]))).toThrow("one page");
});

it("writes an image when lzw's output is named .gif", () => {
  const outputName = "page.GIF";
  expectSame(encode("lzw", RED_GREY, { outputName }), toGif(RED_GREY));
  expectSame(decode(toGif(RED_GREY), { codec: "lzw" }), RED_GREY);
  expect(() => encode("lzw", RED_GREY, { outputName, settings: { maxBits: 9 } })).toThrow("-c gif");
});

it("is taken as input by an image codec, and written for an output named .gif", () => {
  const gif = toGif(randomPbm(50, 20));
  expectSame(decode(encode("g4", gif), { outputName: "page.gif" }), gif);
});

it("works from the command line, by signature", () => {
  inScratchFolder((cwd) => {
    runCli(["encode", "-c", "gif", "--interlace", "-", "-o", "x.gif"], { cwd, input: RED_GREY });
    expect(runCli(["decode", "x.gif", "-o", "x.pgm"], { cwd }).status).toBe(0);
    expectSame(readFileSync(join(cwd, "x.pgm")), RED_GREY);
  });
});

describe.skipIf(!hasTools("giftopnm", "pamtogif", "ppmtopgm", "gifsicle"))("GIF tools", () => {
  const theirGrey = (gif) => runTool("ppmtopgm", [], runTool("giftopnm", [], gif));
  // In these rows no pair occurs twice, so the widths put the end at each change of code width.
  const unrepeated = (_, index) => (index & 255) * (2 * (index >> 8) + 1);
  const pages = [
    randomPbm(1, 1),
    randomPbm(333, 301),
    pgm(300, 299, proseBytes(300 * 299)),
    pgm(200, 203, randomBytes(200 * 203)),
    ...[254, 255, 256, 767, 3838, 3839].map((length) =>
      pgm(length, 1, Array.from({ length }, unrepeated)),
    ),
  ];

  it.each([false, true])("read what we write, interlaced %s", (interlace) => {
    for (const page of pages) {
      const gif = toGif(page, interlace);
      expectSame(runTool("giftopnm", [], gif), page);
      expectSame(asGrey(runTool("gifsicle", ["-O2"], gif)), asGrey(gif));
    }
  });

  it.each(["-sort", "-interlace", "-nolzw"])("write what we read, with %s", (flag) => {
    for (const page of pages) expectSame(decode(runTool("pamtogif", [flag], page)), page);
  });

  it.each([3, 5, 9, 17, 33, 65, 129])("give our greys for a palette of %i colours", (count) => {
    const colours = randomBytes(3 * count);
    const pixels = [...randomBytes(150 * 150)].map((byte) => 3 * (byte % count));
    const rows = pixels.map((at) => colours.subarray(at, at + 3));
    const gif = runTool("pamtogif", [], Buffer.concat([bytesOf("P6\n150 150\n255\n"), ...rows]));
    expectSame(asGrey(gif), theirGrey(gif));
  });

  it.skipIf(!hasCorpus)("give our pixels for every GIF of the corpus", () => {
    const names = readdirSync(corpusPath("bilevel")).filter((name) => name.endsWith(".gif"));
    expect(names).not.toEqual([]);
    for (const gif of names.map((name) => readCorpus(`bilevel/${name}`))) {
      expectSame(asGrey(gif), theirGrey(gif));
    }
  });
});
