// The readers of PNG, JPEG, colour TIFF, Netpbm and fax streams from PDFs, and the writers after them.
import { readFileSync } from "node:fs";
import { crc32, deflateSync } from "node:zlib";
import { decode, encode } from "../../../dist/esm/targets/node/index.mjs";
import { bytesOf, fromHex, randomBytes } from "../../support/data.mjs";
import { buildTiff } from "../../support/tiff.mjs";

const sample = (name) => readFileSync(new URL(`../../node/images/cases/${name}`, import.meta.url));
const limits = { maxOutput: 1 << 20, damaged() {} };
const toPng = (bytes) =>
  decode(bytes, { ...limits, outputName: "a.png", settings: { upright: true } });
const toTiff = (bytes) => encode("tiff", bytes, { ...limits, settings: { threshold: true } });

function chunk(type, body) {
  const bytes = Buffer.concat([new Uint8Array(4), bytesOf(type), body, new Uint8Array(4)]);
  bytes.writeUInt32BE(body.length);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

/** Makes a PNG with right checksums of a header, a palette, its opacities, and rows. */
const pngOf = (bytes) =>
  Buffer.concat([
    bytesOf("\x89PNG\r\n\x1a\n"),
    chunk("IHDR", bytes.subarray(0, 13)),
    chunk("PLTE", bytes.subarray(13, 25)),
    chunk("tRNS", bytes.subarray(25, 27)),
    chunk("IDAT", deflateSync(bytes.subarray(27))),
  ]);

const fromPdf = (name, codec, byteAlign) => ({
  seeds: [sample(name)],
  run: (bytes) =>
    decode(bytes, { ...limits, codec, outputName: "a.pdf", settings: { width: 200, byteAlign } }),
});

export default {
  "png file": { seeds: [sample("small.png")], run: toTiff },
  "png content": {
    seeds: ["0203000001", "1000000000", "0806000001"].map((kind) =>
      Buffer.concat([fromHex(`00000005 00000003 ${kind}`), randomBytes(14), new Uint8Array(99)]),
    ),
    run: (bytes) => toTiff(pngOf(bytes)),
  },
  "jpeg file": { seeds: [sample("grey-300dpi.jpg"), sample("jpeg-mjpeg-no-dht.jpg")], run: toPng },
  "colour tiff": {
    seeds: [
      sample("grey-jpeg.tif"),
      buildTiff(randomBytes(96), { 256: 4, 257: 3, 258: 16, 262: 2, 274: 7, 277: 4, 338: 1 }),
      buildTiff(randomBytes(9), {
        256: 4,
        257: 2,
        258: 8,
        262: 5,
        273: [8, 8, 9, 9],
        277: 4,
        284: 2,
      }),
    ],
    run: toPng,
  },
  "colour netpbm": {
    seeds: [
      "P6 1 2 999 \0a\0b\0c\0d\0e\0f",
      "P7\nWIDTH 2\nHEIGHT 1\nDEPTH 2\nMAXVAL 255\nENDHDR\nabcd",
    ].map(bytesOf),
    run: toTiff,
  },
  "pdf g3": fromPdf("pdf-K0-default.ccitt", "g3"),
  "pdf g3-2d": fromPdf("pdf-K4-default.ccitt", "g3-2d"),
  "pdf g4": fromPdf("pdf-g4-eol-bytealign.ccitt", "g4", true),
};
