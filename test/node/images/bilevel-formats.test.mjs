import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { JbigEncoder } from "../../../dist/esm/src/index.mjs";
import { decode, encode, transcode } from "../../../dist/esm/targets/node/index.mjs";
import { expectSame } from "../../codec-support/expect.mjs";
import { fromHex, randomBytes } from "../../support/data.mjs";
import { hasTools, inScratchFolder, runCli, runTool } from "../../support/environment.mjs";
import { blobPage, greyPage, toPnm } from "../../support/pages.mjs";
import { libtiff, libtiffPixels } from "../../support/tiff.mjs";

const faxPage = toPnm(blobPage(1728, 30));
const narrow = blobPage(203, 40);
const narrowPage = toPnm(narrow);
const encodeRaw = (codec, pbm, settings) => encode(codec, pbm, { outputName: "a.g3", settings });

describe("raw fax and JBIG data", () => {
  it.each([
    ["a move of the adaptive pixel", "ff06 00000000 0400"],
    ["a comment", "ff07 00000002 0000"],
    ["an empty stripe", "ff02"],
  ])("jbig passes over %s after a page's last stripe", (_, hex) => {
    const page = Buffer.concat([encodeRaw("jbig", faxPage), fromHex(hex)]);
    expectSame(decode(Buffer.concat([page, page])), Buffer.concat([faxPage, faxPage]));
  });

  it.each(["g3", "g3-2d", "g4", "jbig"])("%s keeps pages one after another", (codec) => {
    const pages = Buffer.concat([faxPage, toPnm(blobPage(1728, 3)), faxPage]);
    expectSame(decode(encodeRaw(codec, pages), { codec }), pages);
  });

  it("knows JBIG by its header, pages of unknown height too", () => {
    const coded = transcode(new JbigEncoder({ width: narrow.width }), narrow.data);
    expectSame(decode(Buffer.concat([coded, coded])), Buffer.concat([narrowPage, narrowPage]));
  });

  it("measures the width of Group 3, and is told that of Group 4", () => {
    const settings = { lsbFirst: true, byteAlign: true };
    for (const codec of ["g3", "g3-2d"]) {
      expectSame(decode(encodeRaw(codec, narrowPage, settings), { codec, settings }), narrowPage);
    }
    const coded = encodeRaw("g4", narrowPage, settings);
    expectSame(decode(coded, { codec: "g4", settings: { ...settings, width: 203 } }), narrowPage);
  });

  it("ignores noise after the page", () => {
    const coded = Buffer.concat([encodeRaw("g3", faxPage), randomBytes(200)]);
    expectSame(decode(coded, { codec: "g3" }), faxPage);
  });

  it("never guesses between one and two dimensions", () => {
    expect(() => decode(encodeRaw("g3-2d", faxPage), { codec: "g3" })).toThrow(/is it g3,/);
    expect(() => decode(encodeRaw("g3", faxPage))).toThrow(/no known signature/);
    expectSame(decode(encode("g3-2d", faxPage), { codec: "g3" }), faxPage);
  });

  it.each([
    ["00010100 00000008 00000008 00000008 00000000", /progressive JBIG/],
    ["00000800 00000008 00000008 00000008 00000000", /several bit planes/],
    ["00000100 00010000 00010000 00000008 00000000", /limit of 268435456 pixels/],
    ["00000100 00000008 00000008 00000008 00000000 12", /cut short/],
    ["00000100 00000008 ffffffff 00000008 00000020 ff0500000000", /empty/],
  ])("refuses the JBIG data %s", (hex, message) => {
    expect(() => decode(fromHex(hex))).toThrow(message);
  });

  it("stops an endless page at the limit", () => {
    const whiteRows = new Uint8Array(30_000).fill(255);
    expect(() => decode(whiteRows, { codec: "g4" })).toThrow(/limit of 268435456 pixels/);
    expect(() => decode(whiteRows, { codec: "g4", maxOutput: 999 })).toThrow(/limit of 999 bytes/);
  });

  it.each([
    ["g4", { dpi: "wide" }, /--dpi must be/],
    ["g4", { rowsPerStrip: 0 }, /--rows-per-strip must be/],
    ["g4", { byteAlign: true }, /needs Group 3/],
    ["g4", { raw: true, dpi: "300" }, /raw data takes no/],
    ["g3-2d", { k: 0 }, /k must be/],
    ["tiff", { predictor: "horizontal" }, /predictor needs/],
    ["tiff", { compression: "jbig", rowsPerStrip: 5 }, /one strip/],
  ])("refuses %s with %j", (codec, settings, message) => {
    expect(() => encode(codec, faxPage, { settings })).toThrow(message);
  });

  it("refuses raw fax pages of two widths", () => {
    expect(() => encodeRaw("g3", Buffer.concat([faxPage, narrowPage]))).toThrow(/one width/);
  });

  it.skipIf(!hasTools("pbmtog3", "g3topbm"))("agrees with netpbm", () => {
    expectSame(runTool("g3topbm", ["-stop_error"], encodeRaw("g3", faxPage)), faxPage);
    for (const flag of ["-nofixedwidth", "-align8", "-align16", "-reversebits"]) {
      const page = flag === "-nofixedwidth" ? narrowPage : faxPage;
      const settings = { lsbFirst: flag === "-reversebits" };
      expectSame(decode(runTool("pbmtog3", [flag], page), { codec: "g3", settings }), page);
    }
  });

  it.skipIf(!hasTools("fax2tiff", "tifftopnm")).each([
    ["g3", "-1"],
    ["g3-2d", "-2"],
    ["g4", "-4"],
  ])("%s is read by fax2tiff", (codec, flag) => {
    const tiff = libtiff("fax2tiff", [flag, "-L"], encodeRaw(codec, faxPage, { lsbFirst: true }));
    // It makes blank rows of the end marker.
    expect(libtiffPixels(tiff).includes(faxPage.subarray(-216 * 30))).toBe(true);
  });
});

