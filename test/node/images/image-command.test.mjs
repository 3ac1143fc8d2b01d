import { PNG } from "pngjs";
import { describe, expect, it } from "vitest";
import { HeatshrinkDecoder } from "../../../dist/esm/src/index.mjs";
import { transcode } from "../../../dist/esm/targets/node/index.mjs";
import { bootBangle, hasBangleEmulator } from "../../support/bangle-emulator.mjs";
import { randomBytes } from "../../support/data.mjs";
import { engines } from "../../support/engines.mjs";
import { runCli } from "../../support/environment.mjs";
import { toPnm } from "../../support/pages.mjs";
import { readCase } from "./folder.mjs";

const pgm = (width, height, levelAt) =>
  toPnm({
    width,
    height,
    depth: 8,
    data: new Uint8Array(width * height).map((_, at) => levelAt(at)),
  });

function sourceOf(picture, flags = "") {
  const { status, stdout, stderr } = runCli(`image - -o - ${flags}`.trim().split(" "), {
    input: picture,
  });
  if (status !== 0) throw new Error(stderr);
  return String(stdout);
}

function bytesOfSource(source) {
  const decompress = (bytes) => transcode(new HeatshrinkDecoder(), bytes);
  const run = new Function("atob", "require", `return ${source}`);
  return [
    ...run(
      (text) => Buffer.from(text, "base64"),
      () => ({ decompress }),
    ),
  ];
}

/** Black, white and transparent, on white that cannot be seen. */
const masked = PNG.sync.write({
  width: 3,
  height: 1,
  data: Buffer.from("000000ffffffffff00000000", "hex"),
});

describe("bitwring image", () => {
  it("packs rows without padding after the header", () => {
    const picture = pgm(3, 3, (at) => (at % 2 ? 0 : 255));
    expect(bytesOfSource(sourceOf(picture))).toEqual([3, 3, 1, 0b10101010, 0b10000000]);
    expect(bytesOfSource(sourceOf(picture, "--invert"))).toEqual([3, 3, 1, 0b01010101, 0]);
    expect(bytesOfSource(sourceOf(masked, "--bits 2"))).toEqual([3, 1, 128 + 2, 1, 0b00110100]);
  });

  it("scales in the picture's shape, and dithers to its tone", () => {
    const [width, height, , ...pixels] = bytesOfSource(sourceOf(pgm(400, 200, () => 64)));
    const whites = pixels
      .map((byte) => byte.toString(2))
      .join("")
      .replaceAll("0", "").length;
    expect([width, height, whites / (width * height)]).toEqual([176, 88, expect.closeTo(0.25, 2)]);
    expect(bytesOfSource(sourceOf(readCase("fax-204x98.tif"), "--height 25")).slice(0, 2)).toEqual([
      40, 25,
    ]);
  });

  it("uses heatshrink only where that is smaller", () => {
    const noise = randomBytes(1600);
    expect(sourceOf(pgm(40, 40, () => 0))).toContain("heatshrink");
    expect(
      sourceOf(
        pgm(40, 40, () => 0),
        "--no-compress",
      ),
    ).not.toContain("heatshrink");
    expect(
      sourceOf(
        pgm(40, 40, (at) => noise[at]),
        "--bits 4",
      ),
    ).not.toContain("heatshrink");
  });

  it("refuses a picture's name, and sizes that no display has", () => {
    for (const line of ["-o x.png", "-o - --width 0", "-o - --bits 3", "-o - --height 4000"]) {
      expect(runCli(`image - ${line}`.split(" "), { input: readCase("small.png") }).status).toBe(2);
    }
  });

  it.skipIf(!engines.espruino.available).each([
    [1, 37, ""],
    [2, 37, ""],
    [4, 37, "--no-palette"],
    [2, 37, "--no-compress"],
    [1, 301, ""],
    [4, 301, "--no-palette --no-compress"],
  ])("is drawn by Espruino with %i bits, %i wide %s", (bits, width, flags) => {
    const most = 2 ** bits - 1;
    const values = Array.from({ length: width * 15 }, (_, at) => (at >> 2) & most);
    const source = sourceOf(
      pgm(width, 15, (at) => (values[at] * 255) / most),
      `--bits ${bits} --width ${width} ${flags}`,
    );
    const [drawn] = engines.espruino.run(`
      var g = Graphics.createArrayBuffer(${width}, 15, ${bits}, { msb: true }), values = "";
      g.drawImage(${source}, 0, 0);
      for (var at = 0; at < ${values.length}; at++) values += g.getPixel(at % ${width}, (at / ${width}) | 0) + ",";
      print(values);`);
    expect(drawn).toBe(`${values},`);
  });

  it.skipIf(!hasBangleEmulator)(
    "is drawn in greys, and with its holes, on a Bangle.js",
    async () => {
      const watch = await bootBangle();
      const draw = (source, count) =>
        watch.evaluate(`var screen = Graphics.createArrayBuffer(8, 8, 16);
        (screen.setColor(0xf800).fillRect(0, 0, 99, 9).setColor(-1).setBgColor(0).drawImage(${source.trim()}, 0, 0),
        [${Array.from({ length: count }, (_, x) => `screen.getPixel(${x}, 0)`)}])`);
      const steps = pgm(4, 1, (at) => 85 * at);
      expect(draw(sourceOf(steps, "--bits 4"), 4)).toEqual([0, 0x52aa, 0xad55, 0xffff]);
      expect(draw(sourceOf(masked, "--bits 4"), 3)).toEqual([0, 0xffff, 0xf800]);
      const wide = draw(sourceOf(masked, "--bits 4 --width 258"), 1);
      expect(wide).toEqual([0]);
    },
  );
});
