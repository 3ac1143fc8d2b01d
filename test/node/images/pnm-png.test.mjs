import fc from "fast-check";
import { PNG } from "pngjs";
import { describe, expect, it } from "vitest";
import { decode, encode } from "../../../dist/esm/targets/node/index.mjs";
import { readPnm } from "../../../dist/esm/targets/host/images/files/pnm.mjs";
import { bytesOf, toHex } from "../../support/data.mjs";
import { hasTools, runTool } from "../../support/environment.mjs";
import { blobPage, greyPage, toPnm } from "../../support/pages.mjs";

const describePage = ({ width, height, depth, data }) =>
  `${width}x${height}x${depth} ${toHex(data)}`;
const read = (...chunks) => [...readPnm(chunks)].map(describePage);
const convert = (pnm, outputName) => Buffer.from(decode(encode("tiff", pnm), { outputName }));

describe("PBM and PGM", () => {
  it.each([
    ["P1\n3 2\n1 0 1\n0 1 0\n", "3x2x1 a040"],
    ["P1 3 2 101010", "3x2x1 a040"],
    ["P1\r\n# by hand\r\n3 2\r\n101 # top\r\n010\r\n", "3x2x1 a040"],
    ["P4\n3 2\n\xbf\x5f", "3x2x1 a040"],
    ["P4#a\n8#b\n1#c\n#", "8x1x1 23"],
    ["P4 8 2\n\n ", "8x2x1 0a20"],
    ["P2\n2 1\n255\n7\t200", "2x1x8 07c8"],
    ["P2 3 1 15 0 5 15\n", "3x1x8 0055ff"],
    ["P5 2 1 255\n\n\r", "2x1x8 0a0d"],
    ["P5 2 1 1 \0\x01\n", "2x1x8 00ff"],
  ])("reads %j, whole or byte by byte", (text, page) => {
    expect(read(bytesOf(text))).toEqual([page]);
    expect(read(...[...text].map(bytesOf))).toEqual([page]);
  });

  it.each([
    ["P4 8 2\n\0", /at byte 8: the image is cut short/],
    ["P4 8", /cut short/],
    ["P4 -8 1\n", /expected the width/],
    ["P4 8 1x\0", /white space after the header/],
    ["P1 2 1 0 2", /a pixel, 0 or 1/],
    ["P4 0 5\n", /empty/],
    ["P5 99999 99999 255\n", /limit of 268435456 pixels/],
    ["P4 99999999999999999999999 1\n", /limit/],
    ["P2 1 1 9 10", /above the maxval/],
    ["P5 1 1 0\n\0", /maxval is 0/],
    ["P5 1 1 65536\n\0\0", /maxval is 65536/],
    ["P7\nWIDTH 1", /cut short/],
    ["P7\nWIDTH 1\nHEIGHT 1\nDEPTH 9\nMAXVAL 1\nENDHDR\n", /depth 9/],
    ["P4 8 1\n\0P9", /at byte 8: expected a Netpbm page/],
  ])("refuses %j", (text, message) => {
    expect(() => read(bytesOf(text))).toThrow(message);
  });

  it("passes over what follows the last page, and says so", () => {
    const said = [];
    expect([...readPnm([bytesOf("P4 8 1\n\0junk")], (text) => said.push(text))]).toHaveLength(1);
    expect(said).toEqual([expect.stringContaining("byte 8 is not a page")]);
  });

  it("keeps any series of pages", () => {
    const side = fc.integer({ min: 1, max: 20 });
    const page = fc
      .tuple(fc.constantFrom(blobPage, greyPage), side, side, fc.nat())
      .map(([draw, ...rest]) => draw(...rest));
    const property = fc.property(fc.array(page, { minLength: 1, maxLength: 4 }), (pages) => {
      expect(read(toPnm(...pages))).toEqual(pages.map(describePage));
      expect(convert(toPnm(...pages))).toEqual(toPnm(...pages));
    });
    fc.assert(property);
  });

  it.skipIf(!hasTools("pnmtoplainpnm"))("reads netpbm's plain files", () => {
    for (const page of [blobPage(150, 20), greyPage(50, 9)]) {
      expect(read(runTool("pnmtoplainpnm", [], toPnm(page)))).toEqual([describePage(page)]);
    }
  });
});

describe("the output's name", () => {
  const bilevel = bytesOf("P4\n3 1\n\xa0");
  const grey = bytesOf("P5\n3 1\n255\n\0\xff\0");

  it("turns black and white into PGM, and back", () => {
    expect(toHex(convert(bilevel, "a.PGM"))).toBe(toHex(grey));
    expect(toHex(convert(grey, "a.pbm"))).toBe(toHex(bilevel));
  });

  it("never loses greys to PBM", () => {
    expect(() => convert(bytesOf("P2 2 1 255 0 9"), "a.pbm")).toThrow(/grey pixels.*1,0/);
  });

  it("gives PNG of one page", () => {
    const png = PNG.sync.read(convert(bilevel, "a.png"));
    expect([png.width, png.height, toHex(png.data)]).toEqual([3, 1, "000000ffffffffff000000ff"]);
    expect(() => convert(Buffer.concat([grey, grey]), "a.png")).toThrow(/PNG holds one page/);
  });

  it.skipIf(!hasTools("pngtopnm"))("gives PNG that libpng reads", () => {
    const pgm = toPnm(greyPage(41, 30));
    expect(toHex(runTool("pngtopnm", [], convert(pgm, "a.png")))).toBe(toHex(pgm));
  });
});
