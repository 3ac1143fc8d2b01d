import { decode, encode } from "../../../dist/esm/targets/node/index.mjs";
import { sparseBytes } from "../../codec-support/sources.mjs";
import { checkedRun } from "../../conformance/checked-run.mjs";
import { proseBytes } from "../../support/data.mjs";
import { bitwring } from "../../support/engines.mjs";

const maxOutput = 1 << 20;

/** The device decoder must keep its contract on odd rings, and the host must name the fault. */
function target(codec, variants, decoder) {
  const inputs = [sparseBytes(600, 30), proseBytes(101), new Uint8Array(500)];
  return {
    seeds: variants.flatMap((settings) =>
      inputs.map((plain) => encode(codec, plain, { settings })),
    ),
    run(bytes) {
      decoder.reset();
      checkedRun(decoder, bytes, { inputSize: 53, outputSize: 499, maxOutput });
      decode(bytes, { codec, maxOutput });
    },
  };
}

const orders = [{}, { order: 1 }, { order: 21 }, { order: 3000 }];

export default {
  golomb: target("golomb", orders, new bitwring.GolombDecoder()),
  "diff-golomb": target("diff-golomb", orders, new bitwring.GolombDecoder({ differential: true })),
  rice: target(
    "rice",
    [...orders, { sample: "uint8", channels: 3, fit: 3 }],
    new bitwring.RiceDecoder({ channels: 3 }),
  ),
};
