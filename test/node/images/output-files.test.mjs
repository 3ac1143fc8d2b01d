import { PNG } from "pngjs";
import { describe, expect, it } from "vitest";
import { decode, encode } from "../../../dist/esm/targets/node/index.mjs";
import { expectSame } from "../../codec-support/expect.mjs";
import { hasTools } from "../../support/environment.mjs";
import { blobPage, rowsOf, toPnm } from "../../support/pages.mjs";
import { libtiff, onlyStrip } from "../../support/tiff.mjs";
import { colourPpm, inFolder, parsePnm, pdfImages, pipe, readCase } from "./folder.mjs";

const small = readCase("small.pbm");
const standard = readCase("fax-204x98.tif");
const pages = [1, 2, 3].map((seed) => toPnm(blobPage(200, 30, seed)));
const hasOthers = hasTools("pdfimages", "pdfinfo", "tiffinfo", "tiffcp", "pngtopnm", "djpeg");
const tiffInfo = (tiff) => String(libtiff("tiffinfo", [], tiff));

describe.skipIf(!hasOthers)("PDF", () => {
  const toPdf = (bytes, options) => decode(bytes, { outputName: "x.pdf", ...options });

  it("has the paper's size", () => {
    expect(String(pipe(toPdf(standard), "pdfinfo -"))).toMatch(/Page size: +70.588 x 44.082 pts/);
  });

  it.each([
    { compression: "g3" },
    { compression: "g3", byteAlign: true },
    { compression: "g3-2d" },
    { compression: "g3-2d", byteAlign: true },
    { compression: "g4" },
    { compression: "g4", photometric: "black-is-zero" },
    { compression: "mh" },
  ])("holds the strip of %j as it is", (settings) => {
    const tiff = encode("tiff", small, { settings });
    expectSame(pdfImages(toPdf(tiff))[0], small);
    expectSame(pdfImages(toPdf(tiff), "-ccitt")[0], onlyStrip(tiff));
  });

  it.each([
    ["standard.g3", "g3", {}],
    ["pdf-K0-default.ccitt", "g3", { width: 200 }],
    ["pdf-g4-eol-bytealign.ccitt", "g4", { width: 200, byteAlign: true }],
  ])("holds %s as it is", (name, codec, settings) => {
    const pdf = toPdf(readCase(name), { codec, settings });
    expectSame(pdfImages(pdf)[0], decode(readCase(name), { codec, settings }));
    // Netpbm writes a seventh EOL after the page.
    expectSame(
      pdfImages(pdf, "-ccitt")[0],
      readCase(name).subarray(0, name === "standard.g3" ? -1 : undefined),
    );
  });

  it.each([
    ["the other bit order", encode("g3", small, { settings: { lsbFirst: true } })],
    ["several strips", encode("g4", small, { settings: { rowsPerStrip: 7 } })],
    ["JBIG", encode("jbig", small)],
    [
      "lines without tags",
      readCase("pdf-K4-default.ccitt"),
      { codec: "g3-2d", settings: { width: 200 } },
    ],
  ])("has the pixels of a page with %s", (_, bytes, options) => {
    expectSame(pdfImages(toPdf(bytes, options))[0], small);
  });

  it("has a damaged page as we conceal it", () => {
    const tiff = encode("g3", small);
    tiff[tiff.length - 200] ^= 0x5a;
    const options = { damaged() {} };
    expectSame(pdfImages(toPdf(tiff, options))[0], decode(tiff, options));
  });

  it("holds many pages, greys and colour, and is written by encode too", () => {
    expect(pdfImages(encode("g3-2d", Buffer.concat(pages), { outputName: "a.pdf" }))).toEqual(
      pages,
    );
    const grey = readCase("grey.pgm");
    expectSame(pipe(pdfImages(toPdf(encode("dpcm", grey)), "-png")[0], "pngtopnm"), grey);
    const jpeg = pipe(colourPpm(), "cjpeg");
    expectSame(pdfImages(toPdf(jpeg))[0], pipe(jpeg, "djpeg"));
  });
});

