// `npm run peers` makes the corpus's peers.tsv again: the bytes that other compressors need for each
// recording in counts/. A peer that is not installed leaves its column empty. It needs:
//   gzip, xz, zstd, flac, aec   from Debian: gzip xz-utils zstd flac libaec-tools
//   pcodec, tamp                a Python, named by PYTHON, that has imagecodecs with pcodec, and tamp
//   heatshrink                  Espruino's own, through ESPRUINO
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runInterpreter } from "../support/engines.mjs";
import { corpusPath, hasTools, inScratchFolder, runTool } from "../support/environment.mjs";
import { packSamples } from "../support/signals.mjs";

const PYTHON = process.env.PYTHON ?? "python3";
/** What `flac` writes before the first frame: its mark, STREAMINFO and the name of its library. */
const FLAC_HEADER_BYTES = 86;

const sizeBy = (tool, flags, bytes) => runTool(tool, flags.split(" "), bytes).length;
const sumOver = (columns, sizeOf) => columns.reduce((sum, column) => sum + sizeOf(column), 0);
const pythonRuns = (code) => spawnSync(PYTHON, ["-c", code]).status === 0;

/** The length of what a Python expression makes of the bytes `data`. */
function sizeByPython(imports, expression, bytes) {
  const code = `import sys, ${imports}; data = sys.stdin.buffer.read(); print(len(${expression}))`;
  return Number(Buffer.from(runTool(PYTHON, ["-c", code], bytes)));
}

/** Each column's differences, folded to 0, 1, 2… and split into planes of their first, second… bytes. */
function shuffledDeltas({ columns, width }) {
  const planes = columns.flatMap((column) => {
    const deltas = column.map((value, at) => {
      const delta = ((value - (column[at - 1] ?? 0)) << (32 - 8 * width)) >> (32 - 8 * width);
      return (delta << 1) ^ (delta >> 31);
    });
    return Array.from({ length: width }, (_, plane) =>
      Uint8Array.from(deltas, (delta) => delta >> (8 * plane)),
    );
  });
  return Buffer.concat(planes);
}

function aecSize(bytes, width) {
  return inScratchFolder((cwd) => {
    writeFileSync(join(cwd, "in"), bytes);
    runTool("aec", `-s -j 16 -r 4096 -n ${8 * width} in out`.split(" "), "", { cwd });
    return statSync(join(cwd, "out")).size;
  });
}

function flacSize(bytes, width) {
  const layout = `--endian=little --sign=signed --channels=1 --bps=${8 * width} --sample-rate=44100`;
  const flags = `-8 --lax --no-padding --no-seektable --force-raw-format ${layout} -s -c -`;
  return sizeBy("flac", flags, bytes) - FLAC_HEADER_BYTES;
}

function heatshrinkSize(bytes) {
  const script = `var data = atob("${Buffer.from(bytes).toString("base64")}");
    print(require("heatshrink").compress(data).length);`;
  return Number(runInterpreter(process.env.ESPRUINO, [], script)[0]);
}

const eachChannel =
  (sizeOf) =>
  ({ columns, width }) =>
    sumOver(columns, (column) => sizeOf(packSamples(column, width), width));

/** For each: whether it is here, and its size for a recording. */
const PEERS = {
  raw: [true, ({ raw }) => raw.length],
  heatshrink: [process.env.ESPRUINO, ({ raw }) => heatshrinkSize(raw)],
  tamp: [
    pythonRuns("import tamp"),
    ({ raw }) => sizeByPython("tamp", "tamp.compress(data, window=10, extended=True)", raw),
  ],
  gzip: [hasTools("gzip"), ({ raw }) => sizeBy("gzip", "-9", raw)],
  xz: [hasTools("xz"), ({ raw }) => sizeBy("xz", "-9e", raw)],
  aec: [hasTools("aec"), eachChannel(aecSize)],
  flac: [hasTools("flac"), eachChannel(flacSize)],
  "delta+shuffle+zstd": [hasTools("zstd"), (each) => sizeBy("zstd", "-19", shuffledDeltas(each))],
  pcodec: [
    pythonRuns("import imagecodecs; assert imagecodecs.PCODEC.available"),
    eachChannel((bytes, width) => {
      const call = `imagecodecs.pcodec_encode(numpy.frombuffer(data, "<i${width}"), level=12)`;
      return sizeByPython("imagecodecs, numpy", call, bytes);
    }),
  ],
};

/** Samples have 16 bits, or 32 where any of the file's needs it. */
function readRecording(file) {
  const [, ...lines] = readFileSync(corpusPath(`counts/${file}`), "utf8")
    .trim()
    .split("\n");
  const rows = lines.map((line) => line.split(",").map(Number));
  const width = rows.flat().every((value) => value === (value << 16) >> 16) ? 2 : 4;
  const columns = rows[0].map((_, channel) => rows.map((row) => row[channel]));
  return { columns, width, raw: packSamples(rows.flat(), width) };
}

const missing = Object.keys(PEERS).filter((name) => !PEERS[name][0]);
if (missing.length > 0) console.error(`Not installed, and left empty: ${missing.join(", ")}`);
console.log(["file", ...Object.keys(PEERS)].join("\t"));
for (const file of readdirSync(corpusPath("counts")).filter((name) => name.endsWith(".csv"))) {
  const recording = readRecording(file);
  const sizes = Object.values(PEERS).map(([isHere, sizeOf]) => (isHere ? sizeOf(recording) : ""));
  console.log([file, ...sizes].join("\t"));
}
