// Checksums would stop nearly all damage at the door, so most of these put them right again.
import { doesNotThrow, equal } from "node:assert";
import { deflateRawSync } from "node:zlib";
import { pack, unpack } from "../../../dist/esm/targets/node/index.mjs";
import { readLog } from "../../../dist/esm/targets/host/log/read/read-log.mjs";
import { readTable } from "../../../dist/esm/targets/host/table/read-table.mjs";
import { csvChunks } from "../../../dist/esm/targets/host/table/write-csv.mjs";
import { checkedRun } from "../../conformance/checked-run.mjs";
import { frameWithAnnex, resealed } from "../../sensor/forged.mjs";
import { encodeRows, LEVELS, mixedRows, timed } from "../../sensor/rows.mjs";
import { bitwring } from "../../support/engines.mjs";

const maxOutput = 1 << 20;
const linesOf = (line) => Array.from({ length: 30 }, (_, row) => `${line(row)}\n`).join("");
const TABLES = [
  `time,x,note\n${linesOf((n) => `2024-02-28 23:${n + 20}:00,${n / 8},${n % 7 ? "ok" : '"a,""b"""'}`)}`,
  `Title\r\n\r\na;b;c\r\nV;°C;\r\n${linesOf((n) => `${n},5;-${n * n};${n % 3 ? "NA" : ""}\r`)}`,
  linesOf((n) => `1655061766469.263183593${n}\t${Math.sin(n)}\t=1+${n}`),
];

const logs = LEVELS.flatMap((level) => [
  encodeRows(mixedRows(60), { level }),
  encodeRows(
    timed(mixedRows(80)),
    { level, time: true, names: [..."tabcd°"], decimals: 2, maxError: 3, frameSize: 200 },
    { flushEvery: 9 },
  ),
  ...TABLES.map((csv) => pack(csv, { level, frameSize: 400 })),
]);

const decoder = new bitwring.SensorDecoder({ maxChannels: 8, maxFrameSize: 512 });

function readEverywhere(log) {
  decoder.reset();
  checkedRun(decoder, log, { inputSize: 7, outputSize: 61, maxOutput });
  unpack(log, { onLoss() {}, maxOutput });
}

/** The number of channels in a byte, then the JSON. */
const annexes = TABLES.map((csv) => {
  const { frame } = readLog([pack(csv)]).next().value;
  const { labels, layout } = frame.annex;
  return Buffer.from([frame.decimals.length, ...Buffer.from(JSON.stringify({ labels, layout }))]);
});

export default {
  "sensor log": { seeds: logs, run: readEverywhere },
  "sensor log, resealed": { seeds: logs, run: (log) => readEverywhere(resealed(log)) },
  "sensor log's annex": {
    seeds: annexes,
    run: (bytes) =>
      unpack(frameWithAnnex(bytes[0] || 1, deflateRawSync(bytes.subarray(1))), { maxOutput }),
  },
  "CSV file": {
    seeds: TABLES.flatMap((csv) => ["utf8", "latin1", "utf16le"].map((as) => Buffer.from(csv, as))),
    run(bytes) {
      const { preamble, rows } = readTable([bytes]);
      const read = Buffer.concat([...csvChunks([...preamble, ...rows], true)]).toString();
      const log = pack(bytes, { frameSize: 128 << (bytes.length % 6) });
      // Whatever pack has taken must come back: here a DataError is a fault too.
      doesNotThrow(() => equal(unpack(log, { verbatim: true }), read), Error);
    },
  },
};
