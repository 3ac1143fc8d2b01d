// One log, whole and in the states that users meet.
import { resealed } from "../sensor/forged.mjs";
import { encodeRows, frameStarts, timed } from "../sensor/rows.mjs";
import { seededRandom } from "../support/data.mjs";

const random = seededRandom(1);

export const OPTIONS = {
  time: true,
  names: ["time", "volts", "°C"],
  decimals: [0, 3, 1],
  frameSize: 1024,
};
export const rows = timed(
  Array.from({ length: 6000 }, (_, row) => [
    3000 + Math.round(300 * Math.sin(row / 200)) + random(20),
    (row >> 5) - 50,
  ]),
);
export const log = encodeRows(rows, OPTIONS, { flushEvery: 1000 });

const starts = frameStarts(log);
export const damaged = log.with(starts[2] + 100, log[starts[2] + 100] ^ 4);
/** As a ring leaves it once it has dropped its oldest rows. */
export const wrapped = log.subarray(starts[2]);

/** A whole frame, with a good checksum, whose version is 99. */
export const fromLaterVersion = resealed(encodeRows([[1]]).with(2, 99));
