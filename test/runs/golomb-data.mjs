// Data and envelope helpers for the tests of the Golomb family and the grey codecs.
import { crc32 } from "node:zlib";
import { checkedRun } from "../conformance/checked-run.mjs";
import { fromHex, seededRandom, toBits } from "../support/data.mjs";

/** Independent bits, of which one in `rarity` is a 1. */
export function sparseBytes(length, rarity, seed = 1) {
  const random = seededRandom(seed);
  const bytes = new Uint8Array(length);
  for (let bit = 0; bit < 8 * length; bit++) {
    if (random(rarity) === 0) bytes[bit >> 3] |= 128 >> (bit & 7);
  }
  return bytes;
}

/** The bits between an envelope's parameters and its checksum. */
export const payloadBits = (stream) => toBits(stream.subarray(5 + stream[4], -4));

/** Adds the right checksum to a header and payload, given as bytes or hex. */
export function sealed(start) {
  const body = typeof start === "string" ? fromHex(start) : start;
  const stream = Buffer.concat([body, Buffer.alloc(4)]);
  stream.writeUInt32LE(crc32(body), body.length);
  return new Uint8Array(stream);
}

/** The output of a run that must succeed. */
export function outputOf(codec, source, options) {
  const { status, bytes } = checkedRun(codec, source, options);
  if (status !== 0) throw new Error(`status ${status}`);
  return bytes;
}
