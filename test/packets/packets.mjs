// Short ways to send and receive packets, and the plain form that they are measured against.
import fc from "fast-check";
import { decodeRows, drained, START_TIME } from "../sensor/rows.mjs";
import { seededRandom } from "../support/data.mjs";
import { bitwring } from "../support/engines.mjs";

const { Ring, SensorPacketEncoder, SensorPacketDecoder, NEED_OUTPUT } = bitwring;

/** The packets, the rows that are in them, and the status of each row that was refused. */
export function send(rows, options, flushEvery = Infinity) {
  const encoder = new SensorPacketEncoder(options);
  const ring = new Ring(options.packetSize ?? 20);
  const [packets, kept, refusals] = [[], [], []];
  const flush = () => {
    if (encoder.flush(ring) !== 0) throw new Error("the flush failed");
    if (ring.used) packets.push(drained(ring));
  };
  rows.forEach((row, index) => {
    let status;
    while ((status = encoder.push(row, ring)) === NEED_OUTPUT) packets.push(drained(ring));
    if (status) refusals.push(status);
    else kept.push(row);
    if ((index + 1) % flushEvery === 0) flush();
  });
  flush();
  return { packets, kept, refusals };
}

export function packetsOf(rows, options, flushEvery) {
  const { packets, refusals } = send(rows, options, flushEvery);
  if (refusals.length > 0) throw new Error(`rows were refused: ${refusals.slice(0, 5)}`);
  return packets;
}

/** With a new decoder, which has seen no other packet. */
export function receive(packet, options) {
  const decoder = new SensorPacketDecoder(options);
  return { ...decodeRows(packet, decoder), modulus: decoder.rowModulus };
}

export const rowsIn = (packets, options) =>
  packets.flatMap((packet) => receive(packet, options).rows);

export const columnsOf = (rows) =>
  rows[0].map((_, channel) => rows.map((row) => row[channel]).filter(Number.isFinite));

export const rangesOf = (rows) =>
  columnsOf(rows).map((values) => [Math.min(...values), Math.max(...values)]);

export const plainRowBytes = (rows) =>
  rangesOf(rows).reduce((sum, [least, most]) => sum + (least >= -32768 && most < 32768 ? 2 : 4), 0);

/** Plain integers behind a byte of sequence number. Infinity if a row does not fit. */
export const plainPackets = (rowCount, rowBytes, packetSize) =>
  Math.ceil(rowCount / Math.floor((packetSize - 1) / rowBytes));

export const layoutOf = ([first]) =>
  first >= 0x80 ? "full" : first < 0x40 ? "coded" : first < 0x60 ? "fixed" : "single";

/** Compact options of every kind, with rows that hold, drift, leap, go missing and hit the limits. */
export const anyLink = fc.nat().map((seed) => {
  const random = seededRandom(seed);
  const pick = (...choices) => choices[random(choices.length)];
  const time = random(3) === 0;
  const kinds = Array.from({ length: 1 + random(6) }, () => {
    const [least, most] = pick(
      [0, 1],
      [7, 7],
      [-400, 850],
      [0, 65535],
      [-32768, 32767],
      [-32768, 32767],
      [39e6, 40e6],
      [-(2 ** 31), 2 ** 32 - 1],
    );
    const reach = pick(2, 30, 2000, most - least + 1);
    return { least, most, reach, holds: pick(1, 1, 3, 50), gaps: pick(0, 0, 0, 3, 30) };
  });
  const values = kinds.map(({ least, most }) => pick(least, most, Math.round((least + most) / 2)));
  let clock = pick(0, 5000, START_TIME, 2 ** 52 - 2 ** 45);
  const [interval, jitter] = [pick(0, 80, 600_000), pick(1, 3, 1000)];
  const rows = Array.from({ length: random(150) }, () => {
    clock = random(60) ? clock + interval + random(jitter) : pick(0, START_TIME);
    const row = kinds.map(({ least, most, reach, holds, gaps }, channel) => {
      const step = Math.round((random(2 ** 20) / 2 ** 19 - 1) * reach);
      if (!random(holds)) values[channel] = Math.max(least, Math.min(most, values[channel] + step));
      return gaps && !random(gaps) ? NaN : values[channel] + 0;
    });
    return time ? [clock, ...row] : row;
  });
  const packetSize = pick(8, 11, 11, 12, 20, 20, 51, 242);
  const declares = random(2) && 33 * kinds.length < 16 * packetSize;
  let room = 8 * packetSize - 8;
  const ranges = kinds.map(({ least, most }) => {
    const bits = Math.ceil(Math.log2(most - least + 1));
    if (!declares || bits > room || !random(5)) return null;
    room -= bits;
    return [least, most];
  });
  const channels = kinds.length + time;
  const options = {
    channels,
    time,
    packetSize,
    compact: true,
    ranges: time ? [null, ...ranges] : ranges,
  };
  return { options, rows };
});
