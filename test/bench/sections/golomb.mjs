import { readFileSync } from "node:fs";
import { makeCrcTable, updateRingCrcByTable } from "../../../dist/esm/src/core/crc32-table.mjs";
import { encode, transcode } from "../../../dist/esm/targets/node/index.mjs";
import { sparseBytes } from "../../runs/golomb-data.mjs";
import { bitwring } from "../../support/engines.mjs";
import { readCorpus } from "../../support/environment.mjs";
import { geometricMean, printTable, raceInQuickJs } from "../measure.mjs";

const yardstick = readFileSync(new URL("../../runs/golomb-bit-by-bit.js", import.meta.url), "utf8");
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
async function decodingSpeeds(codec, plain) {
  const differential = codec === "diff-golomb";
  const arrays = {
    fixed: encode(codec, plain, { settings: { rule: "optimal" } }),
    adaptive: encode(codec, plain),
  };
  const seconds = await raceInQuickJs({
    arrays,
    setup: `${yardstick}
      var crcTable = (${makeCrcTable})(), checksum = ${updateRingCrcByTable};
      var output = new bitwring.Ring(${plain.length + 1}), target = new Uint8Array(output.size);
      function contender(packed, tableBits) {
        var decoder = new bitwring.GolombDecoder({ differential: ${differential}, tableBits: tableBits });
        var input = new bitwring.Ring(packed.length);
        input.write(packed);
        return function () {
          decoder.reset(); output.reset(); input.reset();
          input.used = input.size; input.close();
          if (decoder.run(input, output) !== 0 || output.used !== ${plain.length}) throw "failed";
        };
      }
      var usual = contender(fixed), large = contender(fixed, 12), adapting = contender(adaptive);`,
    contenders: {
      "bit by bit": `checksum(crcTable, -1, { data: fixed, size: fixed.length }, 0, fixed.length);
        if (decodeBitByBit(fixed, target) !== ${8 * plain.length}) throw "failed"`,
      "default table": "usual()",
      "12-bit table": "large()",
      adaptive: "adapting()",
    },
    rounds: 7,
  });
  const rate = ([name, time]) => [name, plain.length / 1e6 / time];
  return {
    ...Object.fromEntries(Object.entries(seconds).map(rate)),
    "default table, times": seconds["bit by bit"] / seconds["default table"],
    "12-bit table, times": seconds["bit by bit"] / seconds["12-bit table"],
  };
}

for (const codec of CODECS) {
  const rows = [];
  for (const [file, bytes] of timed) rows.push({ file, ...(await decodingSpeeds(codec, bytes)) });
  const means = Object.keys(rows[0])
    .slice(1)
    .map((key) => [key, geometricMean(rows.map((row) => row[key]))]);
  rows.push({ file: "geometric mean", ...Object.fromEntries(means) });
  printTable(`${codec} decoding under QuickJS at the optimal order, MB/s (goal: 3 times)`, rows);
}

printTable(
  "Rice on 16-bit recordings, bytes",
  ["accel-a", "ecg-a", "imu-a", "ppg-a", "seismic-a"].flatMap((file) => {
    const lines = Buffer.from(readCorpus(`counts/${file}.csv`))
      .toString()
      .trim()
      .split("\n");
    const values = lines.slice(1).flatMap((line) => line.split(",").map(Number));
    if (values.some((value) => value !== (value << 16) >> 16)) return [];
    const channels = lines[0].split(",").length;
    const bytes = new Uint8Array(Int16Array.from(values).buffer);
    const size = (coefficients) =>
      transcode(new bitwring.RiceEncoder({ channels, coefficients }), bytes).length;
    const fitted = (count) => size(bitwring.fitSamplePredictor(values, count, channels));
    return {
      file,
      raw: bytes.length,
      differences: size([1]),
      "2,-1": size([2, -1]),
      "fit 1": fitted(1),
      "fit 3": fitted(3),
    };
  }),
);
