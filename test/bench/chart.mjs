// `npm run chart` redraws the README's chart of ratio against memory.
import { writeFileSync } from "node:fs";
import { tryCodecs } from "../../dist/esm/targets/node/analyze/common/codecs.mjs";
import { scatterPlot } from "../../dist/esm/targets/node/analyze/plots.mjs";
import { countsRatio, rawBytes, readCounts } from "../sensor/counts.mjs";
import { encodeRows } from "../sensor/rows.mjs";
import { bitwring } from "../support/engines.mjs";

const BYTE_CODECS = ["heatshrink", "lzw", "huffman", "arithmetic"];
const PEERS = {
  pcodec: "pcodec",
  "delta+shuffle+zstd": "zstd -19 on byte-split deltas",
  flac: "FLAC",
  xz: "xz -9e",
  gzip: "gzip -9",
};

const sensorPoints = ["fast", "best"].map((level) => ({
  label: `sensor log, ${level}`,
  x: bitwring.SensorEncoder.tableBytes({ channels: 3, level }),
  y: countsRatio(({ rows, names }) => encodeRows(rows, { names, level }).length),
}));

const tried = readCounts().map((recording) => tryCodecs("bytes", rawBytes(recording)));
const bytePoints = BYTE_CODECS.map((label) => {
  const results = tried.map((all) => all.find(({ name }) => name === label));
  return {
    label,
    x: results[0].tableBytes,
    y: countsRatio((_, at) => results[at].bytes),
    isMuted: true,
  };
});

const levels = Object.entries(PEERS).map(([peer, label]) => ({
  label,
  y: countsRatio(({ peers }) => peers[peer]),
}));

writeFileSync(
  new URL("../../docs/ratio-memory.svg", import.meta.url),
  scatterPlot(
    [...sensorPoints, ...bytePoints],
    "encoder tables for three channels, bytes",
    "ratio on eight real recordings",
    { width: 720, logX: true, levels },
  ) + "\n",
);
