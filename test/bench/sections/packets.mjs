// Radio packets against plain integers and CayenneLPP, and their cost on the stand-in for a Puck.js.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { plainPackets, plainRowBytes, rangesOf, send } from "../../packets/packets.mjs";
import { readCounts } from "../../sensor/counts.mjs";
import {
  hasArmBoard,
  instructionsPerTurn,
  moduleFiles,
  runOnArm,
} from "../../support/arm-board.mjs";
import { geometricMean } from "../../support/data.mjs";
import { moduleText } from "../../support/engines.mjs";
import { ROOT } from "../../support/environment.mjs";
import { printTable } from "../measure.mjs";

const ROWS = 3000;
const SIZES = [11, 20, 51];
const recordings = readCounts();
const stretch = (from) =>
  recordings
    .map(({ file, rows }) => ({ file, rows: rows.slice(from, from + ROWS) }))
    .filter(({ rows }) => rows.length > 0);

/** Undefined where a row is too large for either. */
function gain(rows, packetSize, more) {
  const plain = plainPackets(rows.length, plainRowBytes(rows), packetSize);
  if (plain === Infinity) return undefined;
  const { packets, refusals } = send(rows, { channels: rows[0].length, packetSize, ...more });
  return refusals.length > 0 ? undefined : plain / packets.length;
}

function printGains(title, tables, optionsOf) {
  const gains = tables.map(({ rows }) => SIZES.map((size) => gain(rows, size, optionsOf(rows))));
  const means = SIZES.map((_, at) => geometricMean(gains.flatMap((each) => each[at] ?? [])));
  const line = (file, values) => ({
    file,
    ...Object.fromEntries(SIZES.map((size, at) => [`${size} bytes`, values[at] ?? "-"])),
  });
  printTable(`Packets: times fewer than plain integers, ${title}`, [
    ...tables.map(({ file }, at) => line(file, gains[at])),
    line("geometric mean", means),
  ]);
}

printGains("compact", stretch(0), () => ({ compact: true }));
printGains("compact, the next 3,000 rows", stretch(ROWS), () => ({ compact: true }));
printGains("compact with exact ranges", stretch(0), (rows) => ({
  compact: true,
  ranges: rangesOf(rows),
}));
printGains("checked", stretch(0), () => ({}));

/**
 * The data bytes of the CayenneLPP types nearest to a row's channels: 6 for an accelerometer or a
 * gyrometer, 9 for a position with its altitude, 1 for a digital input, a presence or a humidity,
 * and 2 for the rest. It is a lower bound: several of these types would round or clip the readings.
 */
const CAYENNE_FIELDS = {
  "accel-a.csv": [6],
  "ecg-a.csv": [2, 2],
  "gps-a.csv": [1, 1, 1, 2, 2, 9, 1, 2, 1, 1, 2, 2, 2],
  "imu-a.csv": [6, 6, 6],
  "power-a.csv": [2, 2, 2, 2, 1, 1, 1],
  "ppg-a.csv": [2, 2, 2, 2],
  "seismic-a.csv": [6],
  "weather-a.csv": [2, 1, 2, 2, 1],
};
/** Each field starts with its channel and its type. */
const CAYENNE_FIELD_HEADER = 2;

printTable(
  "Packets: bytes a row in packets of 51, headers included",
  stretch(0).map(({ file, rows }) => {
    const bytesARow = (compact) => {
      const { packets } = send(rows, { channels: rows[0].length, packetSize: 51, compact });
      return Buffer.concat(packets).length / rows.length;
    };
    const rowBytes = plainRowBytes(rows);
    return {
      file,
      CayenneLPP: CAYENNE_FIELDS[file].reduce(
        (sum, bytes) => sum + CAYENNE_FIELD_HEADER + bytes,
        0,
      ),
      plain: rowBytes + plainPackets(rows.length, rowBytes, 51) / rows.length,
      checked: bytesARow(false),
      compact: bytesARow(true),
    };
  }),
);

printTable("Packets: minified bytes", [
  ...["sensor-packet-encoder", "sensor-packet-decoder"].map((file) => ({
    file,
    bytes: moduleText(file).length,
  })),
  ...["compact", "checked"].map((form) => ({
    file: `a formatter's ${form} decoder`,
    bytes: readFileSync(join(ROOT, `dist/formatter/${form}.js`)).length,
  })),
]);

if (hasArmBoard) {
  const files = moduleFiles("sensor-packet-encoder");
  const [short, long] = [20, 120];
  const rowsOf = (name) => recordings.find(({ file }) => file === name).rows.slice(0, long);
  const jobs = {
    "accel-a.csv, 3 channels": rowsOf("accel-a.csv"),
    "weather-a.csv, its first channel": rowsOf("weather-a.csv").map(([first]) => [first]),
  };
  const setup = (options) => `var packets = require("sensor-packet-encoder");
    var encoder = new packets.SensorPacketEncoder(${JSON.stringify(options)});
    var ring = new packets.Ring(${options.packetSize});`;
  /** The loop and the making of each row are counted too. */
  const instructions = (rows, options) =>
    instructionsPerTurn(
      (turns) => `${setup(options)}
        var values = new Int16Array([${rows}]), at = 0;
        for (var turn = 0; turn < ${turns}; turn++) {
          var row = [${rows[0].map(() => "values[at++]")}];
          while (encoder.push(row, ring) === 2) ring.reset();
        }`,
      { files, short, long },
    );
  const blocks = (options) => {
    const script = `var before = process.memory().usage; ${setup(options)}
      print(process.memory().usage - before);`;
    return Number(runOnArm(script, { files }).lines[0]);
  };
  printTable(
    "Packets: ARM instructions a row, in thousands, and the encoder's blocks",
    Object.entries(jobs).flatMap(([rowsFrom, rows]) =>
      [true, false].map((compact) => {
        const optionsAt = (packetSize) => ({ channels: rows[0].length, packetSize, compact });
        const cost = (size) => [
          `${size} bytes`,
          Math.round(instructions(rows, optionsAt(size)) / 1000),
        ];
        return {
          rows: rowsFrom,
          form: compact ? "compact" : "checked",
          ...Object.fromEntries([20, 51].map(cost)),
          blocks: blocks(optionsAt(20)),
        };
      }),
    ),
  );
} else console.log("ESPRUINO_ARM is not set, so the packets' instruction counts are left out.");
