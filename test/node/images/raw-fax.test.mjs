import { describe, expect, it } from "vitest";
import { FaxEncoder } from "../../../dist/esm/src/index.mjs";
import { decode, encode, transcode } from "../../../dist/esm/targets/node/index.mjs";
import { expectSame } from "../../codec-support/expect.mjs";
import { bytesOf, randomBytes } from "../../support/data.mjs";
import { blobPage, drawPage, noisePage, toPnm } from "../../support/pages.mjs";
import { readCase } from "./folder.mjs";

const small = readCase("small.pbm");
const EOL = "000000000001";
const bitsOf = (bytes) => Array.from(bytes, (byte) => byte.toString(2).padStart(8, "0")).join("");

/** The bits of each line, in one dimension (k = 1) or two, cut from Group 3 at its EOLs. */
function linesOf({ width, data }, k) {
  const stride = Math.ceil(width / 8);
  const rows = k === 1 ? data : Buffer.concat([new Uint8Array(stride), data]);
  const bits = bitsOf(transcode(new FaxEncoder({ scheme: "g3-2d", width, k }), rows));
  return bits.split(new RegExp(`${EOL}.`)).slice(k === 1 ? 1 : 2, -6);
}

/** A stream for PDF's parameters. Writers differ on `tags` without EOLs, and on `alignsEnd`. */
function pdfStream(page, { k, eol, align, end, tags, alignsEnd }) {
  const [oneDimensional, twoDimensional] = [linesOf(page, 1), linesOf(page, 1 << 20)];
  let bits = "";
  const pad = (before = 0) => (bits += "0".repeat(-(bits.length + before) & 7));
  for (let y = 0; y < page.height; y++) {
    const isOne = k === 0 || (k > 0 && y % k === 0);
    if (align) pad(eol ? EOL.length : 0);
    if (eol) bits += EOL;
    if (k > 0 && (eol || tags)) bits += isOne ? "1" : "0";
    bits += (isOne ? oneDimensional : twoDimensional)[y];
  }
  if (align && alignsEnd) pad();
  if (end) bits += (k > 0 ? `${EOL}1` : EOL).repeat(k < 0 ? 2 : 6);
  pad();
  return Uint8Array.from(bits.match(/.{8}/g), (byte) => parseInt(byte, 2));
}

describe("fax streams from PDFs", () => {
  it.each([
    ["pdf-K0-default.ccitt", "g3", {}],
    ["pdf-K4-default.ccitt", "g3-2d", {}],
    ["pdf-g4-eol-bytealign.ccitt", "g4", { byteAlign: true }],
    ["g4-then-newline.g4", "g4", {}],
  ])("%s gives its page", (name, codec, settings) => {
    expectSame(decode(readCase(name), { codec, settings: { width: 200, ...settings } }), small);
  });

  const pages = [
    blobPage(200, 23),
    noisePage(9, 30),
    drawPage(2600, 9, (x, y) => y > 6 && x > 2000),
    drawPage(1728, 7, () => false),
  ];
  it.each([-1, 0, 1, 2, 4, 7, 1000])(
    "with K %i decode in every mix of the other parameters",
    (k) => {
      const codec = k < 0 ? "g4" : k === 0 ? "g3" : "g3-2d";
      for (let mix = 0; mix < 32; mix++) {
        const [eol, align, end, tags, alignsEnd] = [1, 2, 4, 8, 16].map((bit) => (mix & bit) > 0);
        for (const page of pages) {
          const stream = pdfStream(page, { k, eol, align, end, tags, alignsEnd });
          const decoded = decode(stream, {
            codec,
            settings: { width: page.width, byteAlign: align },
          });
          expect(toPnm(page).equals(decoded), `mix ${mix}, width ${page.width}`).toBe(true);
        }
      }
    },
  );

  it.each([-1, 0, 4])("with K %i and no end marker may keep a line break", (k) => {
    const codec = k < 0 ? "g4" : k === 0 ? "g3" : "g3-2d";
    for (const [eol, align] of [[], [true], [false, true], [true, true]]) {
      for (const tail of ["\n", "\r\n"]) {
        const stream = Buffer.concat([pdfStream(pages[3], { k, eol, align }), bytesOf(tail)]);
        expectSame(decode(stream, { codec, settings: { byteAlign: align } }), toPnm(pages[3]));
      }
    }
  });

  it("longer than the first read are whole", () => {
    const page = noisePage(1728, 200);
    const stream = pdfStream(page, { k: 3 });
    expect(stream.length).toBeGreaterThan(1 << 16);
    expectSame(decode(stream, { codec: "g3-2d" }), toPnm(page));
  });
});

describe.each(["g3", "g3-2d", "g4"])("around a raw %s page", (codec) => {
  const coded = encode(codec, small, { outputName: "a.raw" });
  const read = (...parts) => decode(Buffer.concat(parts), { codec, settings: { width: 200 } });

  it("what follows is not a page", () => {
    const fills = [0, 0x1a, 0xff].map((byte) => new Uint8Array(100_000).fill(byte));
    const texts = ["\n", "\r\n", "\nendstream\nendobj\n", "\x10\x03"].map(bytesOf);
    const noise = Array.from({ length: 100 }, (_, seed) => randomBytes(1 + 3 * seed, seed + 1));
    for (const tail of [...fills, ...texts, ...noise]) expectSame(read(coded, tail), small);
  });

  it("a DigiFAX header before each is skipped", () => {
    const header = readCase("digifax.g3").subarray(0, 64);
    expectSame(read(header, coded, header, coded), Buffer.concat([small, small]));
  });

  it("a cut anywhere in the next page is reported", () => {
    for (let length = 16; length < coded.length - 12; length++) {
      expect(() => read(coded, coded.subarray(0, length)), `${length}`).toThrow(/page 2/);
    }
  });
});

it("knows DigiFAX by its header", () => {
  expectSame(decode(readCase("digifax.g3")), decode(readCase("standard.g3"), { codec: "g3" }));
});
