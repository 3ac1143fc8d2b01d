import { readFileSync } from "node:fs";
import { encode, transcode } from "../../../dist/esm/targets/node/index.mjs";
import { sparseBytes } from "../../codec-support/sources.mjs";
import { bitwring } from "../../support/engines.mjs";
import { readCorpus } from "../../support/environment.mjs";
import { printTable, RACE_TOOLS, raceInQuickJs, withMeans } from "../measure.mjs";

const yardstick = readFileSync(new URL("../peers/golomb.js", import.meta.url), "utf8");
const chart = (number) => readCorpus(`bilevel/ccitt${number}.pbm`).subarray(-216 * 2376);
const texts = ["alice29.txt", "cp.html", "nmea.log", "xargs.1"];
const files = [
  ...texts.map((name) => [name, readCorpus(`text/${name}`)]),
  ...[1, 2, 3, 4, 5, 6, 7, 8].map((number) => [`ccitt${number}`, chart(number)]),
];
const timed = files.filter(([name]) => ["cp.html", "ccitt1", "ccitt2", "ccitt4"].includes(name));
const CODECS = ["golomb", "diff-golomb"];

const sizes = (codec, bytes) => ({
  [`${codec}, optimal`]: encode(codec, bytes, { settings: { rule: "optimal" } }).length,
  [`${codec}, power of two`]: encode(codec, bytes, { settings: { rule: "power-of-two" } }).length,
  [`${codec}, adaptive`]: encode(codec, bytes).length,
});

printTable(
  "Golomb runs, bytes",
  files.map(([file, bytes]) => ({
    file,
    raw: bytes.length,
    ...sizes("golomb", bytes),
    ...sizes("diff-golomb", bytes),
  })),
);

printTable(
  "Golomb runs on 100,000 bytes of independent bits (synthetic), bytes",
  [2, 5, 20, 128, 1000].map((rarity) => {
    const bytes = sparseBytes(100_000, rarity);
    const ones = bytes.reduce((sum, byte) => sum + byte.toString(2).replaceAll("0", "").length, 0);
    const entropy = bitwring.entropyOfWeights([ones, 8 * bytes.length - ones]) * bytes.length;
    return { ones: `1 in ${rarity}`, entropy, ...sizes("golomb", bytes) };
  }),
);

/** Megabytes of output a second, with the same table-driven checksum in every contender. */
async function decodingSpeeds(plain, packed, peer, decoders) {
  const names = Object.keys(decoders);
  const seconds = await raceInQuickJs({
    arrays: { plain, packed },
    setup: `${yardstick}${RACE_TOOLS}
      var output = new bitwring.Ring(plain.length + 1);
      var runs = [${names.map((name) => `onWholeRings(new bitwring.${decoders[name]}, packed, output)`)}];
      function byBits() { checksum(packed); ${peer}(packed, output.data, plain.length); }
      mustGive(plain, output.data, runs.concat(byBits))`,
    contenders: {
      "bit by bit": "byBits()",
      ...Object.fromEntries(names.map((name, index) => [name, `runs[${index}]()`])),
    },
    rounds: 7,
  });
  return Object.fromEntries([
    ...Object.entries(seconds).map(([name, time]) => [name, plain.length / 1e6 / time]),
    ...names.map((name) => [`${name}, times`, seconds["bit by bit"] / seconds[name]]),
  ]);
}

const ORDERS = [
  ["the optimal order", { rule: "optimal" }, "decodeBitByBit"],
  ["an adaptive order", {}, "decodeAdaptiveBitByBit"],
];
for (const codec of CODECS) {
  const differential = codec === "diff-golomb";
  const decoders = {
    "default table": `GolombDecoder({ differential: ${differential} })`,
    "12-bit table": `GolombDecoder({ differential: ${differential}, lookupBits: 12 })`,
  };
  for (const [order, settings, peer] of ORDERS) {
    const rows = [];
    for (const [file, plain] of timed) {
      const packed = encode(codec, plain, { settings });
      rows.push({ file, ...(await decodingSpeeds(plain, packed, peer, decoders)) });
    }
    printTable(`${codec} decoding under QuickJS at ${order}, MB/s`, withMeans(rows));
  }
}

const recordings = ["accel-a", "ecg-a", "imu-a", "ppg-a", "seismic-a"].flatMap((file) => {
  const lines = Buffer.from(readCorpus(`counts/${file}.csv`))
    .toString()
    .trim()
    .split("\n");
  const values = lines.slice(1).flatMap((line) => line.split(",").map(Number));
  if (values.some((value) => value !== (value << 16) >> 16)) return [];
  const channels = lines[0].split(",").length;
  const bytes = new Uint8Array(Int16Array.from(values).buffer);
  const pack = (coefficients) =>
    transcode(new bitwring.RiceEncoder({ channels, coefficients }), bytes);
  return { file, values, channels, bytes, pack };
});

printTable(
  "Rice on 16-bit recordings, bytes",
  recordings.map(({ file, values, channels, bytes, pack }) => {
    const fitted = (count) => pack(bitwring.fitSamplePredictor(values, count, channels)).length;
    return {
      file,
      raw: bytes.length,
      differences: pack([1]).length,
      "2,-1": pack([2, -1]).length,
      "fit 1": fitted(1),
      "fit 3": fitted(3),
    };
  }),
);

const riceRows = [];
for (const { file, channels, bytes, pack } of recordings) {
  const decoders = { ours: `RiceDecoder({ channels: ${channels} })` };
  const speeds = await decodingSpeeds(bytes, pack([1]), "decodeRiceBitByBit", decoders);
  riceRows.push({ file, ...speeds });
}
printTable(
  "Rice decoding under QuickJS, MB/s; the peer knows only differences",
  withMeans(riceRows),
);
