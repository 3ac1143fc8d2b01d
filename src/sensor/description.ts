import { integerOption } from "../core/options";
import { WITH_MAX_ERROR } from "./features";
import { Has, Log } from "./format";

/** What the columns of a row are. Every list has an entry for each channel, the time included. */
export interface ChannelOptions {
  /** The number of values in a row, from 1 to 1,024. */
  channels: number;
  /** Whether channel 0 is a time in milliseconds, from 0 to 2^52. Fractions are dropped. */
  time?: boolean;
  /** A value of 2345 with 2 decimals is shown as 23.45. One number applies to all but the time. */
  decimals?: number | number[];
  /** How far a decoded value may be off, in counts. One number applies to all but the time. */
  maxError?: number | number[];
}

/** A row: 32-bit integers, with null, undefined or NaN where a value is missing. */
export type Row = ArrayLike<number | null | undefined>;

/** An array or Float64Array that a decoder fills. */
export interface MutableRow {
  readonly length: number;
  [channel: number]: number;
}

export function isTime(value: unknown): value is number {
  return typeof value === "number" && value >= 0 && value < Log.TIME_LIMIT;
}

export function channelCount(options: ChannelOptions): number {
  return integerOption("channels", options.channels, 1, Log.MAX_CHANNELS);
}

/** The option's value for each channel, or an empty list if it is absent. */
export function perChannel(
  options: ChannelOptions,
  name: "decimals" | "maxError",
  most: number,
): number[] {
  const given = options[name] as number & number[];
  const list: number[] = [];
  for (let channel = 0; given && channel < options.channels; channel++) {
    const value =
      given.length === options.channels ? given[channel] : channel || !options.time ? given : 0;
    list.push(integerOption(name, value, 0, most));
  }
  return list;
}

/** The numbers in a header before the bounds. `flags` are those that the options do not imply. */
export function describeChannels(options: ChannelOptions, flags: number): number[] {
  if (options.time) flags |= Has.TIME;
  if (options.decimals) flags |= Has.DECIMALS;
  if (WITH_MAX_ERROR && options.maxError) flags |= Has.MAX_ERROR;
  return [flags, options.channels].concat(perChannel(options, "decimals", Log.MAX_DECIMALS));
}
