// From the packets that arrived to the rows of a table, with an account of what is missing.

import type { SensorPacketOptions } from "../../../src/sensor/packet/shape/packet-shape";
import { DataError, UsageError } from "../errors";
import type { LogInfo } from "../log/read/survey";
import type { Line } from "../log/read/unpack";
import { tableText, type TextOptions } from "../log/unpack/log-text";
import { inTimeRange } from "../log/unpack/time-range";
import { checkedShape, namesOf, packetReader } from "./decode-packet";
import { type Gap, gapsIn, type NumberedPacket, orderPackets } from "./order-packets";
import type { Captured } from "./read-capture";

export interface PacketTextOptions extends TextOptions {
  /** Adds a first column, with the sender's number of each row. */
  rowNumbers?: boolean;
}

export interface PacketTable {
  text: Iterable<Uint8Array>;
  /** Bad packets and gaps. */
  losses: string[];
}

interface Arrival extends NumberedPacket {
  place: string;
  bytes: Uint8Array;
}

const counted = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? "" : "s"}`;

function gapInWords({ row, next }: Gap<Arrival>): string {
  const count = next.row - row;
  const which = count === 1 ? `row ${row} is` : `rows ${row} to ${next.row - 1} are`;
  const gap = `gap of ${counted(count, "row")} before ${next.packet.place}: ${which} missing`;
  return next.packet.firstRow === 0 ? `${gap}, unless the sender restarted there` : gap;
}

export function packetTable(
  captured: Captured[],
  options: SensorPacketOptions,
  settings: PacketTextOptions,
): PacketTable {
  const shape = checkedShape(options);
  if (!options.time && (settings.from ?? settings.to) !== undefined) {
    throw new UsageError("--from and --to need packets with time: true");
  }
  const read = packetReader(options);
  const faults: string[] = [];
  const arrivals: Arrival[] = [];
  for (const entry of captured) {
    try {
      if ("fault" in entry) throw new DataError(entry.fault);
      const { firstRow, rowModulus, rows } = read(entry.bytes);
      if (rows.length === 0) throw new DataError("the packet holds no rows");
      arrivals.push({
        ...entry,
        firstRow,
        rowModulus,
        rowCount: rows.length,
        bytesKey: String.fromCharCode(...entry.bytes),
        readingsKey: `${rows[0]} ${rows.at(-1)}`,
        time: options.time ? rows[0][0] : undefined,
      });
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      faults.push(`${entry.place}: ${error.message}`);
    }
  }
  if (arrivals.length === 0) {
    throw new DataError(
      faults.length > 0 ? `no packet can be read; ${faults[0]}` : "it holds no packets",
    );
  }

  const placed = orderPackets(arrivals);
  const repeats = arrivals.length - placed.length;
  const { onNotice, rowNumbers } = settings;
  if (placed[0].row > 0) onNotice?.(`the capture starts at the sender's row ${placed[0].row}`);
  if (repeats > 0) onNotice?.(`left out ${counted(repeats, "repeated packet")}`);

  const names = [...(rowNumbers ? ["row"] : []), ...namesOf(shape, options.names)];
  function* lines(): Generator<Line> {
    if (options.names) yield { role: "label", cells: names };
    for (const { packet, row } of placed) {
      for (const [index, readings] of read(packet.bytes).rows.entries()) {
        const cells = readings.map((reading, channel) =>
          Number.isNaN(reading) ? "" : reading.toFixed(shape.scaling.decimalPlaces[channel] ?? 0),
        );
        if (rowNumbers) cells.unshift(String(row + index));
        yield { role: "data", cells, time: options.time ? readings[0] : undefined };
      }
    }
  }
  // The lines carry their times, so no clock has to be found among a log's columns.
  const chosen = inTimeRange(lines, { rows: 0 } as LogInfo, settings, onNotice);
  const losses = [...faults, ...gapsIn(placed).map(gapInWords)];
  return { text: tableText(chosen, names, settings), losses };
}
