import { CRC_START, updateCrc } from "../core/crc32";
import { integerOption } from "../core/options";
import { type ChannelOptions, describeChannels, perChannel } from "./description";
import { Log, Packet } from "./format";

/** Both ends are built with the same options. */
export interface SensorPacketOptions extends ChannelOptions {
  /** The most bytes in a packet, from 8 to 4,096. Default 20. */
  packetSize?: number;
}

export function packetSizeOf(options: SensorPacketOptions): number {
  return integerOption("packetSize", options.packetSize, Packet.LEAST_BYTES, Packet.MOST_BYTES, 20);
}

/**
 * The checksum's state before a packet. It covers the version and the description, which are not
 * sent, so a decoder with other settings refuses the packet. `scratch` has four bytes or more.
 */
export function packetCrcStart(options: ChannelOptions, scratch: Uint8Array): number {
  const numbers = describeChannels(options, 0).concat(
    perChannel(options, "maxError", Log.MAX_ERROR),
  );
  let crc = CRC_START;
  [Log.VERSION as number].concat(numbers).forEach((number) => {
    for (let at = 0; at < 4; at++) scratch[at] = number >> (8 * at);
    crc = updateCrc(crc, scratch, 0, 4);
  });
  return crc;
}
