import { expect } from "vitest";
import { conformance } from "../conformance/suite.mjs";
import { LEAST, LEVELS, mixedRows, MOST, noise, timed } from "./rows.mjs";

const asBytes = (rows) => new Uint8Array(Float64Array.from(rows.flat()).buffer);
const valuesOf = (bytes) => [...new Float64Array(bytes.buffer)];
const sameValues = (decoded, sample) => expect(valuesOf(decoded)).toEqual(valuesOf(sample));
const pairs = (values) => timed(values.map((value) => [value]));

const EXTREMES = [LEAST, MOST, LEAST, 0, MOST, NaN, MOST, -1, 2 ** 30, -(2 ** 30), NaN, NaN, 1];
const samples = [
  pairs(mixedRows(43).map((row) => row[0])),
  [],
  pairs([5]),
  pairs([...EXTREMES, ...EXTREMES, ...EXTREMES]),
  pairs([...Array(30).fill(7), 8, ...Array(10).fill(8), NaN, 8]),
  pairs(mixedRows(43).map((row) => row[4])),
  [
    [0, 1],
    [2 ** 52 - 1, 2],
    [5, 3],
  ],
  pairs(noise(2000, 1, 5000).flat()),
].map(asBytes);

for (const level of LEVELS) {
  const options = {
    channels: 2,
    time: true,
    names: ["t", "x"],
    decimals: 1,
    level,
    frameSize: 128,
  };
  const decoder = ["SensorDecoder", { maxChannels: 2, maxFrameSize: 128 }];
  const traits = { samples, checksummed: true, cutKeepsPrefix: true };
  conformance(`sensor log, ${level}`, ["SensorEncoder", options, "pushingRows"], decoder, {
    ...traits,
    expectDecoded: sameValues,
  });
  conformance(
    `sensor log, ${level}, five channels`,
    ["SensorEncoder", { channels: 5, level }, "pushingRows"],
    ["SensorDecoder"],
    {
      ...traits,
      samples: [mixedRows(17), mixedRows(240, 2), mixedRows(3000, 3)].map(asBytes),
      expectDecoded: sameValues,
    },
  );
}

conformance(
  "sensor log with a bound",
  ["SensorEncoder", { channels: 2, time: true, maxError: 8 }, "pushingRows"],
  ["SensorDecoder", { maxChannels: 2, maxLevel: "fast" }],
  {
    samples,
    checksummed: true,
    expectDecoded(decoded, sample) {
      const values = valuesOf(decoded);
      const errors = valuesOf(sample).map((value, at) =>
        Object.is(value, values[at]) ? 0 : Math.abs(value - values[at]),
      );
      expect(errors.filter((error, at) => !(error <= (at % 2 ? 8 : 0)))).toEqual([]);
    },
  },
);

const packet = { channels: 2, time: true, packetSize: 244 };
conformance(
  "sensor packet",
  ["SensorPacketEncoder", packet, "pushingRows"],
  ["SensorPacketDecoder", packet],
  {
    samples: [samples[0], samples[2], asBytes(pairs(EXTREMES)), samples[4]],
    checksummed: true,
    expectDecoded: sameValues,
  },
);
