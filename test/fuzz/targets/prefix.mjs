import {
  buildTunstallCodebook,
  decode,
  encode,
  trainChances,
  trainCodebook,
} from "../../../dist/esm/targets/node/index.mjs";
import { checkedRun } from "../../conformance/checked-run.mjs";
import { bytesOf, proseBytes, randomBytes } from "../../support/data.mjs";
import { bitwring } from "../../support/engines.mjs";

const maxOutput = 1 << 18;
const samples = [
  bytesOf("aaaa"),
  Buffer.concat([proseBytes(900), new Uint8Array(400), randomBytes(99)]),
];
const codebook = trainCodebook(samples[1]);
const codebookText = JSON.stringify(codebook);
const gappy = { words: { a: "0", b: "1000000000000001" } };

/** Gives each case to the host, and to a device decoder whose contract is checked. */
function decoding(codec, variants, decoder, settings = {}) {
  return {
    seeds: variants.flatMap((each) =>
      samples.map((bytes) => encode(codec, bytes, { settings: each })),
    ),
    run(bytes) {
      const rings = { inputSize: 1 + (bytes.length % 97), outputSize: 1 + (bytes.length % 211) };
      const [first, second] = [rings, {}].map((sizes) => {
        decoder.reset();
        return checkedRun(decoder, bytes, { ...sizes, maxOutput });
      });
      const ended = first.status <= 0 && second.status <= 0;
      if (ended && (first.status !== second.status || Buffer.compare(first.bytes, second.bytes))) {
        throw new Error("the result depends on the size of the rings");
      }
      decode(bytes, { codec, settings, maxOutput });
    },
  };
}

const parsing = (codec, flag, tables) => ({
  seeds: tables.map((table) => bytesOf(JSON.stringify(table))),
  run: (bytes) =>
    encode(codec, samples[0], { settings: { [flag]: Buffer.from(bytes).toString() } }),
});

const blocks = [{}, { blockSize: 300 }, { symbolBits: 3 }, { symbolBits: 9 }];
const models = [{}, { model: "markov" }, { model: "static", symbolBits: 4 }, { contextBits: 2 }];
const words = buildTunstallCodebook([9, 3, 2, 1], { symbolBits: 2, wordBits: 5 });
const withWords = { codebook: JSON.stringify(words) };
const withCodebook = { codebook: codebookText };

export default {
  huffman: decoding("huffman", blocks, new bitwring.HuffmanDecoder({ symbolBits: 9 })),
  "shannon-fano": decoding(
    "shannon-fano",
    blocks,
    new bitwring.ShannonFanoDecoder({ lookupBits: 4 }),
  ),
  "huffman codebook": decoding(
    "huffman",
    [withCodebook],
    new bitwring.CodebookDecoder({ codebook }),
    withCodebook,
  ),
  tunstall: decoding(
    "tunstall",
    [{}, { symbolBits: 1, wordBits: 4, blockSize: 200 }],
    new bitwring.TunstallDecoder(),
  ),
  "tunstall codebook": decoding(
    "tunstall",
    [withWords],
    new bitwring.TunstallCodebookDecoder({ codebook: words }),
    withWords,
  ),
  arithmetic: decoding("arithmetic", models, new bitwring.ArithmeticDecoder({ contextBits: 2 })),
  "rle escape": decoding("rle", [{}, { escape: 0 }], new bitwring.RleDecoder()),
  "rle pairs": decoding(
    "rle",
    [{ lengthBits: 3 }, { lengthBits: 16 }],
    new bitwring.RunPairDecoder(),
  ),
  "rle coded pairs": decoding(
    "rle",
    [withCodebook],
    new bitwring.RunPairDecoder({ codebook }),
    withCodebook,
  ),
  "rle bits": decoding("rle", [{ form: "bits", lengthBits: 3 }], new bitwring.BitRunDecoder()),
  "huffman codebook file": parsing("huffman", "codebook", [codebook, gappy, ["0", "10"]]),
  "tunstall codebook file": parsing("tunstall", "codebook", [
    words,
    { a: "00", ba: "01", bb: "11" },
    [[97], [0, 0], [0, 97]],
  ]),
  "arithmetic chances file": parsing("arithmetic", "chances", [
    {
      symbolBits: 2,
      contextBits: 1,
      zeroChances: trainChances(samples[1], { symbolBits: 2, contextBits: 1 }),
    },
  ]),
};
