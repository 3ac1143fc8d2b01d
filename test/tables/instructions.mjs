// Counts what the choices that `analyze` compares take on the ARM stand-in for a Puck.js.
import { formatNamed } from "../../dist/esm/targets/host/formats/catalogue.mjs";
import { moduleOf } from "../../dist/esm/targets/host/module-name.mjs";
import { instructionsPerTurn, moduleFiles } from "../support/arm-board.mjs";
import { proseBytes } from "../support/data.mjs";

const BLOCK_BYTES = 64;
/** With their usual tables, these do not fit. */
const SMALLER = {
  lzw: { maxBits: 10 },
  lz78: { maxBits: 10 },
  huffman: { blockSize: 512 },
  "shannon-fano": { blockSize: 512 },
};
const wave = Int16Array.from(
  { length: 256 },
  (_, at) => 900 * Math.sin(at / 12) + ((at * at) % 23),
);

/** For a byte of text, or of 16-bit samples. */
export function instructionsAByte(name) {
  const format = formatNamed(name);
  const { className, options } = format.device(0, 0).encoder;
  const module = moduleOf(className);
  const data = format.input === "samples" ? new Uint8Array(wave.buffer) : proseBytes(512);
  const script = (turns) => `var codec = require("${module}");
    var encoder = new codec.${className}(${JSON.stringify({ ...options, ...SMALLER[name] })});
    var input = new codec.Ring(256), output = new codec.Ring(256), spare = new Uint8Array(256);
    var data = E.toUint8Array(atob("${Buffer.from(data).toString("base64")}"));
    for (var turn = 0; turn < ${turns}; turn++) {
      input.write(data, (turn & 7) * ${BLOCK_BYTES}, ${BLOCK_BYTES});
      while (encoder.run(input, output) === 2) output.read(spare);
    }
    input.close();
    while (encoder.run(input, output) === 2) output.read(spare);`;
  return (
    instructionsPerTurn(script, { files: moduleFiles(module), short: 8, long: 16 }) / BLOCK_BYTES
  );
}

const WRITERS = {
  csvLine: { turns: 200 },
  "native fast": { module: "logger", options: { native: true }, turns: 400 },
  "native best": { module: "logger-best", options: { native: true, level: "best" }, turns: 400 },
  "script fast": { module: "logger", options: { native: false }, turns: 40 },
  "script best": { module: "logger-best", options: { native: false, level: "best" }, turns: 12 },
};

/** For a call of `record`, less the loop that makes its readings. */
export function instructionsARow(writer, values) {
  const { module, options, turns } = WRITERS[writer];
  const readings = Array.from({ length: values }, (_, at) => `reading[${at}]`);
  const settings = JSON.stringify({
    channels: values,
    resolution: 0.01,
    flushAfter: 0,
    ...options,
  });
  const lines = module
    ? `var log = require("${module}").open("data", ${settings});
       function record(reading) { return log.push([${readings}]); }`
    : `var file = require("Storage").open("data.csv", "a");
       function record(reading) { return file.write([${readings}].join(",") + "\\n"); }`;
  const rows = Array.from({ length: 8 }, (_, row) =>
    readings.map((_, at) => 20 + Math.round(30 * Math.sin(row * row + at)) / 100),
  );
  const count = (statement) =>
    instructionsPerTurn(
      (turns) => `${lines}\nvar rows = ${JSON.stringify(rows)};
        for (var turn = 0; turn < ${turns}; turn++) ${statement};`,
      { files: module ? moduleFiles(module) : {}, short: 8, long: 8 + turns },
    );
  return count("record(rows[turn & 7])") - count("rows[turn & 7]");
}
