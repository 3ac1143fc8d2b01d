// Builds and takes apart streams in the envelope.
import { crc32 } from "node:zlib";
import { checkedRun } from "../conformance/checked-run.mjs";
import { fromBits, fromHex, toBits } from "../support/data.mjs";

/** Appends the checksum. */
export function sealed(...parts) {
  const stream = Buffer.concat([...parts, Buffer.alloc(4)]);
  stream.writeUInt32LE(crc32(stream.subarray(0, -4)), stream.length - 4);
  return new Uint8Array(stream);
}

/** A whole stream from its header, in hexadecimal, and its payload without the stop bit. */
export const streamOf = (header, bits) => sealed(fromHex(header), fromBits(`${bits}1`));

export const payloadOf = (stream) => stream.slice(5 + stream[4], -4);

/** The payload's bits before the stop bit. */
export const payloadBits = (stream) => toBits(payloadOf(stream)).replace(/10*$/, "");

export const statusOf = (codec, bytes) => checkedRun(codec, bytes).status;

/** Encodes and decodes through rings of `ringSize`. Returns the stream, and what came back. */
export function roundTrip(encoder, decoder, bytes, ringSize = 4096) {
  const rings = { inputSize: ringSize, outputSize: ringSize };
  const packed = checkedRun(encoder, bytes, rings);
  const unpacked = checkedRun(decoder, packed.bytes, rings);
  if (packed.status || unpacked.status) throw new Error(`${packed.status}, ${unpacked.status}`);
  return { stream: packed.bytes, back: unpacked.bytes };
}
