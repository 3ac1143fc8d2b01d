// How readings become the whole numbers that are coded: `resolution`, `decimals` and `maxError`.
//
// A reading is rounded to a *count* of steps. A resolution is kept as step / 10^decimals, so that a
// host can show every value exactly.

import { integerOption } from "../core/options";
import { type ChannelOptions, perChannel } from "./description";
import { Log } from "./format";

export interface ScaleOptions extends ChannelOptions {
  /**
   * Readings are rounded to multiples of this, and `maxError` is then in their units. One number
   * applies to all but the time, whose own entry in a list is in milliseconds.
   */
  resolution?: number | number[];
}

/** @internal Each list has an entry for each channel, or is empty if no option asks for it. */
export interface Scales {
  decimalPlaces: number[];
  stepSizes: number[];
  /** Steps in one unit of a reading: the count is ⌊reading × this + ½⌋. */
  stepsPerUnit: number[];
  /** In steps. */
  errorBounds: number[];
}

const enum Resolution {
  /** Up to here a power of ten is exact. */
  MOST_DECIMALS = 22,
  /** Espruino reads 0.01 inexactly, but by far less than one part in this many. */
  TOLERANCE = 1000000000,
}

/** @internal Throws on a bad option. `options.channels` is already checked. */
export function scalesOf(options: ScaleOptions): Scales {
  const { resolution, maxError } = options;
  const scales: Scales = { decimalPlaces: [], stepSizes: [], stepsPerUnit: [], errorBounds: [] };
  if (resolution === undefined) {
    scales.decimalPlaces = perChannel(options, "decimals", Log.MAX_DECIMALS);
    scales.errorBounds = perChannel(options, "maxError", Log.MAX_ERROR);
    return scales;
  }
  if (options.decimals) throw Error("give resolution or decimals, not both");
  for (let channel = 0; channel < options.channels; channel++) {
    const isTime = options.time && !channel;
    let size = entryOf(options, "resolution", channel);
    if (isTime) size = integerOption("the time's resolution", size || 1, 1, Log.MOST_STEP);
    if (!(size > 0 && size <= Log.MOST_STEP))
      throw Error("resolution must be a number above 0, up to " + Log.MOST_STEP);
    let decimals = 0;
    let power = 1;
    let step = Math.floor(size + 0.5);
    while (
      Math.abs(size * power - step) * Resolution.TOLERANCE > step &&
      10 * size * power < Log.MOST_STEP
    ) {
      if (++decimals > Resolution.MOST_DECIMALS) throw Error("resolution is too small");
      power *= 10;
      step = Math.floor(size * power + 0.5);
    }
    scales.decimalPlaces.push(decimals);
    scales.stepSizes.push(step | 0);
    scales.stepsPerUnit.push(power / step);
    if (!maxError) continue;
    const steps = (entryOf(options, "maxError", channel) * power) / step;
    if (!(steps >= 0 && steps <= Log.MAX_ERROR))
      throw Error("maxError must be a number from 0 to " + Log.MAX_ERROR + " steps");
    // Rounding has used half a step of the bound, but a time in milliseconds is not rounded.
    const spare = isTime && step === 1 ? steps : steps - 0.5;
    scales.errorBounds.push(Math.max(0, Math.floor(spare + steps / Resolution.TOLERANCE)) | 0);
  }
  return scales;
}

/** NaN for what is no number. */
function entryOf(options: ScaleOptions, name: "resolution" | "maxError", channel: number): number {
  const given = options[name];
  const isList = Array.isArray(given);
  if (isList && given.length !== options.channels)
    throw Error(name + " needs " + options.channels + " entries, one for each channel");
  const entry = isList ? given[channel] : channel || !options.time ? given : 0;
  return typeof entry === "number" ? entry : NaN;
}
