// Measures how often the damaged last flush of a log is taken for a good one.
import { seededRandom } from "../support/data.mjs";
import { bitwring } from "../support/engines.mjs";
import { decodeRows, encodeRows, START_TIME } from "./rows.mjs";

export const DAMAGE = {
  noise: (_, random) => random(256),
  /** A write that lost its power has cleared only some of its bits. */
  torn: (byte, random) => byte | random(256),
};

/** A time and a slow reading. */
export function flushedLog(flushEvery, flushes, seed = 1) {
  const random = seededRandom(seed);
  const rows = Array.from({ length: flushEvery * flushes }, (_, at) => [
    START_TIME + 600_000 * at + random(4),
    2100 + random(20),
  ]);
  return { rows, log: encodeRows(rows, { time: true }, { flushEvery, end: "flush" }) };
}

export function acceptedShare(flushEvery, damage, trials, random) {
  const decoder = new bitwring.SensorDecoder({ maxChannels: 2, maxLevel: "fast" });
  const logs = Array.from({ length: 100 }, (_, seed) => flushedLog(flushEvery, 6, seed + 1));
  let accepted = 0;
  for (let trial = 0; trial < trials; trial++) {
    const { log, rows } = logs[trial % logs.length];
    const tailAt = log.flushes.at(-2).bytes;
    const damaged = log.map((byte, at) => (at < tailAt ? byte : damage(byte, random)));
    if (damaged.some((byte, at) => byte !== log[at]))
      accepted += decodeRows(damaged, decoder).rows.length > rows.length - flushEvery;
  }
  return accepted / trials;
}
