// What runs on a LoRaWAN server: the device's own readers, behind the servers' `decodeUplink`. The
// build makes one ES5.1 script of it for each form of packet.

import { Status } from "../../../../src/core/status";
import { createCheckedReader } from "../../../../src/sensor/packet/checked/checked-reader";
import { createCompactReader } from "../../../../src/sensor/packet/compact/compact-reader";
import type { PacketHeader, PacketShape } from "../../../../src/sensor/packet/shape/packet-shape";
import { createRestorer } from "../../../../src/sensor/packet/shape/readings";
import { quantize } from "../../../../src/sensor/quantize";
import { SegmentReader } from "../../../../src/sensor/segment-reader";
import { type DecodedPacket, faultInWords, namedRow, scaleByDecimals } from "./decoded-packet";

// The build imports it into every file that makes a typed array.
import "./typed-arrays";

/** The options once they are checked and worked out, so that a script need not carry that code. */
export interface FormatterSettings {
  names: string[];
  packetSize: number;
  time: boolean;
  timeBits: number;
  /** These three are empty if no option asks for them. */
  decimals: number[];
  steps: number[];
  bounds: number[];
  /** Each channel's least and most count, and 1 if the user declared them. */
  limits: number[][];
}

interface Uplink {
  data?: DecodedPacket;
  warnings: string[];
  errors: string[];
}

function shapeOf(settings: FormatterSettings): PacketShape {
  const { limits, bounds } = settings;
  const column = (index: number): number[] => limits.map((limit) => limit[index]);
  const level = (count: number, channel: number): number => quantize(count, bounds[channel] || 0);
  return {
    channelTotal: limits.length,
    packetBytes: settings.packetSize,
    timeChannel: settings.time ? 0 : -1,
    clockBits: settings.timeBits,
    scaling: {
      decimalPlaces: settings.decimals,
      stepSizes: settings.steps,
      stepsPerUnit: [],
      errorBounds: bounds,
    },
    hasRange: column(2).map(Boolean),
    leastCounts: column(0),
    mostCounts: column(1),
    leastLevels: column(0).map(level),
    mostLevels: column(1).map(level),
  };
}

function refusal(message: string): Uplink {
  return { warnings: [], errors: [message] };
}

function decodeWith(
  createReader: typeof createCompactReader,
  settings: FormatterSettings,
  bytes: ArrayLike<number> | undefined,
): Uplink {
  const shape = shapeOf(settings);
  const source = new SegmentReader(shape.packetBytes, false);
  const header: PacketHeader = { firstRowNumber: 0, numberModulus: 0 };
  const reader = createReader(source, shape, header);
  const restoreReadings = createRestorer(shape);
  const length = (bytes && bytes.length) || 0;
  for (let at = 0; at < length && at < shape.packetBytes; at++) {
    const byte = bytes![at];
    if (byte !== (byte & 255)) return refusal("the payload is not a list of bytes");
    source.bytes[at] = byte;
  }
  const count = length > shape.packetBytes ? Status.TABLES_TOO_SMALL : reader.openPacket(length);
  if (count < 0) return refusal(faultInWords(count, length, shape.packetBytes));
  const rows: DecodedPacket["rows"] = [];
  for (let index = 0; index < count; index++) {
    const row: number[] = [];
    reader.readLevels(row, index);
    restoreReadings(row);
    scaleByDecimals(row, shape.scaling);
    rows.push(namedRow(settings.names, row));
  }
  const data = { firstRow: header.firstRowNumber, rowModulus: header.numberModulus, rows };
  return { data, warnings: [], errors: [] };
}

export function decodeCompact(settings: FormatterSettings, bytes?: ArrayLike<number>): Uplink {
  return decodeWith(createCompactReader, settings, bytes);
}

export function decodeChecked(settings: FormatterSettings, bytes?: ArrayLike<number>): Uplink {
  return decodeWith(createCheckedReader, settings, bytes);
}
