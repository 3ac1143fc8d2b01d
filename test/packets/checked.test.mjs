import fc from "fast-check";
import { expect, it } from "vitest";
import { packetChecksum } from "../../dist/esm/src/sensor/packet/checked/checked-format.mjs";
import { toHex } from "../support/data.mjs";
import { bitwring } from "../support/engines.mjs";
import { anyRows, decodeRows, drained, mixedRows, noise, timed } from "../sensor/rows.mjs";
import { packetsOf, receive } from "./packets.mjs";

const { Ring, SensorPacketEncoder, SensorPacketDecoder, NEED_OUTPUT } = bitwring;
const [BAD_CHECKSUM, OUTPUT_TOO_SMALL] = [-8, -12];

function expectEachAlone(rows, options) {
  const packets = packetsOf(rows, options);
  const decoded = [];
  for (const packet of packets.toReversed()) {
    expect(packet.length).toBeLessThanOrEqual(options.packetSize);
    const { status, rows: got, numbers } = decodeRows(packet, new SensorPacketDecoder(options));
    expect(status).toBe(0);
    numbers.forEach((number, at) => (decoded[number] = got[at]));
  }
  expect(decoded).toEqual(rows);
  return packets;
}

it.each([20, 51, 244])("fills packets of %i bytes that each decode alone", (packetSize) => {
  const packets = expectEachAlone(mixedRows(600), { channels: 5, packetSize });
  expect(Buffer.concat(packets).length / packets.length).toBeGreaterThan(0.8 * packetSize);
});

it("writes the manual's example", () => {
  const packets = packetsOf([[100], [102], [103]], { channels: 1 });
  expect(packets.map(toHex)).toEqual(["0000448198032c06"]);
});

it("has the published check value of CRC-16/GENIBUS", () => {
  expect(packetChecksum(0, Buffer.from("123456789"), 9)).toBe(0xd64e);
});

it("keeps any rows", () => {
  fc.assert(
    fc.property(
      anyRows,
      ({ channels, rows }) => void expectEachAlone(rows, { channels, packetSize: 51 }),
    ),
  );
});

it("fits a time and three 16-bit values, or six such values, in 20 bytes", () => {
  expectEachAlone(
    timed([
      [-32768, 32767, -32768],
      [32767, -32768, 32767],
    ]),
    { channels: 4, time: true, packetSize: 20 },
  );
  expectEachAlone([Array(6).fill(-32768)], { channels: 6, packetSize: 20 });
});

it("keeps a bound", () => {
  const [options, rows] = [{ channels: 1, maxError: 4, packetSize: 51 }, noise(200, 1, 999)];
  const decoded = packetsOf(rows, options).flatMap(
    (packet) => decodeRows(packet, new SensorPacketDecoder(options)).rows,
  );
  expect(Math.max(...decoded.map(([value], at) => Math.abs(value - rows[at][0])))).toBe(4);
});

it("says when a row can never fit, and keeps the rows before it", () => {
  const [encoder, ring] = [new SensorPacketEncoder({ channels: 6 }), new Ring(20)];
  const wide = Array(6).fill(2 ** 30);
  expect([encoder.push(Array(6).fill(1), ring), encoder.push(wide, ring)]).toEqual([
    0,
    NEED_OUTPUT,
  ]);
  expect(decodeRows(drained(ring), new SensorPacketDecoder({ channels: 6 })).rows).toEqual([
    Array(6).fill(1),
  ]);
  expect(encoder.push(wide, ring)).toBe(OUTPUT_TOO_SMALL);
});

it("finds two wrong bits, but for the first and last of the largest packet", () => {
  const options = { channels: 9, packetSize: 4096 };
  const packet = packetsOf(noise(20_000, 9, 2 ** 16), options).find(
    ({ length }) => length === 4096,
  );
  const statusWithFlips = (...bits) => {
    const damaged = packet.slice();
    for (const bit of bits) damaged[bit >> 3] ^= 128 >> (bit & 7);
    return receive(damaged, options).status;
  };
  expect([
    statusWithFlips(1, 32767),
    statusWithFlips(0, 32766),
    statusWithFlips(0, 5, 32767),
  ]).toEqual(Array(3).fill(BAD_CHECKSUM));
  expect(statusWithFlips(0, 32767)).toBe(0);
});

it("takes a resolution of 0.01 for two decimals, and any other step for another description", () => {
  const [packet] = packetsOf([[21.374]], { channels: 1, resolution: 0.01 });
  expect(receive(packet, { channels: 1, decimals: 2 }).rows).toEqual([[2137]]);
  expect(receive(packet, { channels: 1, resolution: 0.05 }).status).toBe(BAD_CHECKSUM);
});

it.each([{ channels: 2 }, { decimals: 1 }, { maxError: 1 }, { time: true }])(
  "refuses a packet when the decoder has %j",
  (other) => {
    const [packet] = packetsOf([[1], [2]], { channels: 1 });
    expect(decodeRows(packet, new SensorPacketDecoder({ channels: 1, ...other }))).toMatchObject({
      status: BAD_CHECKSUM,
      rows: [],
    });
  },
);
