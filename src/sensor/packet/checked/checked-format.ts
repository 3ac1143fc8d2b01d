// The form of packet that carries a checksum. docs/packet-format.md specifies it.

import { Has } from "../../format";
import type { PacketShape } from "../shape/packet-shape";

export const enum Checked {
  /** It is not sent, but the checksum covers it. */
  VERSION = 1,
  /** The first row's number in two bytes, before the rows. */
  NUMBER_BITS = 16,
  MODULUS = 0x10000,
  /** The row count in one byte and the checksum in two, after the rows. */
  TRAILER_BYTES = 3,
  MAX_ROWS = 255,
}

/**
 * Continues the checksum `before` over `count` bytes. It is CRC-16/GENIBUS, which finds every error
 * within 16 bits, and every error of an odd number of bits. It finds two wrong bits unless they are
 * 32,767 apart, as only the first and last bit of a packet of 4,096 bytes can be.
 */
export function packetChecksum(before: number, bytes: Uint8Array, count: number): number {
  let crc = ~before;
  for (let at = 0; at < count; at++) {
    let top = ((crc >> 8) ^ bytes[at]) & 255;
    top ^= top >> 4;
    crc = (crc << 8) ^ (top << 12) ^ (top << 5) ^ top;
  }
  return ~crc & 0xffff;
}

/**
 * @internal The checksum before a packet. It covers the version and the description, which are not
 * sent, so a decoder with other settings refuses the packet. `scratch` has four bytes or more.
 */
export function packetCrcStart(shape: PacketShape, scratch: Uint8Array): number {
  const { decimalPlaces, errorBounds, stepSizes } = shape.scaling;
  const flags =
    (shape.timeChannel ? 0 : Has.TIME) |
    (decimalPlaces.length && Has.DECIMALS) |
    (errorBounds.length && Has.MAX_ERROR);
  const steps = stepSizes.some((step) => step > 1) ? stepSizes : [];
  let crc = 0;
  [Checked.VERSION, flags, shape.channelTotal]
    .concat(decimalPlaces, errorBounds, steps)
    .forEach((number) => {
      for (let at = 0; at < 4; at++) scratch[at] = number >> (8 * at);
      crc = packetChecksum(crc, scratch, 4);
    });
  return crc;
}
