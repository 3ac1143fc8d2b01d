// LZW, LZ78, heatshrink and PackBits beside their peers.
import { readdirSync } from "node:fs";
import { deflateSync } from "fflate";
import { encode } from "../../../dist/esm/targets/node/index.mjs";
import { checkedRun } from "../../conformance/checked-run.mjs";
import { bitwring } from "../../support/engines.mjs";
import { corpusPath, hasTools, readCorpus, runTool } from "../../support/environment.mjs";
import {
  FFLATE,
  peerText,
  printTable,
  RACE_TOOLS,
  raceInQuickJs,
  raceOnNode,
} from "../measure.mjs";

const texts = readdirSync(corpusPath("text")).map((name) => `text/${name}`);
const charts = [1, 2, 3, 4, 5, 6, 7, 8].map((number) => `bilevel/ccitt${number}.pbm`);

printTable(
  "Dictionary coders: bytes",
  [...texts, ...charts].map((file) => {
    const plain = readCorpus(file);
    const sizes = ["lzw", "lz78", "heatshrink", "packbits"].map((codec) => [
      codec,
      encode(codec, plain).length,
    ]);
    const peer = hasTools("compress") ? runTool("compress", ["-cf", "-b12"], plain) : undefined;
    return {
      file,
      raw: plain.length,
      "deflate, level 1": deflateSync(plain, { level: 1 }).length,
      "compress -b12": peer?.length,
      tamp: hasTools("tamp") ? runTool("tamp", ["compress"], plain).length : undefined,
      ...Object.fromEntries(sizes),
    };
  }),
);

printTable(
  "LZW: table bytes",
  [9, 10, 11, 12].map((maxBits) => ({
    maxBits,
    encoder: bitwring.LzwEncoder.tableBytes({ maxBits }),
    decoder: bitwring.LzwDecoder.tableBytes({ maxBits }),
  })),
);

// The peers go from one whole array to another, so ours go from one whole ring to another.
// The rows for small rings add the copying in and out, by `write` and `read`, that a stream needs.
const RACE_SETUP = `
  ${FFLATE}
  module = { exports: {} };
  ${peerText("utif2/UTIF.js")}
  var utif = module.exports;
  ${peerText("omggif/omggif.js")}
  var sink = new Uint8Array(plain.length), whole = new bitwring.Ring(plain.length);
  var smallInput = new bitwring.Ring(4096), smallOutput = new bitwring.Ring(4096);
  ${RACE_TOOLS}
  var encodeZ = onWholeRings(new bitwring.LzwEncoder(), plain, whole);
  var decodeTiff = onWholeRings(new bitwring.LzwDecoder({ variant: "tiff" }), tiff, whole);
  var decodeGif = onWholeRings(new bitwring.LzwDecoder({ variant: "gif" }), gif, whole);
  var encoder = new bitwring.LzwEncoder(), decoder = new bitwring.LzwDecoder({ variant: "tiff" });`;

const RACE = {
  "encode .Z": "encodeZ()",
  "encode .Z, 4 KB rings": "drive(encoder, smallInput, smallOutput, plain, sink, 4096)",
  "fflate, level 1": "fflate.deflateSync(plain, { level: 1 })",
  "decode TIFF": "decodeTiff()",
  "decode TIFF, 4 KB rings": "drive(decoder, smallInput, smallOutput, tiff, sink, 4096)",
  utif2: "utif.decode._decodeLZW(tiff, 0, tiff.length, sink, 0, 8)",
  "decode GIF": "decodeGif()",
  omggif: "GifReaderLZWOutputIndexStream(gifBlocks, 0, sink, sink.length)",
};

/** GIF's code size and sub-blocks, which omggif expects around the codes. */
function inSubBlocks(codes) {
  const parts = [Uint8Array.of(8)];
  for (let at = 0; at < codes.length; at += 255) {
    const block = codes.subarray(at, at + 255);
    parts.push(Uint8Array.of(block.length), block);
  }
  return new Uint8Array(Buffer.concat([...parts, Uint8Array.of(0)]));
}

const speeds = { QuickJS: [], Node: [] };
for (const file of [...texts, charts[0], charts[3], charts[6]]) {
  const plain = readCorpus(file);
  const [tiff, gif] = ["tiff", "gif"].map((variant) =>
    encode("lzw", plain, { settings: { variant } }),
  );
  const arrays = { plain, tiff, gif, gifBlocks: inSubBlocks(gif) };
  const repeats = Math.ceil(100_000 / plain.length);
  const contenders = Object.fromEntries(
    Object.entries(RACE).map(([name, code]) => [name, `for (var n = ${repeats}; n--;) ${code}`]),
  );
  const row = (seconds) => ({
    file,
    ...Object.fromEntries(
      Object.entries(seconds).map(([name, time]) => [name, (plain.length * repeats) / time / 1e6]),
    ),
  });
  speeds.QuickJS.push(row(await raceInQuickJs({ arrays, setup: RACE_SETUP, contenders })));
  speeds.Node.push(row(raceOnNode({ arrays, setup: RACE_SETUP, contenders }, 25)));
}
for (const [engine, rows] of Object.entries(speeds)) printTable(`LZW on ${engine}: MB/s`, rows);

// Every pair of different settings, from a window of 2^6 to 2^12.
const settings = [6, 7, 8, 9, 10, 11, 12].flatMap((windowBits) =>
  [3, 4, 5, 6, 7]
    .filter((lookaheadBits) => lookaheadBits < windowBits)
    .map((lookaheadBits) => ({ windowBits, lookaheadBits })),
);
printTable(
  "heatshrink: wrong settings that the decoder notices",
  [50, 200, 1000, 4000].map((bytes) => {
    const outcomes = texts.flatMap((file) => {
      const plain = readCorpus(file).subarray(0, bytes);
      return settings.flatMap((written) => {
        const packed = encode("heatshrink", plain, { settings: written });
        return settings
          .map((read) => checkedRun(new bitwring.HeatshrinkDecoder(read), packed))
          .filter((result) => Buffer.compare(result.bytes, plain) !== 0);
      });
    });
    const noticed = outcomes.filter(({ status }) => status < 0).length;
    return {
      "text bytes": bytes,
      "wrong decodes": outcomes.length,
      "% noticed": (100 * noticed) / outcomes.length,
    };
  }),
);
