// What both ends of a link work out from their options. A *reading* is what the user pushes, a
// *count* is that in whole steps of the resolution, and a *level* is a count after `maxError`.

import { integerOption } from "../../../core/options";
import type { Ring } from "../../../core/ring";
import type { Status } from "../../../core/status";
import { channelCount, type MutableRow } from "../../description";
import { Log } from "../../format";
import { quantize } from "../../quantize";
import { type Scales, scalesOf } from "../../scale";

type Range = [least: number, most: number];

/** Both ends are built with the same options. */
export interface SensorPacketOptions {
  /** The number of values in a row, from 1 to 1,024. By default, the number of names. */
  channels?: number;
  /** One for each channel. They are not sent: a formatter or a CSV file shows them. */
  names?: string[];
  /** Whether channel 0 is a time in milliseconds, from 0 to 2^52. */
  time?: boolean;
  /** Readings are rounded to multiples of this. One number applies to all but the time. */
  resolution?: number | number[];
  /** Without `resolution`: a value of 2345 with 2 decimals is shown as 23.45. */
  decimals?: number | number[];
  /** How far a decoded value may be off, in the units in which it was pushed. */
  maxError?: number | number[];
  /** The most bytes in a packet, from 8 to 4,096. Default 20. */
  packetSize?: number;
  /** Leaves out the checksum and packs tighter, for links that check their own packets. */
  compact?: boolean;
  /**
   * For compact packets: each channel's least and most reading, or null where that is not known.
   * One pair applies to all but the time. A reading outside its range is refused.
   */
  ranges?: Range | (Range | null)[];
}

/** The logger's own options are passed over, so that one object can serve both. */
const OPTION_NAMES = "channels names time resolution decimals maxError packetSize compact ranges";
const LOGGER_OPTION_NAMES = "level frameSize quota whenFull flushAfter native";

const enum Limit {
  LEAST_BYTES = 8,
  MOST_BYTES = 4096,
  /** What one Bluetooth notification holds, unless both ends agree on more. */
  DEFAULT_BYTES = 20,
  LEAST_COUNT = -0x80000000,
  MOST_CHECKED_COUNT = 0x7fffffff,
  MOST_COMPACT_COUNT = 0xffffffff,
  /** 2^32 seconds, which is the year 2106. Times before it are sent in fewer bits. */
  CLOCK_MILLISECONDS = 0x3e800000000,
}

/** Espruino reads fractions inexactly. A range that ends this near a half step is rounded outward. */
const NEARLY_HALF = 511 / 1024;

/** @internal Each list has an entry for each channel. */
export interface PacketShape {
  channelTotal: number;
  packetBytes: number;
  /** 0, or -1 if there is none. */
  timeChannel: number;
  /** The bits in the level of a time before the year 2106. */
  clockBits: number;
  scaling: Scales;
  hasRange: boolean[];
  leastCounts: number[];
  mostCounts: number[];
  leastLevels: number[];
  mostLevels: number[];
}

/** @internal One form of packet. Levels are NaN where a value is missing, and within their limits. */
export interface PacketWriter {
  restartPackets(): void;
  /** DONE; NEED_OUTPUT if the row must start the next packet; OUTPUT_TOO_SMALL if it fits none. */
  addLevels(levels: Float64Array): Status;
  hasRows(): boolean;
  /** The packet has rows, and the ring has room. */
  writePacket(output: Ring): void;
}

/** @internal */
export interface PacketHeader {
  firstRowNumber: number;
  numberModulus: number;
}

/** @internal */
export interface PacketReader {
  /** Checks the packet in the source and fills the header. Returns its row count, or an error. */
  openPacket(length: number): number;
  readLevels(row: MutableRow, index: number): void;
}

function refuseUnknownOptions(options: SensorPacketOptions): void {
  const known = (OPTION_NAMES + " " + LOGGER_OPTION_NAMES).split(" ");
  Object.keys(options).forEach((name) => {
    if (known.indexOf(name) < 0) {
      throw Error("unknown option " + name + ": use " + OPTION_NAMES.split(" ").join(", "));
    }
  });
}

function channelsOf({ channels, names }: SensorPacketOptions): number {
  if (names == null) {
    if (channels == null) throw Error("give names, or the number of channels");
  } else if (!Array.isArray(names) || names.some((name) => typeof name !== "string")) {
    throw Error("names must be a list of strings");
  } else if (channels == null) channels = names.length;
  else if (channels !== names.length) {
    throw Error("channels is " + channels + " but names has " + names.length + ": omit channels");
  }
  return channelCount({ channels });
}

function rangeOf(options: SensorPacketOptions, channel: number, total: number): Range | null {
  const ranges = options.ranges;
  if (ranges == null) return null;
  if (!options.compact) throw Error("ranges needs compact: true");
  let range;
  if (typeof ranges[0] === "number") range = channel || !options.time ? (ranges as Range) : null;
  else if (ranges.length === total) range = ranges[channel] as Range | null;
  else throw Error("ranges needs " + total + " entries: [least, most] or null for each channel");
  if (range == null) return null;
  const isPair = range.length === 2 && typeof range[0] === "number" && typeof range[1] === "number";
  if (isPair && range[0] <= range[1]) return range;
  throw Error("the range of channel " + channel + " must be [least, most]");
}

/** @internal Throws on a bad option. */
export function packetShapeOf(options: SensorPacketOptions): PacketShape {
  if (!options) throw Error("give options, with names or the number of channels");
  refuseUnknownOptions(options);
  const { time, compact, resolution, decimals, maxError } = options;
  if (typeof compact === "string" || typeof time === "string") {
    throw Error("compact and time must be true or false, without quotes");
  }
  const channels = channelsOf(options);
  const scaling = scalesOf({ channels, time, resolution, decimals, maxError });
  const shape: PacketShape = {
    channelTotal: channels,
    packetBytes: integerOption(
      "packetSize",
      options.packetSize,
      Limit.LEAST_BYTES,
      Limit.MOST_BYTES,
      Limit.DEFAULT_BYTES,
    ),
    timeChannel: time ? 0 : -1,
    clockBits: 0,
    scaling,
    hasRange: [],
    leastCounts: [],
    mostCounts: [],
    leastLevels: [],
    mostLevels: [],
  };
  for (let channel = 0; channel < channels; channel++) {
    const bound = scaling.errorBounds[channel] || 0;
    let least: number = Limit.LEAST_COUNT;
    let most: number = compact ? Limit.MOST_COMPACT_COUNT : Limit.MOST_CHECKED_COUNT;
    if (channel === shape.timeChannel) {
      const step = scaling.stepSizes[0] || 1;
      least = 0;
      most = Math.floor((Log.TIME_LIMIT - 1) / step);
      const clockStep = step * (2 * bound + 1);
      for (let reach = clockStep; reach < Limit.CLOCK_MILLISECONDS; reach *= 2) shape.clockBits++;
    }
    const range = rangeOf(options, channel, channels);
    if (range) {
      const steps = scaling.stepsPerUnit[channel] || 1;
      const low = Math.floor(range[0] * steps + NEARLY_HALF);
      const high = Math.ceil(range[1] * steps - NEARLY_HALF);
      if (low < least || high > most) {
        throw Error(
          "the range of channel " + channel + " passes " + least + " to " + most + " steps",
        );
      }
      least = low;
      most = high;
    }
    shape.hasRange.push(!!range);
    shape.leastCounts.push(least);
    shape.mostCounts.push(most);
    shape.leastLevels.push(quantize(least, bound));
    shape.mostLevels.push(quantize(most, bound));
  }
  return shape;
}