describe.skipIf(!hasOthers)("resolution", () => {
  it("gives a standard fax its paper's shape in PNG, GIF and JPEG", () => {
    const png = decode(standard, { outputName: "x.png" });
    const doubled = rowsOf(parsePnm(small).data, 25).flatMap((row) => [row, row]);
    expect(rowsOf(parsePnm(pipe(png, "pngtopnm")).data, 25)).toEqual(doubled);
    expect(tiffInfo(encode("g4", png))).toContain("Resolution: 204, 196 pixels/inch");
    expect(parsePnm(decode(decode(standard, { outputName: "x.gif" }))).height).toBe(120);
    expect(parsePnm(pipe(decode(standard, { outputName: "x.jpg" }), "djpeg")).height).toBe(120);
  });

  it.each([
    ["grey-300dpi.jpg", {}, "300, 300"],
    ["fax-204x98.tif", {}, "204, 98"],
    ["standard.g3", { codec: "g3" }, "204, 196"],
    ["standard.g3", { codec: "g3", settings: { dpi: "204x98" } }, "204, 98"],
  ])("of %s with %j is %s in TIFF", (name, options, dpi) => {
    expect(tiffInfo(decode(readCase(name), { outputName: "x.tif", ...options }))).toContain(
      `Resolution: ${dpi} pixels`,
    );
  });

  it("goes into JPEG, and comes from a DigiFAX header", () => {
    expect(tiffInfo(encode("tiff", encode("jpeg", standard)))).toContain(
      "Resolution: 204, 98 pixels",
    );
    const coarse = readCase("digifax.g3").fill(0, 29, 30);
    expect(tiffInfo(decode(coarse, { outputName: "x.tif" }))).toContain(
      "Resolution: 204, 98 pixels",
    );
  });
});

describe("a name that promises what cannot be written", () => {
  it.each(["x.bmp", "x.WEBP", "x.ps", "x.g3", "x.jbg"])("%s is refused by decode", (outputName) => {
    expect(() => decode(standard, { outputName })).toThrow(
      expect.objectContaining({ name: "UsageError" }),
    );
  });

  it.each([
    ["g4", "x.png"],
    ["jbig", "x.pdf"],
    ["jpeg", "x.tif"],
    ["gif", "x.jpg"],
    ["dpcm", "x.pgm"],
    ["huffman", "x.gif"],
  ])("%s to %s is refused by encode", (codec, outputName) => {
    expect(() => encode(codec, small, { outputName })).toThrow(/cannot write/);
  });

  it("may be anything for bytes that are expanded", () => {
    expectSame(decode(encode("lzw", small), { outputName: "x.bmp" }), small);
  });
});

describe("the pages of a file", () => {
  it("go to a PNG each, or one is chosen", () =>
    inFolder(({ run, read, write, added }) => {
      expect(run("decode three-pages.tif -o x.png")).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(/--page N.*%d/),
      });
      expect(run("decode three-pages.tif -o p%02d.png").status).toBe(0);
      expect(added()).toEqual(["p01.png", "p02.png", "p03.png"]);
      expect(PNG.sync.read(read("p03.png")).width).toBe(200);
      write("x.tif", encode("g4", Buffer.concat(pages)));
      write("x3.pbm", "mine");
      expect(run("decode x.tif -o x%d.pbm")).toMatchObject({
        status: 2,
        stderr: expect.stringContaining("x3.pbm exists"),
      });
      expect(added()).not.toContain("x1.pbm");
      run("decode x.tif -o x%d.pbm --force");
      expect([1, 2, 3].map((number) => read(`x${number}.pbm`))).toEqual(pages);
      expectSame(decode(read("x.tif"), { settings: { page: 2 } }), pages[1]);
      expect(() => decode(read("x.tif"), { settings: { page: 4 } })).toThrow(
        "--page must be from 1 to 3",
      );
    }));

  it("are kept, with a message and exit 1, when the file is cut short", () =>
    inFolder(({ run, read }) => {
      expect(run("decode cut-in-last-page.tif -o x.pbm")).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/page 3.*cut short; 2 pages are whole/),
      });
      expectSame(read("x.pbm"), Buffer.concat([small, small]));
    }));

  const all = Buffer.concat(pages);
  const greys = Buffer.concat([readCase("grey.pgm"), readCase("grey.pgm")]);
  it.each([
    ["Netpbm", all, (bytes, options) => decode(encode("g4", bytes, options))],
    ["JBIG", encode("jbig", all), decode],
    ["LZW in TIFF", encode("lzw", all, { outputName: "a.tif" }), decode],
    [
      "raw Group 4",
      encode("g4", all, { outputName: "a.g4" }),
      (bytes, options) => decode(bytes, { ...options, codec: "g4", settings: { width: 200 } }),
    ],
    ["DPCM", encode("dpcm", greys), decode, readCase("grey.pgm")],
  ])("are kept when %s is cut short", (_, file, read, whole = Buffer.concat(pages.slice(0, 2))) => {
    const said = [];
    expectSame(read(file.subarray(0, -30), { damaged: (text) => said.push(text) }), whole);
    expect(said).toEqual([expect.stringMatching(/cut short/)]);
  });
});