describe("the command line", () => {
  const inFolder = (work) =>
    inScratchFolder((folder) =>
      work(
        (line) => runCli(line.split(" "), { cwd: folder }),
        (name) => join(folder, name),
      ),
    );

  it("writes TIFF, which it reads by its signature", () =>
    inFolder((run, path) => {
      writeFileSync(path("in.pbm"), narrowPage);
      expect(run("encode -c g4 in.pbm -o fax.out --rows-per-strip 9").status).toBe(0);
      expect(readFileSync(path("fax.out")).toString("latin1", 0, 4)).toBe("II*\0");
      expect(run("decode fax.out -o again.tiff").status).toBe(0);
      expectSame(run("decode again.tiff -o -").stdout, narrowPage);
    }));

  it("conceals a damaged line, counts it and exits 1", () =>
    inFolder((run, path) => {
      const coded = encodeRaw("g3", faxPage);
      coded[coded.length >> 1] ^= 0x5a;
      writeFileSync(path("noisy.g3"), coded);
      const { status, stdout, stderr } = run("decode -c g3 noisy.g3 -o out.pbm --json");
      expect([status, JSON.parse(stdout).concealedLines]).toEqual([1, 1]);
      expect(stderr).toMatch(/noisy.g3: page 1: 1 of 30 lines were damaged/);
      expect(readFileSync(path("out.pbm")).length).toBe(faxPage.length);
    }));

  it("refuses greys for a fax, and leaves no file", () =>
    inFolder((run, path) => {
      writeFileSync(path("in.pgm"), toPnm(greyPage(9, 9)));
      const { status, stderr } = run("encode -c g3 in.pgm -o out.tif");
      expect([status, existsSync(path("out.tif"))]).toEqual([1, false]);
      expect(stderr).toMatch(/in.pgm: a bilevel image is needed/);
    }));
});
