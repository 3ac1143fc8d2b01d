// Logs that no encoder would write, with good checksums.
import { crc32 } from "node:zlib";
import * as staging from "../../dist/esm/src/sensor/stage.mjs";
import { createFastWriter } from "../../dist/esm/src/sensor/fast/fast-row-writer.mjs";

const [ESCAPE, FRAME, FLUSH, END] = [0xff, 0xb7, 0xc0, 0xc2];
const HAS_ANNEX = 16;

/** Gives every checkpoint the checksum of what now stands before it. */
export function resealed(log) {
  const bytes = Uint8Array.from(log);
  for (let at = 0, frameStart = 0; at + 9 <= bytes.length; at++) {
    if (bytes[at] !== ESCAPE) continue;
    if (bytes[at + 1] === FRAME) frameStart = at;
    if (bytes[at + 1] < FLUSH || bytes[at + 1] > END) continue;
    const checksum = crc32(bytes.subarray(frameStart, at + 4));
    for (let digit = 0; digit < 5; digit++)
      bytes[at + 4 + digit] = (checksum >>> (7 * digit)) & 127;
  }
  return bytes;
}

/** A log of three rows of small numbers, whose annex ends in `deflated`. */
export function frameWithAnnex(channels, deflated) {
  const stage = staging.createStage(2 * deflated.length + 50 * channels + 100);
  const annex = [1, 2, 3, 4, ...deflated];
  staging.putHeaderStart(stage, 0, 0);
  for (const number of [HAS_ANNEX, channels, 0, annex.length]) staging.putNumber(stage, number);
  for (const byte of annex) staging.put(stage, byte, 8);
  const writeRow = createFastWriter(stage, channels);
  for (let row = 0; row < 3; row++) writeRow(Array(channels).fill(row & 1), row & 1, row, Infinity);
  staging.putCheckpoint(stage, END, 3);
  return resealed(stage.stagedBytes.subarray(0, stage.stagedCount + 5));
}
