// Rows for the sensor log's tests, and short ways to encode and decode them.
import fc from "fast-check";
import { seededRandom } from "../support/data.mjs";
import { bitwring } from "../support/engines.mjs";

const { Ring, SensorEncoder, SensorDecoder, NEED_OUTPUT } = bitwring;

export const LEVELS = ["fast", "best"];
export const [LEAST, MOST] = [-(2 ** 31), 2 ** 31 - 1];
export const START_TIME = 1_766_000_000_000;

/** Five channels: a walk, a constant, one that holds its value, one with gaps, one in steps. */
export function mixedRows(count, seed = 1) {
  const random = seededRandom(seed);
  let [walk, held] = [1000, -7];
  return Array.from({ length: count }, (_, row) => {
    walk += random(41) - 20;
    if (random(9) === 0) held += random(2000) - 1000;
    return [walk, 42, held, row % 50 < 20 ? NaN : random(4), Math.round(random(9) * 61.04)];
  });
}

export function noise(count, channels, size, seed = 1) {
  const random = seededRandom(seed);
  return Array.from({ length: count }, () => Array.from({ length: channels }, () => random(size)));
}

export const timed = (rows, interval = 80) =>
  rows.map((row, index) => [START_TIME + index * interval, ...row]);

/** Tables whose columns hold, jump, go missing and reach the extremes. */
export const anyRows = fc
  .tuple(fc.integer({ min: 1, max: 6 }), fc.integer({ min: 0, max: 300 }), fc.nat())
  .map(([channels, count, seed]) => {
    const random = seededRandom(seed);
    const row = Array(channels).fill(0);
    const calm = row.map(() => [1, 2, 10, 100][random(4)]);
    const reach = row.map(() => 2 ** random(33));
    const next = (value, channel) => {
      if (random(calm[channel])) return value;
      if (!random(12)) return [LEAST, MOST, NaN, 0][random(4)];
      return ((value | 0) + random(reach[channel]) - (reach[channel] >> 1)) | 0;
    };
    const rows = Array.from({ length: count }, () => {
      row.forEach((value, channel) => (row[channel] = next(value, channel)));
      return [...row];
    });
    return { channels, rows };
  });

/** Returns the log, and `flushes`: the bytes and rows so far after each flush. */
export function encodeRows(rows, options = {}, { flushEvery = Infinity, end = "finish" } = {}) {
  const encoder = new SensorEncoder({ channels: rows[0]?.length, ...options });
  const ring = new Ring(1 << 22);
  const flushes = [];
  const check = (status) => {
    if (status !== 0) throw new Error(`the encoder returned ${status}`);
  };
  rows.forEach((row, index) => {
    check(encoder.push(row, ring));
    if ((index + 1) % flushEvery) return;
    check(encoder.flush(ring));
    flushes.push({ bytes: ring.used, rows: index + 1 });
  });
  check(encoder[end](ring));
  return Object.assign(drained(ring), { flushes });
}

export function drained(ring) {
  const bytes = new Uint8Array(ring.used);
  ring.read(bytes);
  return bytes;
}

export function decodeRows(bytes, decoder = new SensorDecoder()) {
  const input = new Ring(bytes.length || 1);
  input.write(bytes);
  input.close();
  decoder.reset();
  const [rows, numbers, row] = [[], [], []];
  let status;
  while ((status = decoder.pull(input, row)) === NEED_OUTPUT) {
    rows.push(row.slice(0, decoder.channels));
    numbers.push(decoder.rowNumber);
  }
  return { status, rows, numbers };
}

/** Where each frame starts. */
export const frameStarts = (bytes) =>
  [...bytes.keys()].filter((at) => bytes[at] === 0xff && bytes[at + 1] === 0xb7);
