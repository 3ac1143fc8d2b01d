import { integerOption } from "../../core/options";
import { type ChannelOptions, describeChannels, perChannel } from "../description";
import { Log, Packet } from "../format";

/** Both ends are built with the same options. */
export interface SensorPacketOptions extends ChannelOptions {
  /** The most bytes in a packet, from 8 to 4,096. Default 20. */
  packetSize?: number;
}

export function packetSizeOf(options: SensorPacketOptions): number {
  return integerOption("packetSize", options.packetSize, Packet.LEAST_BYTES, Packet.MOST_BYTES, 20);
}

/**
 * Continues the checksum `before` over `count` bytes. It is CRC-16/GENIBUS, which finds every error
 * of up to three bits or within 16 bits; half of a CRC-32 would promise neither.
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
 * The checksum before a packet. It covers the version and the description, which are not
 * sent, so a decoder with other settings refuses the packet. `scratch` has four bytes or more.
 */
export function packetCrcStart(options: ChannelOptions, scratch: Uint8Array): number {
  const numbers = describeChannels(options, 0).concat(
    perChannel(options, "maxError", Log.MAX_ERROR),
  );
  let crc = 0;
  [Log.VERSION as number].concat(numbers).forEach((number) => {
    for (let at = 0; at < 4; at++) scratch[at] = number >> (8 * at);
    crc = packetChecksum(crc, scratch, 4);
  });
  return crc;
}
