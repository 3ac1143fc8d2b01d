// Every codec at its default settings, on the kind of data that it is for.
import { deflateSync } from "fflate";
import { moduleOf } from "../../../dist/esm/targets/host/module-name.mjs";
import { runDevice } from "../../../dist/esm/targets/node/analyze/common/codecs.mjs";
import { formats } from "../../../dist/esm/targets/host/formats/catalogue.mjs";
import { readCounts } from "../../sensor/counts.mjs";
import { bitwring, engines, moduleText } from "../../support/engines.mjs";
import { readCorpus } from "../../support/environment.mjs";
import { packSamples } from "../../support/signals.mjs";
import { FFLATE, printTable, raceInEspruino, raceInQuickJs, raceOnNode } from "../measure.mjs";

const ecg = readCounts().find(({ file }) => file === "ecg-a.csv");
const rowsOf = (file, width, rowBytes, height) => ({
  source: file,
  bytes: readCorpus(file).subarray(-rowBytes * height),
  width,
  rowBytes,
});
const INPUTS = {
  bytes: { source: "text/alice29.txt", bytes: readCorpus("text/alice29.txt"), rowBytes: 1 },
  samples: {
    source: "the first channel of counts/ecg-a.csv",
    bytes: packSamples(ecg.rows.map(([value]) => value)),
    rowBytes: 2,
  },
  bilevel: rowsOf("bilevel/ccitt4.pbm", 1728, 216, 2376),
  grey: rowsOf("gray/coins.pgm", 384, 384, 303),
};
/** These take any bytes, but are made for long runs. */
const FOR_RUNS = ["packbits", "rle", "golomb", "diff-golomb"];
const kindOf = ({ name, input }) => (FOR_RUNS.includes(name) ? "bilevel" : input);

const RINGS = "var input = new bitwring.Ring(1024), output = new bitwring.Ring(1024);";
const driving = (codec, source) =>
  `if (drive(${codec}, input, output, ${source}, sink, 1024) < 0) throw Error("failed")`;
const construct = ({ className, options }) =>
  `new bitwring.${className}(${JSON.stringify(options)})`;

/** About `most` bytes of whole rows from the middle, since the slower engines get a sample. */
function middle({ bytes, rowBytes }, most) {
  const [rows, wanted] = [bytes.length / rowBytes, Math.ceil(most / rowBytes)];
  const first = Math.max(0, (rows - wanted) >> 1);
  return bytes.subarray(first * rowBytes, (first + wanted) * rowBytes);
}

function codecRace(format, input, plain) {
  const { encoder, decoder } = format.device(input.width, plain.length / input.rowBytes);
  return {
    arrays: { plain, packed: runDevice(encoder, plain) },
    setup: `${RINGS} var sink = new Uint8Array(2 * plain.length + 1000);
      var encoder = ${construct(encoder)}, decoder = ${construct(decoder)};`,
    contenders: { encode: driving("encoder", "plain"), decode: driving("decoder", "packed") },
  };
}

const fflateRace = (plain) => ({
  arrays: { plain },
  setup: `${FFLATE} var packed = fflate.deflateSync(plain, { level: 1 });`,
  contenders: {
    encode: "fflate.deflateSync(plain, { level: 1 })",
    decode: "fflate.inflateSync(packed)",
  },
});

const nativeRace = (plain) => ({
  arrays: { plain },
  setup: 'var native = require("heatshrink"), packed = native.compress(plain);',
  contenders: { encode: "native.compress(plain)", decode: "native.decompress(packed)" },
});

const ENGINES = [
  { name: "Node, MB/s", unit: 1e6, most: Infinity, run: (race) => raceOnNode(race, 15) },
  { name: "QuickJS, KB/s", unit: 1e3, most: 60_000, run: raceInQuickJs },
  { name: "Espruino, KB/s", unit: 1e3, most: 3000, run: raceInEspruino },
].filter(({ run }) => run !== raceInEspruino || engines.espruino.available);

async function speeds(input, raceFor, chosen = ENGINES) {
  const cells = {};
  for (const { name, unit, most, run } of chosen) {
    const plain = middle(input, most);
    const { encode, decode } = await run({ ...raceFor(plain), rounds: 3 });
    const rates = [encode, decode].map((time) =>
      Number((plain.length / time / unit).toPrecision(3)),
    );
    cells[name] = rates.join(" / ");
  }
  return cells;
}

for (const [kind, input] of Object.entries(INPUTS)) {
  const rows = [];
  for (const format of formats.filter((each) => each.device && kindOf(each) === kind)) {
    const halves = Object.values(format.device(input.width, input.bytes.length / input.rowBytes));
    const both = (measure) => halves.map(measure).join(" / ");
    rows.push({
      codec: format.name + (format.lossy ? " (lossy)" : ""),
      ratio: input.bytes.length / runDevice(halves[0], input.bytes).length,
      "table bytes": both(({ className, options }) => bitwring[className].tableBytes(options)),
      "minified bytes": both(({ className }) => moduleText(moduleOf(className)).length),
      ...(await speeds(input, (plain) => codecRace(format, input, plain))),
    });
  }
  rows.push({
    codec: "peer: fflate, level 1",
    ratio: input.bytes.length / deflateSync(input.bytes, { level: 1 }).length,
    ...(await speeds(input, fflateRace, ENGINES.slice(0, 2))),
  });
  if (engines.espruino.available) {
    rows.push({
      codec: "peer: Espruino's heatshrink",
      ...(await speeds(input, nativeRace, ENGINES.slice(2))),
    });
  }
  printTable(`Codecs on ${input.source}, encoder / decoder`, rows);
}

const sensorInput = { bytes: packSamples(ecg.rows.flat()), rowBytes: 4 };

function sensorRace(level, plain) {
  const options = JSON.stringify({ channels: 2, level });
  return {
    arrays: { plain },
    setup: `var values = new Int16Array(new Uint8Array(plain).buffer), row = [0, 0];
      var ring = new bitwring.Ring(plain.length), logBytes;
      var encoder = new bitwring.SensorEncoder(${options});
      var decoder = new bitwring.SensorDecoder({ maxChannels: 2 });`,
    contenders: {
      encode: `encoder.reset(); ring.reset();
        for (var at = 0; at < values.length; at += 2) {
          row[0] = values[at]; row[1] = values[at + 1]; encoder.push(row, ring);
        }
        encoder.finish(ring); ring.close(); logBytes = ring.used`,
      decode: `decoder.reset(); ring.head = 0; ring.used = logBytes;
        while (decoder.pull(ring, row) === 2);
        if (2 * decoder.rowNumber + 2 !== values.length) throw Error("rows are missing")`,
    },
  };
}

const levels = [];
for (const level of ["fast", "best"]) {
  levels.push({ level, ...(await speeds(sensorInput, (plain) => sensorRace(level, plain))) });
}
levels.push({
  level: "peer: fflate, level 1",
  ...(await speeds(sensorInput, fflateRace, ENGINES.slice(0, 2))),
});
printTable("The sensor log on counts/ecg-a.csv, as 16-bit samples, encoder / decoder", levels);
