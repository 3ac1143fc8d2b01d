// Compact packets on the small engines, and on the stand-in for a Puck.js.
import fc from "fast-check";
import { expect, it } from "vitest";
import { conformance } from "../conformance/suite.mjs";
import { mixedRows, START_TIME, timed } from "../sensor/rows.mjs";
import { hasArmBoard, moduleFiles, runOnArm } from "../support/arm-board.mjs";
import { toHex } from "../support/data.mjs";
import { engines, runWithoutAllocating } from "../support/engines.mjs";
import { anyLink, layoutOf, rowsIn, send } from "./packets.mjs";

const asBytes = (rows) => new Uint8Array(Float64Array.from(rows.flat()).buffer);
const conforming = { channels: 2, time: true, packetSize: 244, compact: true };
conformance(
  "compact sensor packet",
  ["SensorPacketEncoder", conforming, "pushingRows"],
  ["SensorPacketDecoder", conforming],
  {
    samples: [
      mixedRows(43).map((row) => row[0]),
      mixedRows(43).map((row) => row[3]),
      [-(2 ** 31), 2 ** 32 - 1, 0, NaN, NaN, 2 ** 32 - 1, -(2 ** 31), 2 ** 31, 1],
    ].map((values) => asBytes(timed(values.map((value) => [value])))),
  },
);

const links = [
  ...fc
    .sample(anyLink, { seed: 5, numRuns: 25 })
    .map(({ options, rows }) => ({ options, rows: rows.slice(0, 12) })),
  {
    options: { channels: 4, packetSize: 11, compact: true },
    rows: [[-32768, 32767, 9999, -9999]],
  },
  {
    options: { channels: 5, packetSize: 11, compact: true },
    rows: [
      [-32768, 32767, 9999, -9999, 20000],
      [-32768, NaN, 9999, -9999, 20000],
    ],
  },
  {
    options: {
      names: ["t", "c"],
      time: true,
      resolution: [1000, 0.01],
      maxError: [0, 0.025],
      ranges: [null, [-40.005, 85]],
      compact: true,
    },
    rows: [21.374, -40, 85, 90, 0.3, "x"].map((reading, at) => [START_TIME + 60_400 * at, reading]),
  },
];

/** Hundredths, since Espruino prints fractions and large numbers in its own way. */
const SPELL = `function spell(value) {
  if (value !== value) return "-";
  var whole = Math.floor(value), high = Math.floor(whole / 1e6);
  return Math.floor(high / 1e6) + ":" + (high % 1e6 | 0) + ":" + (whole - high * 1e6 | 0) + ":" + ((value - whole) * 100 + 0.5 | 0);
}`;
const spell = new Function(`${SPELL};return spell`)();

const scriptOf = (chosen) => `${SPELL}
  function run(options, rows) {
    var encoder = new bitwring.SensorPacketEncoder(options), decoder = new bitwring.SensorPacketDecoder(options);
    var ring = new bitwring.Ring(options.packetSize || 20);
    function show() {
      var bytes = new Uint8Array(ring.used), row = [], text = "";
      if (!ring.read(bytes)) return;
      for (var at = 0; at < bytes.length; at++) text += (256 + bytes[at]).toString(16).slice(1);
      ring.write(bytes);
      ring.close();
      while (decoder.pull(ring, row) === 2) text += " " + row.map(spell).join();
      print(text);
      decoder.reset();
      ring.reset();
    }
    for (var i = 0; i < rows.length; i++) while (encoder.push(rows[i], ring) === 2) show();
    encoder.flush(ring);
    show();
  }
  ${chosen.map(({ options, rows }) => `run(${JSON.stringify(options)}, ${JSON.stringify(rows)});`).join("\n")}`;

const linesOf = (chosen) =>
  chosen.flatMap(({ options, rows }) =>
    send(rows, options).packets.map((packet) =>
      [toHex(packet), ...rowsIn([packet], options).map((row) => row.map(spell))].join(" "),
    ),
  );

it("has every layout among its samples", () => {
  const layouts = links.flatMap(({ options, rows }) => send(rows, options).packets.map(layoutOf));
  expect(new Set(layouts).size).toBe(4);
});

for (const [name, { available, run }] of Object.entries(engines)) {
  it.skipIf(!available)(`writes and reads the same packets on ${name}`, async () => {
    expect(await run(scriptOf(links))).toEqual(linesOf(links));
  });
}

it.skipIf(!hasArmBoard)("does so in a Puck.js's memory", () => {
  const files = moduleFiles("sensor-packet-encoder", "sensor-packet-decoder");
  const setup = `var bitwring = require("sensor-packet-encoder");
    bitwring.SensorPacketDecoder = require("sensor-packet-decoder").SensorPacketDecoder;`;
  for (const link of links.slice(-2)) {
    expect(runOnArm(setup + scriptOf([link]), { files }).lines).toEqual(linesOf([link]));
  }
});

it("allocates nothing in any layout, nor for a refused row", async () => {
  const count = await runWithoutAllocating(`
    var links = ${JSON.stringify(links)}, row = new Float64Array(8);
    links.forEach(function (link) {
      link.encoder = new bitwring.SensorPacketEncoder(link.options);
      link.decoder = new bitwring.SensorPacketDecoder(link.options);
      link.ring = new bitwring.Ring(link.options.packetSize || 20);
    });
    function receive(link) {
      var count = 0;
      link.ring.close();
      while (link.decoder.pull(link.ring, row) === 2) count++;
      link.decoder.reset();
      link.ring.reset();
      return count;
    }
    function work() {
      for (var count = 0, at = 0; at < links.length; at++) {
        var link = links[at];
        for (var i = 0; i < link.rows.length; i++) while (link.encoder.push(link.rows[i], link.ring) === 2) count += receive(link);
        link.encoder.flush(link.ring);
        count += receive(link);
      }
      return count;
    }`);
  expect(count).toBe(links.flatMap(({ options, rows }) => send(rows, options).kept).length);
});
