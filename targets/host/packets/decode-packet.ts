import { Ring } from "../../../src/core/ring";
import { Status } from "../../../src/core/status";
import { SensorPacketDecoder } from "../../../src/sensor/packet/packet-decoder";
import {
  type PacketShape,
  packetShapeOf,
  type SensorPacketOptions,
} from "../../../src/sensor/packet/shape/packet-shape";
import { DataError, UsageError, withOptions } from "../errors";
import { faultInWords, scaleByDecimals } from "./formatter/decoded-packet";

/** Web Bluetooth gives a DataView, and a LoRaWAN server a list of numbers. */
export type PacketBytes = ArrayBuffer | ArrayBufferView | number[];

export interface PacketRows {
  firstRow: number;
  rowModulus: number;
  /** Readings in their own units, with NaN where one is missing. */
  rows: number[][];
}

export function bytesOfPacket(packet: PacketBytes): Uint8Array {
  if (ArrayBuffer.isView(packet)) {
    return new Uint8Array(packet.buffer, packet.byteOffset, packet.byteLength);
  }
  const isBytes = Array.isArray(packet)
    ? packet.every((byte) => byte === (byte & 255))
    : typeof packet?.byteLength === "number";
  if (!isBytes)
    throw new UsageError("a packet must be a Uint8Array, a DataView or a list of bytes");
  return new Uint8Array(packet as ArrayBuffer);
}

/** @internal Throws a `UsageError` for any option that an encoder or decoder would refuse. */
export function checkedShape(options: SensorPacketOptions): PacketShape {
  return withOptions(() => {
    new SensorPacketDecoder(options);
    return packetShapeOf(options);
  });
}

/** @internal */
export function namesOf(shape: PacketShape, names: string[] | undefined): string[] {
  const unnamed = (channel: number): string =>
    channel === shape.timeChannel ? "time" : `column${channel + 1}`;
  return names ?? shape.hasRange.map((_, channel) => unnamed(channel));
}

/** @internal The names under which a row's readings go in an object. */
export function keysOf(shape: PacketShape, names: string[] | undefined): string[] {
  const twice = names?.find((name, channel) => names.indexOf(name) !== channel);
  if (twice === undefined) return namesOf(shape, names);
  throw new UsageError(`two channels are named ${JSON.stringify(twice)}: rename one`);
}

/** The function that this returns throws a `DataError` for a bad packet. */
export function packetReader(options: SensorPacketOptions): (packet: Uint8Array) => PacketRows {
  const { packetBytes, scaling } = checkedShape(options);
  const decoder = new SensorPacketDecoder(options);
  // One byte more than a packet, so that the decoder sees when there are too many.
  const input = new Ring(packetBytes + 1);
  return (packet) => {
    decoder.reset();
    input.reset();
    input.write(packet);
    input.close();
    const rows: number[][] = [];
    let firstRow = 0;
    for (;;) {
      const row: number[] = [];
      const status = decoder.pull(input, row);
      if (status === Status.DONE) return { firstRow, rowModulus: decoder.rowModulus, rows };
      if (status < 0) throw new DataError(faultInWords(status, packet.length, packetBytes), status);
      if (rows.length === 0) firstRow = decoder.rowNumber;
      scaleByDecimals(row, scaling);
      rows.push(row);
    }
  };
}
