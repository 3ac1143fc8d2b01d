import { decode, encode } from "../../../dist/esm/targets/node/index.mjs";
import { joined, pgm, scene } from "../../codec-support/grey-pages.mjs";
import { checkedRun } from "../../conformance/checked-run.mjs";
import { bitwring } from "../../support/engines.mjs";

const maxOutput = 1 << 20;
const files = [pgm(24, 10), joined(pgm(9, 7), pgm(9, 7, scene(9, 7, 1)), pgm(2, 3))];

function target(codec, variants, decoder) {
  return {
    seeds: variants.flatMap((settings) => files.map((file) => encode(codec, file, { settings }))),
    run(bytes) {
      decoder.reset();
      checkedRun(decoder, bytes, { inputSize: 7, outputSize: 13, maxOutput });
      decode(bytes, { codec, maxOutput });
    },
  };
}

export default {
  dpcm: target(
    "dpcm",
    [{}, { predictor: "linear", coder: "huffman" }, { predictor: "frame" }, { predictor: "blend" }],
    new bitwring.DpcmDecoder({ width: 64, height: 64, predictor: "blend", coder: "huffman" }),
  ),
  bitplane: target(
    "bitplane",
    [{}, { planes: "binary" }, { coder: "runs" }],
    new bitwring.BitplaneDecoder({ width: 64 }),
  ),
};
