// How a packet is shown to its user, by a payload formatter and by the host alike. It is ES5.

import { Status } from "../../../../src/core/status";
import type { Scales } from "../../../../src/sensor/scale";

export interface DecodedPacket {
  /** The sender's number of the first row, modulo `rowModulus`. A jump is a loss. */
  firstRow: number;
  rowModulus: number;
  /** Each row's readings by name, with null where one is missing. */
  rows: Record<string, number | null>[];
}

/** @internal With `decimals` a decoder gives whole numbers; with `resolution` it has scaled them. */
export function scaleByDecimals(row: number[], scaling: Scales): void {
  if (scaling.stepSizes.length) return;
  scaling.decimalPlaces.forEach((places, channel) => {
    row[channel] /= Number("1e" + places);
  });
}

/** @internal */
export function namedRow(names: string[], row: number[]): Record<string, number | null> {
  const named = {};
  names.forEach((name, channel) => {
    const value = row[channel] === row[channel] ? row[channel] : null;
    // An assignment would take the name __proto__ for a command.
    Object.defineProperty(named, name, {
      value,
      enumerable: true,
      writable: true,
      configurable: true,
    });
  });
  return named;
}

/** @internal */
export function faultInWords(status: number, length: number, packetSize: number): string {
  if (!length) return "the packet is empty";
  if (status === Status.TABLES_TOO_SMALL) {
    return "the packet has " + length + " bytes, but packetSize is " + packetSize;
  }
  let fault = "holds an impossible value: it is damaged";
  if (status === Status.TRUNCATED) fault = "ends in mid-row: it is cut short";
  if (status === Status.BAD_CHECKSUM) fault = "fails its checksum: it is damaged";
  return "the packet " + fault + ", or the sender has other options";
}
