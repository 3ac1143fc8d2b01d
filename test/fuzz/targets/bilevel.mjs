// The fax and JBIG decoders, and the readers of TIFF, PBM, PGM and raw pages.
import { deflateSync } from "node:zlib";
import { decode, encode } from "../../../dist/esm/targets/node/index.mjs";
import { checkedRun } from "../../conformance/checked-run.mjs";
import { bytesOf } from "../../support/data.mjs";
import { bitwring } from "../../support/engines.mjs";
import { blobPage, greyPage, noisePage, toPnm } from "../../support/pages.mjs";
import { buildTiff } from "../../support/tiff.mjs";

const WIDTH = 45;
const pages = [blobPage(WIDTH, 20), noisePage(WIDTH, 6)];
const bilevel = toPnm(...pages);
const grey = toPnm(greyPage(9, 7));
const limits = { maxOutput: 1 << 20, damaged() {} };

/** The contract must hold, and the result must not depend on the rings. */
function device(family, options) {
  const decoder = new bitwring[`${family}Decoder`](options);
  const run = (bytes, inputSize, outputSize) => {
    decoder.reset();
    const result = checkedRun(decoder, bytes, { inputSize, outputSize, maxOutput: 1 << 16 });
    return result.status > 0 ? "long" : `${result.status} ${result.bytes}`;
  };
  return {
    seeds: pages.map(
      ({ data }) => checkedRun(new bitwring[`${family}Encoder`](options), data).bytes,
    ),
    run(bytes) {
      const [roomy, tight] = [run(bytes, 4096, 4096), run(bytes, 1, 5)];
      if (roomy !== tight && roomy !== "long" && tight !== "long")
        throw new Error("the rings matter");
    },
  };
}

const raw = (codec) => ({
  seeds: [encode(codec, bilevel, { outputName: "page.raw" })],
  run: (bytes) =>
    decode(bytes, { ...limits, codec, settings: codec === "g4" ? { width: WIDTH } : {} }),
});

const tiffOf = (pnm, compression, settings) =>
  encode("tiff", pnm, { settings: { compression, ...settings } });
const tile = deflateSync(greyPage(16, 16).data);

export default {
  ...Object.fromEntries(
    ["g3", "g3-2d", "g4", "mh"].map((scheme) => [
      `fax ${scheme}`,
      device("Fax", { scheme, width: WIDTH }),
    ]),
  ),
  jbig: device("Jbig", { width: WIDTH, stripeRows: 8 }),
  ...Object.fromEntries(["g3", "g3-2d", "g4", "jbig"].map((codec) => [`raw ${codec}`, raw(codec)])),
  "tiff file": {
    seeds: [
      ...["none", "mh", "g3", "g3-2d", "g4", "lzw", "packbits", "jbig"].map((name) =>
        tiffOf(bilevel, name),
      ),
      tiffOf(grey, "lzw", { bigEndian: true, lsbFirst: true, rowsPerStrip: 2 }),
      // A turned page of one Deflate tile, and one with a palette.
      buildTiff(tile, { 256: 9, 257: 9, 258: 8, 259: 8, 274: 6, 322: 16, 323: 16 }),
      buildTiff(bytesOf("abcd"), { 256: 7, 257: 4, 262: 3, 320: [9, 70, 9, 70, 9, 70] }),
    ],
    run: (bytes) => decode(bytes, { ...limits, codec: "tiff", settings: { upright: true } }),
  },
  "pnm to png": {
    seeds: [
      bilevel,
      grey,
      bytesOf("P1 # a\n3 2\n101\n0 1 0\n"),
      bytesOf("P2\n2 2\n15\n0 3\n9 15\n"),
    ],
    run: (bytes) => decode(encode("tiff", bytes), { outputName: "page.png" }),
  },
};
