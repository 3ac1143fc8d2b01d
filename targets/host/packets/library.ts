import type { SensorPacketOptions } from "../../../src/sensor/packet/shape/packet-shape";
import { joinChunks } from "../chunks";
import { DataError } from "../errors";
import {
  bytesOfPacket,
  checkedShape,
  keysOf,
  type PacketBytes,
  packetReader,
} from "./decode-packet";
import { type DecodedPacket, namedRow } from "./formatter/decoded-packet";
import { packetTable, type PacketTextOptions } from "./packet-table";
import { readCapture, type UplinkChoice } from "./read-capture";

export type { DecodedPacket };

export interface UnpackPacketsOptions extends PacketTextOptions, UplinkChoice {
  /** Is told of each gap and bad packet, and then the other rows are returned. Without it, one throws. */
  onLoss?: (message: string) => void;
}

/** One packet's readings by name, as a payload formatter gives them. A bad packet throws a `DataError`. */
export function decodePacket(packet: PacketBytes, options: SensorPacketOptions): DecodedPacket {
  const names = keysOf(checkedShape(options), options.names);
  const { rows, ...numbers } = packetReader(options)(bytesOfPacket(packet));
  return { ...numbers, rows: rows.map((row) => namedRow(names, row)) };
}

/** Does what `bitwring unpack --packets` does, on a capture's text or on the packets themselves. */
export function unpackPackets(
  capture: string | PacketBytes[],
  options: SensorPacketOptions,
  settings: UnpackPacketsOptions = {},
): string {
  const captured =
    typeof capture === "string"
      ? readCapture(capture, settings)
      : capture.map((packet, at) => ({ place: `packet ${at + 1}`, bytes: bytesOfPacket(packet) }));
  const { text, losses } = packetTable(captured, options, settings);
  for (const message of losses) {
    if (!settings.onLoss) throw new DataError(message);
    settings.onLoss(message);
  }
  return new TextDecoder().decode(joinChunks(text));
}
