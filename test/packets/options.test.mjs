// What both forms of packet have in common.
import { describe, expect, it } from "vitest";
import { noise, START_TIME } from "../sensor/rows.mjs";
import { bitwring } from "../support/engines.mjs";
import { packetsOf, rowsIn, send } from "./packets.mjs";

const { Ring, SensorPacketEncoder, SensorPacketDecoder, NEED_OUTPUT } = bitwring;
const [BAD_VALUE, OUTPUT_TOO_SMALL] = [-9, -12];

describe.each([false, true])("with compact: %s", (compact) => {
  const roundTrip = (rows, more) => {
    const options = { compact, packetSize: 51, ...more };
    return rowsIn(packetsOf(rows, options), options);
  };

  it("takes readings as they are, and gives them back rounded", () => {
    const options = { names: ["time", "celsius"], time: true, resolution: 0.01 };
    const rows = [
      [START_TIME + 0.9, 21.374],
      [START_TIME + 80, -0.004],
      [START_TIME + 160, null],
    ];
    expect(roundTrip(rows, options)).toEqual([
      [START_TIME, 21.37],
      [START_TIME + 80, 0],
      [START_TIME + 160, NaN],
    ]);
    expect(
      roundTrip([[1499, 1.1 * 100, 7]], { channels: 3, time: true, resolution: [1000, 0.25, 5] }),
    ).toEqual([[1000, 110, 5]]);
  });

  it("keeps a bound in the readings' units", () => {
    const rows = noise(300, 1, 100_000).map(([value]) => [value / 997]);
    const decoded = roundTrip(rows, { channels: 1, resolution: 0.01, maxError: 0.055 });
    const worst = Math.max(...decoded.map(([value], at) => Math.abs(value - rows[at][0])));
    expect(worst).toBeLessThanOrEqual(0.055);
    expect(worst).toBeGreaterThan(0.05);
  });

  it.each([
    [[5, Infinity]],
    [[5, "7"]],
    [[5, true]],
    [[5, 1.5]],
    [[5, 2 ** 32]],
    [[5, -(2 ** 31) - 1]],
    [[NaN, 1]],
    [[-1, 1]],
    [[2 ** 52, 1]],
    [[5]],
    [[5, 1, 1]],
    [undefined],
    ["ab"],
  ])("refuses the row %j, writes nothing and goes on", (bad) => {
    const options = { channels: 2, time: true, compact };
    const good = [
      [0, 1],
      [10, 2],
      [20, 3],
    ];
    const { packets, refusals } = send([bad, good[0], good[1], bad, good[2]], options);
    expect(refusals).toEqual([BAD_VALUE, BAD_VALUE]);
    expect(packets).toEqual(packetsOf(good, options));
  });

  it("goes on after a row that fits in no packet", () => {
    const options = { channels: 3, packetSize: 11, compact };
    const rows = [
      [1, 2, 3],
      [2 ** 30, -(2 ** 30), 2 ** 30],
      [4, 5, 6],
    ];
    const { packets, refusals } = send([rows[1], ...rows], options);
    expect(refusals).toEqual([OUTPUT_TOO_SMALL, OUTPUT_TOO_SMALL]);
    expect(rowsIn(packets, options)).toEqual([rows[0], rows[2]]);
  });

  it("says when the ring is smaller than a packet", () => {
    const encoder = new SensorPacketEncoder({ channels: 1, compact });
    expect(encoder.flush(new Ring(19))).toBe(OUTPUT_TOO_SMALL);
  });

  it("says when a Float64Array is shorter than a row", () => {
    const options = { channels: 3, compact };
    const pullInto = (row) => {
      const input = new Ring(20);
      input.write(packetsOf([[1, 2, 3]], options)[0]);
      input.close();
      return [new SensorPacketDecoder(options).pull(input, row), ...row];
    };
    expect(pullInto(new Float64Array(2))).toEqual([OUTPUT_TOO_SMALL, 0, 0]);
    expect(pullInto(new Float64Array(4))).toEqual([NEED_OUTPUT, 1, 2, 3, 0]);
  });

  it("passes over the logger's own options", () => {
    expect(roundTrip([[1]], { channels: 1, level: "best", whenFull: "stop" })).toEqual([[1]]);
  });
});

it.each([
  [{ channels: 1, packetsize: 11 }, "unknown option packetsize: use channels, names,"],
  [undefined, "give options"],
  [{ compact: true }, "give names, or the number of channels"],
  [{ channels: 3, names: ["a", "b"] }, "channels is 3 but names has 2: omit channels"],
  [{ names: "a,b" }, "names must be a list of strings"],
  [{ channels: 1, compact: "false" }, "must be true or false"],
  [{ channels: 1, packetSize: 7 }, "packetSize must be a whole number from 8 to 4096"],
  [{ channels: 1, ranges: [0, 9] }, "ranges needs compact: true"],
  [{ channels: 2, compact: true, ranges: [[0, 9]] }, "ranges needs 2 entries"],
  [{ channels: 1, compact: true, ranges: [9, 0] }, "the range of channel 0 must be [least, most]"],
  [{ channels: 1, compact: true, ranges: [0, 2 ** 32] }, "the range of channel 0 passes"],
])("refuses the options %j", (options, message) => {
  expect(() => new SensorPacketEncoder(options)).toThrow(message);
  expect(() => new SensorPacketDecoder(options)).toThrow(message);
});
