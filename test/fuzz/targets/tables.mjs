// Version 2 of the tables' format, damaged behind its checksum and its DEFLATE.
import { deflateRawSync } from "node:zlib";
import { readLog } from "../../../dist/esm/targets/host/log/read/read-log.mjs";
import { joinTextRows } from "../../../dist/esm/targets/host/log/layout/text-rows.mjs";
import { decode, encode, pack, unpack } from "../../../dist/esm/targets/node/index.mjs";
import { frameWithAnnex } from "../../sensor/forged.mjs";
import { loggerFile } from "../../tables/logger-files.mjs";
import { readCase } from "../../tables/support.mjs";

const maxOutput = 1 << 20;
const FILES = ["NMEA", "candump with counters", "radio scan", "a fixed step"].map((kind) =>
  loggerFile(kind, 100),
);

function annexTarget(file) {
  const { frame } = readLog([pack(file)]).next().value;
  const { labels, layout, parts, order, textRows, innerFrames } = frame.annex;
  const text = `${JSON.stringify({ labels, layout, parts, order })}\n${joinTextRows(textRows)}`;
  return {
    seeds: [Buffer.from(text)],
    run(bytes) {
      const deflated = deflateRawSync(bytes);
      const start = [0x16, 0, deflated.length >> 8, deflated.length & 255];
      const annex = Buffer.concat([Buffer.from(start), deflated, innerFrames]);
      unpack(frameWithAnnex(frame.decimals.length, annex), { maxOutput });
    },
  };
}

const wav = readCase("tone.wav").subarray(0, 400);

export default {
  ...Object.fromEntries(FILES.map((file, at) => [`table's annex ${at + 1}`, annexTarget(file)])),
  "logger's file, with a bound": {
    seeds: FILES.map((file) => Buffer.from(file.slice(0, 1500))),
    run: (bytes) => unpack(pack(bytes, { maxError: 0.5 })),
  },
  "WAV file": { seeds: [wav], run: (bytes) => decode(encode("transform", bytes)) },
};
