// Builds and takes apart streams in the envelope.
import { crc32 } from "node:zlib";
import { fromBits, fromHex, toBits } from "../support/data.mjs";

/** Joins parts, each given as bytes or in hexadecimal, and appends the checksum. */
export function sealed(...parts) {
  const body = parts.map((part) => (typeof part === "string" ? fromHex(part) : part));
  const stream = Buffer.concat([...body, Buffer.alloc(4)]);
  stream.writeUInt32LE(crc32(stream.subarray(0, -4)), stream.length - 4);
  return new Uint8Array(stream);
}

/** A whole stream from its header, in hexadecimal, and its payload without the stop bit. */
export const streamOf = (header, bits) => sealed(fromHex(header), fromBits(`${bits}1`));

export const payloadOf = (stream) => stream.slice(5 + stream[4], -4);

export const payloadBits = (stream) => toBits(payloadOf(stream));

export const bitsBeforeStop = (stream) => payloadBits(stream).replace(/10*$/, "");
