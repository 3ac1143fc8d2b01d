// Huffman against the optimal code and a bit-by-bit decoder; its relatives against the entropy.
import { readFileSync } from "node:fs";
import { encode, trainCodebook, transcode } from "../../../dist/esm/targets/node/index.mjs";
import { drawBytes, STEADY_SOURCES } from "../../codec-support/sources.mjs";
import { countBytes, optimalBits } from "../../entropy/reference.mjs";
import { bitwring } from "../../support/engines.mjs";
import { readCorpus } from "../../support/environment.mjs";
import { printTable, RACE_TOOLS, raceInQuickJs } from "../measure.mjs";

const fromCorpus = (names) => names.map((name) => [name, readCorpus(name)]);
const texts = fromCorpus(["text/alice29.txt", "text/nmea.log", "text/cp.html", "text/xargs.1"]);
const charts = fromCorpus([1, 2, 3, 4, 5, 6, 7, 8].map((chart) => `bilevel/ccitt${chart}.pbm`));
const synthetic = Object.entries(STEADY_SOURCES).map(([name, weights]) => [
  `synthetic, ${name}`,
  drawBytes(weights, 100_000),
]);
const sizeOf = (codec, bytes, settings) => encode(codec, bytes, { settings }).length;

printTable(
  "Huffman, with all headers, against the whole file's optimal code, without any",
  [...texts, ...charts, ...synthetic].map(([file, bytes]) => {
    const optimal = Math.ceil(optimalBits(countBytes(bytes)) / 8);
    const host = sizeOf("huffman", bytes);
    const device = transcode(new bitwring.HuffmanEncoder(), bytes).length;
    const over = (size) => 100 * (size / optimal - 1);
    return {
      file,
      bytes: bytes.length,
      optimal,
      "-c huffman": host,
      "over, %": over(host),
      "device default": device,
      "over there, %": over(device),
    };
  }),
);

const VARIANTS = {
  "shannon-fano": ["shannon-fano"],
  tunstall: ["tunstall"],
  "arithmetic, static": ["arithmetic", { model: "static" }],
  adaptive: ["arithmetic"],
  "adaptive, 8 context bits": ["arithmetic", { contextBits: 8 }],
  "rle, escape": ["rle"],
  pairs: ["rle", { form: "pairs" }],
  bits: ["rle", { form: "bits" }],
};

printTable(
  "Bytes from the other entropy and run-length coders",
  [...texts, charts[0], charts[3]].map(([file, bytes]) => ({
    file,
    "entropy of bytes": Math.ceil((bitwring.entropy(bytes) * bytes.length) / 8),
    ...Object.fromEntries(
      Object.entries(VARIANTS).map(([name, [codec, flags]]) => [name, sizeOf(codec, bytes, flags)]),
    ),
  })),
);

const peers = readFileSync(new URL("../peers/huffman.js", import.meta.url), "utf8");

/** All get the whole stream at once, and must give `plain` back before they are timed. */
async function decodingRows([file, plain]) {
  const codebook = trainCodebook(plain);
  const seconds = await raceInQuickJs({
    arrays: {
      plain,
      lengths: Uint8Array.from(codebook.lengths, (digit) => parseInt(digit, 16)),
      fixed: transcode(new bitwring.CodebookEncoder({ codebook }), plain),
      blocks: encode("huffman", plain),
      smallBlocks: transcode(new bitwring.HuffmanEncoder(), plain),
    },
    setup: `${peers}${RACE_TOOLS}
      var output = new bitwring.Ring(plain.length + 8), end = fixed.length - 4;
      var tree = buildTree(lengths), sorted = sortCode(lengths);
      var byCodebook = onWholeRings(new bitwring.CodebookDecoder(${JSON.stringify({ codebook })}), fixed, output);
      var byBlocks = onWholeRings(new bitwring.HuffmanDecoder(), blocks, output);
      var bySmallBlocks = onWholeRings(new bitwring.HuffmanDecoder(), smallBlocks, output);
      function byTree() { walkTree(tree, fixed, 9, end, output.data); checksum(fixed); }
      function byCounts() { countUp(sorted, fixed, 9, end, output.data); checksum(fixed); }
      mustGive(plain, output.data, [byCodebook, byBlocks, bySmallBlocks, byTree, byCounts])`,
    contenders: {
      codebook: "byCodebook()",
      blocks: "byBlocks()",
      smallBlocks: "bySmallBlocks()",
      tree: "byTree()",
      counts: "byCounts()",
      crc: "checksum(fixed)",
    },
    rounds: 15,
  });
  const ours = { blocks: "-c huffman", smallBlocks: "device default", codebook: "codebook" };
  return Object.entries(ours).map(([name, stream]) => ({
    file,
    stream,
    "MB/s": plain.length / seconds[name] / 1e6,
    "times a canonical bit-by-bit decoder": seconds.counts / seconds[name],
    "times a tree walk": seconds.tree / seconds[name],
    "times a tree walk without its CRC": (seconds.tree - seconds.crc) / seconds[name],
  }));
}

const rows = [];
for (const file of [texts[0], texts[1], charts[0], charts[3]])
  rows.push(...(await decodingRows(file)));
printTable("Huffman decoding under QuickJS; every decoder also computes the CRC-32", rows);
