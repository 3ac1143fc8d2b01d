import { describe, expect, it } from "vitest";
import { decode, encode } from "../../../dist/esm/targets/node/index.mjs";
import { expectSame } from "../../codec-support/expect.mjs";
import {
  fMeasure,
  LIGHTS,
  photograph,
  textMask,
  unpackBits,
} from "../../codec-support/lit-pages.mjs";
import { fromHex } from "../../support/data.mjs";
import { hasTools } from "../../support/environment.mjs";
import { blobPage, drawPage, toPnm } from "../../support/pages.mjs";
import { libtiff, libtiffPixels } from "../../support/tiff.mjs";
import { inFolder, parsePnm, pdfImages, pipe } from "./folder.mjs";

const hasOthers = hasTools("pdfimages", "tiffinfo", "tiffcp", "tifftopnm", "cjpeg", "pamflip");
const page = (tiff, number) => parsePnm(decode(tiff, { settings: { page: number } }));

describe.skipIf(!hasOthers)("bitwring fax", () => {
  it.each([
    ["", "196", 498, "Group 3"],
    ["-r standard -c g3-2d ", "98", 249, "Group 3"],
    ["--dither -c g4 ", "196", 498, "Group 4"],
  ])(
    "%swrites Class F that libtiff takes, and a PDF of the same pixels",
    (flags, dpi, square, coding) =>
      inFolder(({ run, read }) => {
        const line = `fax ${flags}small.png grey-300dpi.jpg grey-jpeg.tif fax-204x98.tif -o`;
        expect(run(`${line} x.tif`)).toMatchObject({ status: 0, stderr: "" });
        const tiff = read("x.tif");
        const info = String(libtiff("tiffinfo", ["-D"], tiff));
        // The last is 200 pixels at 204 dpi by 60 at 98.
        const heights = [square, square, square, Math.round((1728 * 60 * dpi) / 200 / 98)];
        expect(info.match(/Image Width.*/g)).toEqual(
          heights.map((rows) => `Image Width: 1728 Image Length: ${rows}`),
        );
        for (const fact of [
          `Resolution: 204, ${dpi} pixels/inch`,
          "Page Number: 3-4",
          "multi-page document",
          "min-is-white",
          coding,
        ]) {
          expect(info).toContain(fact);
        }
        const pixels = libtiffPixels(libtiff("tiffcp", ["-c", "none"], tiff));
        expectSame(pixels, decode(tiff));
        run(`${line} x.pdf`);
        expectSame(Buffer.concat(pdfImages(read("x.pdf"))), pixels);
      }),
  );

  it("reads a colour photograph that was taken sideways in poor light", () =>
    inFolder(({ run }) => {
      const mask = textMask(1728, 204, 5);
      const photo = toPnm(photograph(mask, 1728, { light: LIGHTS.across }));
      const jpeg = pipe(
        photo,
        "pamscale -xsize 2592 -ysize 318",
        "pgmtoppm rgb:ff/ee/cc",
        "pamflip -ccw",
        "cjpeg -progressive",
      );
      const exif = fromHex(
        "ffd8 ffe10022 457869660000 49492a0008000000 0100 1201 0300 01000000 06000000 00000000",
      );
      const { data, height } = page(
        run("fax - -o -", Buffer.concat([exif, jpeg.subarray(2)])).stdout,
        1,
      );
      expect(height).toBe(204);
      expect(fMeasure(unpackBits(data, 1728), mask)).toBeGreaterThan(0.95);
    }));

  it("leaves a fax's pixels as they are, and keeps thin lines at standard resolution", () =>
    inFolder(({ run }) => {
      const fax = toPnm(blobPage(1728, 100));
      expectSame(decode(run("fax - -o -", fax).stdout), fax);
      expectSame(
        decode(run("fax - -o -", encode("g4", fax, { settings: { dpi: "200" } })).stdout),
        fax,
      );
      const ruled = (height, rule) => toPnm(drawPage(1728, height, (x, y) => y === rule));
      expectSame(decode(run("fax - -r standard -o -", ruled(100, 51)).stdout), ruled(50, 25));
    }));

  it("names the file at fault, and writes nothing but whole pages", () =>
    inFolder(({ run, added }) => {
      expect(run("fax small.png standard.g3 -o x.tif")).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/^bitwring: standard.g3: the input is not/),
      });
      expect(run("fax small.png -o x.png").status).toBe(2);
      expect(added()).toEqual([]);
      const { status, stdout } = run("fax cut-in-last-page.tif small.png -o x.pdf --json");
      expect([status, JSON.parse(stdout).pages]).toEqual([1, 3]);
    }));
});
