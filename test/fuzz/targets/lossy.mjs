import { decode, encode } from "../../../dist/esm/targets/node/index.mjs";
import { checkedRun } from "../../conformance/checked-run.mjs";
import { bitwring } from "../../support/engines.mjs";
import { packSamples, pgmFile, scene, tableFile, vibration } from "../../support/signals.mjs";

const maxOutput = 1 << 20;

const jpegs = [{}, { quality: 100, restartInterval: 2 }, { quality: 5 }].map((settings) =>
  encode("jpeg", pgmFile(27, 20, scene(27, 20)), { settings }),
);
const signals = [
  { channels: 1, step: "1" },
  { channels: 3, step: "40", blockSize: 8 },
  { channels: 2, step: "900", blockSize: 128, sample: "int32" },
].map((settings) => {
  const samples = packSamples(vibration(150, settings.channels), settings.sample ? 4 : 2);
  return encode("transform", samples, { settings });
});

const tables = [
  "time,a,b\n1,2.5,NA\n2,-3e2,7\n3,0.125\n\n4,1,9,x\n",
  '"Run";2\r\nx;y\r\n1,5;2147483647\r\n-0,25;-9\r\n',
].map((text) => Buffer.from(text));
const description = JSON.stringify({
  preamble: [["a", "b"]],
  rows: 2,
  widths: [2, 1],
  columns: [
    { scale: { decimals: 1, low: -5, high: 90, rises: true }, text: [0, ""] },
    { text: ["x", ""] },
  ],
});
const twoSamples = encode("transform", packSamples([3, 9], 4), { settings: { sample: "int32" } });

/** Small rings make a decoder stop and go on in every state, under the contract's checks. */
const onDevice = (seeds, decoder) => ({
  seeds,
  run(bytes) {
    decoder.reset();
    checkedRun(decoder, bytes, { inputSize: 5, outputSize: 61, maxOutput });
  },
});

const onHost = (seeds, codec) => ({ seeds, run: (bytes) => decode(bytes, { codec, maxOutput }) });

export default {
  jpeg: onHost(jpegs, "jpeg"),
  "jpeg on a device": onDevice(jpegs, new bitwring.JpegDecoder()),
  transform: onHost(signals, "transform"),
  "transform of a table": onHost(
    tables.map((table) => encode("transform", table)),
    "transform",
  ),
  "transform's table description": {
    seeds: [Buffer.from(description)],
    run: (json) => decode(tableFile(json, twoSamples), { maxOutput }),
  },
  "transform's CSV input": { seeds: tables, run: (bytes) => encode("transform", bytes) },
  "transform on a device": onDevice(
    signals,
    new bitwring.TransformDecoder({ channels: 4, blockSize: 128, sample: "int32" }),
  ),
};
