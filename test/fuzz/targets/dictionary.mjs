import { decode, encode } from "../../../dist/esm/targets/node/index.mjs";
import { checkedRun } from "../../conformance/checked-run.mjs";
import { bytesOf, proseBytes, randomBytes } from "../../support/data.mjs";
import { bitwring } from "../../support/engines.mjs";

const MAX_OUTPUT = 1 << 22;
const SAMPLES = [proseBytes(60), proseBytes(6000), randomBytes(1200), new Uint8Array(40_000)];

/** Decodes through small rings and large ones, which take different paths and must agree. */
function target(stem, encoderOptions, decoderOptions, fold = (byte) => byte) {
  const decoder = new bitwring[`${stem}Decoder`](decoderOptions);
  const decodeWith = (bytes, inputSize, outputSize) => {
    decoder.reset();
    return checkedRun(decoder, bytes, { inputSize, outputSize, maxOutput: MAX_OUTPUT });
  };
  return {
    seeds: encoderOptions.flatMap((options) =>
      SAMPLES.map(
        (plain) => checkedRun(new bitwring[`${stem}Encoder`](options), plain.map(fold)).bytes,
      ),
    ),
    run(bytes) {
      const [small, large] = [decodeWith(bytes, 3, 17), decodeWith(bytes, 4096, 65_536)];
      if (small.status > 0) return;
      if (small.status !== large.status || Buffer.compare(small.bytes, large.bytes) !== 0) {
        throw new Error("the result depends on the rings");
      }
    },
  };
}

const alike = (stem, options, fold) => target(stem, [options], options, fold);
const widths = [{ maxBits: 9 }, { maxBits: 10 }, {}];
const pages = [
  Buffer.concat([bytesOf("P4\n40 30\n"), randomBytes(150)]),
  Buffer.concat([bytesOf("P5\n50 40\n255\n"), proseBytes(2000)]),
];

export default {
  "lzw .Z": target("Lzw", widths, { maxBits: 16 }),
  "lzw .Z, 9 bits": alike("Lzw", { maxBits: 9 }),
  "lzw tiff": alike("Lzw", { variant: "tiff" }),
  "lzw tiff, 9 bits": alike("Lzw", { variant: "tiff", maxBits: 9 }),
  "lzw gif": alike("Lzw", { variant: "gif", symbolBits: 2 }, (byte) => byte & 3),
  "lzw alphabet": alike("AlphabetLzw", { alphabet: [0, 1, 2], maxBits: 9 }, (byte) => byte % 3),
  lz78: target("Lz78", [...widths, { symbolBits: 1 }, { symbolBits: 4 }]),
  heatshrink: alike("Heatshrink"),
  "heatshrink, lenient": alike("Heatshrink", { windowBits: 5, lookaheadBits: 3, lenient: true }),
  packbits: alike("Packbits"),
  "gif file": {
    seeds: pages.flatMap((page) =>
      [false, true].map((interlace) => encode("gif", page, { settings: { interlace } })),
    ),
    run: (bytes) => decode(bytes, { codec: "gif" }),
  },
};
