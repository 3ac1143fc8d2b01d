import { encode } from "../../../dist/esm/targets/node/index.mjs";
import { joined } from "../../codec-support/grey-pages.mjs";
import { hasTools, readCorpus, runTool } from "../../support/environment.mjs";
import { printTable, raceInQuickJs } from "../measure.mjs";

const VARIANTS = {
  dpcm: ["dpcm", {}],
  "dpcm, Huffman": ["dpcm", { coder: "huffman" }],
  "dpcm, fitted": ["dpcm", { predictor: "linear" }],
  bitplane: ["bitplane", {}],
  "bitplane, binary": ["bitplane", { planes: "binary" }],
  "bitplane, runs": ["bitplane", { coder: "runs" }],
  "bitplane, binary runs": ["bitplane", { planes: "binary", coder: "runs" }],
};
const grey = (name) => readCorpus(`gray/${name}.pgm`);
const variants = Object.entries(VARIANTS);

printTable(
  "Lossless grey scale, bytes (goal: dpcm below PNG)",
  ["camera", "coins", "text", "video-frame0"].map((name) => ({
    image: name,
    "pnmtopng -compression 9": hasTools("pnmtopng")
      ? runTool("pnmtopng", ["-compression", "9"], grey(name)).length
      : "not installed",
    ...Object.fromEntries(
      variants.map(([label, [codec, settings]]) => [
        label,
        encode(codec, grey(name), { settings }).length,
      ]),
    ),
  })),
);

const frames = [grey("video-frame0"), grey("video-frame1")];
printTable(
  "The second of two video frames, bytes",
  ["median", "frame", "blend"].map((predictor) => {
    const size = (file) => encode("dpcm", file, { settings: { predictor } }).length;
    return { predictor, bytes: size(joined(...frames)) - size(frames[0]) };
  }),
);

const pixels = grey("coins").subarray(-384 * 100);
const rows = [];
for (const [label, [codec, settings]] of variants.filter(
  ([label]) => !/binary|fitted/.test(label),
)) {
  const family = codec === "dpcm" ? "Dpcm" : "Bitplane";
  const options = JSON.stringify({ width: 384, ...settings });
  const seconds = await raceInQuickJs({
    arrays: { pixels },
    setup: `var input = new bitwring.Ring(1024), output = new bitwring.Ring(1024);
      var encoder = new bitwring.${family}Encoder(${options});
      var decoder = new bitwring.${family}Decoder(${options});
      var sink = new Uint8Array(2 * pixels.length);
      var packed = sink.slice(0, drive(encoder, input, output, pixels, sink, 1024));`,
    contenders: {
      encode: "drive(encoder, input, output, pixels, sink, 1024)",
      decode: 'if (drive(decoder, input, output, packed, sink, 1024) < 0) throw "failed"',
    },
    rounds: 3,
  });
  const rate = (time) => pixels.length / time / 1000;
  rows.push({ codec: label, encode: rate(seconds.encode), decode: rate(seconds.decode) });
}
printTable("Grey scale under QuickJS, thousands of pixels a second", rows);
