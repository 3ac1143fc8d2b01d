import { readFileSync } from "node:fs";
import { geometricMean } from "../support/data.mjs";
import { corpusPath } from "../support/environment.mjs";
import { packSamples } from "../support/signals.mjs";

const linesOf = (name) => readFileSync(corpusPath(name), "utf8").trim().split("\n");

/** The corpus's integer recordings, each with its `peers`: sizes by method, `raw` among them. */
export function readCounts() {
  const [methods, ...sizes] = linesOf("peers.tsv").map((line) => line.split("\t"));
  return sizes.map((fields) => {
    const [header, ...lines] = linesOf(`counts/${fields[0]}`);
    return {
      file: fields[0],
      names: header.split(","),
      rows: lines.map((line) => line.split(",").map(Number)),
      peers: Object.fromEntries(
        methods.slice(1).map((method, at) => [method, Number(fields[at + 1])]),
      ),
    };
  });
}

/** The samples that the peers were given: 16 bits each, or 32 where any needs it. */
export const rawBytes = ({ rows, peers }) =>
  packSamples(rows.flat(), peers.raw / rows.flat().length);

/** The geometric mean of the ratios that `sizeOf(recording, index)` reaches. */
export const countsRatio = (sizeOf) =>
  geometricMean(readCounts().map((each, at) => each.peers.raw / sizeOf(each, at)));
