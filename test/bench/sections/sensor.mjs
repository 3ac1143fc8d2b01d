// The sensor log on the recordings in counts/, at default settings, names and framing included.
import { rawBytes, readCounts } from "../../sensor/counts.mjs";
import { encodeRows } from "../../sensor/rows.mjs";
import { bitwring, engines } from "../../support/engines.mjs";
import { readCorpus } from "../../support/environment.mjs";
import { FFLATE, printTable, raceInEspruino, raceInQuickJs, withMeans } from "../measure.mjs";

const PEERS = ["heatshrink", "tamp", "gzip", "xz", "aec", "flac", "delta+shuffle+zstd", "pcodec"];
const ESPRUINO_VALUES = 3000;
const recordings = readCounts();

printTable(
  "Sensor log: ratio",
  withMeans(
    recordings.map(({ file, names, rows, peers }) => ({
      file,
      fast: peers.raw / encodeRows(rows, { names }).length,
      best: peers.raw / encodeRows(rows, { names, level: "best" }).length,
      CSV: peers.raw / readCorpus(`counts/${file}`).length,
      ...Object.fromEntries(PEERS.map((peer) => [peer, peers.raw / peers[peer]])),
    })),
  ),
);

printTable(
  "Sensor log: the encoder's table bytes",
  ["fast", "best"].map((level) => {
    const bytes = (channels) => bitwring.SensorEncoder.tableBytes({ channels, level });
    return { level, "1 channel": bytes(1), "3 channels": bytes(3), "64 channels": bytes(64) };
  }),
);

/** Everyone starts from whole input in memory, and ends with whole output there. */
const quickJsSetup = (rows, names) => `${FFLATE}
  var rows = ${JSON.stringify(rows)}, row = rows[0].slice(), ring = new bitwring.Ring(raw.length);
  var options = { channels: row.length, names: ${JSON.stringify(names)} };
  var encoder = new bitwring.SensorEncoder(options), decoder = new bitwring.SensorDecoder();
  function encode(encoder, rows, ring) {
    encoder.reset();
    ring.reset();
    for (var i = 0, count = rows.length; i < count; i++) encoder.push(rows[i], ring);
    if (encoder.finish(ring)) throw new Error("not finished");
  }
  var log = new bitwring.Ring(raw.length);
  encode(encoder, rows, log);
  log.close();
  var logBytes = log.used;
  function decode(decoder, log, row) {
    log.head = 0;
    log.used = logBytes;
    decoder.reset();
    while (decoder.pull(log, row) === 2);
    if (decoder.rowNumber !== rows.length - 1) throw new Error("rows are missing");
  }`;

const speeds = [];
for (const recording of recordings) {
  const { file, names, rows } = recording;
  const { encode, decode, fflate } = await raceInQuickJs({
    arrays: { raw: rawBytes(recording) },
    setup: quickJsSetup(rows, names),
    contenders: {
      encode: "encode(encoder, rows, ring)",
      decode: "decode(decoder, log, row)",
      fflate: "fflate.deflateSync(raw, { level: 1 })",
    },
    rounds: 15,
  });
  speeds.push({
    file,
    "thousand values a second": rows.flat().length / encode / 1000,
    "encode / fflate level 1": fflate / encode,
    "decode / encode": encode / decode,
  });
}
printTable("Level fast under QuickJS: speed", withMeans(speeds));

function turnsAValue({ file, names, rows }) {
  const sample = rows.slice(0, ESPRUINO_VALUES / names.length);
  const { encode, turn } = raceInEspruino({
    setup: `var rows = ${JSON.stringify(sample)}, ring = new bitwring.Ring(16384);
      var log = new bitwring.SensorEncoder(${JSON.stringify({ channels: names.length, names })});`,
    contenders: {
      encode: `log.reset(); ring.reset();
        rows.forEach(function (row) { log.push(row, ring); });
        if (log.flush(ring)) throw Error("not flushed");`,
    },
    rounds: 9,
  });
  return { file, channels: names.length, turns: encode / turn / sample.flat().length };
}

if (engines.espruino.available) {
  printTable(
    "Level fast on Espruino: empty-loop turns a value",
    withMeans(recordings.map(turnsAValue), ["turns"]),
  );
}
