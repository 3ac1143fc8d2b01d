// `pack` beside `gzip -9`, and how its time grows with the length of a cell or a line.
import { readdirSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { pack, unpack } from "../../../dist/esm/targets/node/index.mjs";
import { corpusPath, readCorpus } from "../../support/environment.mjs";
import { LOGGER_KINDS, loggerFile } from "../../tables/logger-files.mjs";
import { printTable } from "../measure.mjs";

const real = ["sensor", "wild"].flatMap((folder) =>
  readdirSync(corpusPath(folder)).map((name) => `${folder}/${name}`),
);
const files = [
  ...[...real, "text/nmea.log"].map((name) => [name, readCorpus(name)]),
  ...LOGGER_KINDS.map((kind) => [kind, Buffer.from(loggerFile(kind, 3000))]),
];
printTable(
  "pack and gzip -9, in bytes",
  files.map(([file, bytes]) => {
    const [packed, gzip] = [pack(bytes).length, gzipSync(bytes, { level: 9 }).length];
    return { file, bytes: bytes.length, pack: packed, gzip, "pack / gzip": packed / gzip };
  }),
);

function cpuMs(file) {
  const times = [0, 1, 2].map(() => {
    const before = process.cpuUsage();
    unpack(pack(file, { maxError: 1 }));
    return process.cpuUsage(before).user / 1000;
  });
  return Math.min(...times);
}

const LINES = {
  digits: (length) => `1,${"7".repeat(length)}x`,
  "digits, between semicolons": (length) => `1,5;${"7".repeat(length)},`,
  "a minus and digits": (length) => `1,-${"7".repeat(length)}+`,
  blanks: (length) => `1,${" ".repeat(length)}x`,
  words: (length) => `1,${"a1 b ".repeat(length / 5)}`,
  "groups of digits": (length) => `1\t1${".000".repeat(length / 4)}x`,
  "quotation marks": (length) => `1,"${'"a'.repeat(length / 2)}`,
  "open quotation marks on each line": (length) => 'a","b\n'.repeat(length / 6),
};
printTable(
  "CPU milliseconds to pack with a bound and unpack, by the length of a line",
  Object.entries(LINES).map(([line, make]) => {
    const [short, long] = [40_000, 400_000].map((length) => cpuMs(`${make(length)}\n`.repeat(2)));
    return { line, "40,000": short, "400,000": long, ratio: long / short };
  }),
);
