// Checks a log's options, and turns them into what its writer needs.

import { choiceOption, integerOption } from "../../core/options";
import { WITH_BEST, WITH_MAX_ERROR } from "../features";
import { Has, Log, NAME_SEPARATOR } from "../format";
import { type ScaleOptions, scalesOf } from "../scale";
import { put, putNumber, type Stage } from "../stage";

export interface SensorEncoderOptions {
  /** The number of values in a row, from 1 to 1,024. By default, the number of names. */
  channels?: number;
  /** Every frame repeats them, so keep them short. */
  names?: string[];
  /** Whether channel 0 is a time in milliseconds, from 0 to 2^52. Fractions are dropped. */
  time?: boolean;
  /** Readings are rounded to multiples of this. One number applies to all but the time. */
  resolution?: number | number[];
  /** For whole numbers: 2345 with 2 decimals is shown as 23.45. A list, or one number. */
  decimals?: number | number[];
  /** How far a decoded value may be off, in the units that are pushed. A list, or one number. */
  maxError?: number | number[];
  /** `best` is smaller and slower. The default is `fast`. */
  level?: "fast" | "best";
  /** The most bytes in a frame, and so the most that one damaged byte can cost. Default 4,096. */
  frameSize?: number;
}

/** @internal */
export interface LogSettings {
  channelCount: number;
  /** Those of the description. */
  logFlags: number;
  /** Empty without `resolution`. */
  multipliers: number[];
  /** Empty without `maxError`. */
  bounds: number[];
  /** The milliseconds in one step of the time, its bound included. */
  timeStep: number;
  /** The part of the header that every frame repeats, a byte to a character, with no stuffing. */
  descriptionBytes: string;
  descriptionBits: number;
  /** The most that a frame's header takes. */
  headerBytes: number;
  frameBytes: number;
}

const enum Header {
  /** The marker, the version, the first row and the start time, at their largest. */
  START_BITS = 150,
  /** A name's characters all take the one width or the other. */
  ASCII_BITS = 7,
  WIDE_BITS = 16,
  /** For each channel of a very wide row, so that a frame holds more than its header. */
  WIDE_FRAME_BYTES = 16,
}

/** @internal `module` is the smallest module's name, for the messages. Throws on a bad option. */
export function settingsOf(given: SensorEncoderOptions, module: string): LogSettings {
  const nameList = given.names || [];
  if (!Array.isArray(nameList)) throw Error('names must be a list, such as ["time", "celsius"]');
  if (given.channels === undefined && !nameList.length)
    throw Error("give names, or the number of channels");
  const channels = integerOption("channels", given.channels, 1, Log.MAX_CHANNELS, nameList.length);
  const names = nameList.join(NAME_SEPARATOR);
  if (given.names && nameList.length !== channels)
    throw Error(
      "there are " +
        nameList.length +
        " names for " +
        channels +
        " channels: give one for each, the time too",
    );
  if (names.split(NAME_SEPARATOR).length > channels) throw Error("names cannot hold character 0");
  const level = choiceOption("level", given.level, ["fast", "best"]);
  if ((!WITH_BEST && level) || (!WITH_MAX_ERROR && given.maxError)) {
    // Espruino's tools would take a quoted call in here for a module that this one needs.
    throw Error(
      (level ? "level best" : "maxError") +
        " needs a larger module: use " +
        module +
        (level ? "-best" : "-lossy"),
    );
  }

  const options: ScaleOptions = Object.create(given);
  options.channels = channels;
  const { decimalPlaces, stepSizes, stepsPerUnit, errorBounds } = scalesOf(options);
  const timeStep = given.time ? (stepSizes[0] || 1) * (2 * (errorBounds[0] || 0) + 1) : 1;
  if (timeStep > Log.MOST_SIGNED) throw Error("the time's maxError is too large");
  const flags =
    (given.time ? Has.TIME : 0) |
    (level && Has.LEVEL_BEST) |
    (decimalPlaces.length && Has.DECIMALS) |
    (errorBounds.length && Has.MAX_ERROR) |
    (stepSizes.length && Has.RESOLUTION);
  const numbers = [flags, channels].concat(decimalPlaces, errorBounds, stepSizes, names.length);
  const stage = describe(numbers, names);
  const descriptionBits = 8 * stage.stagedCount + stage.looseCount;
  put(stage, 0, -stage.looseCount & 7);
  let descriptionBytes = "";
  for (let at = 0; at < stage.stagedCount; at++)
    descriptionBytes += String.fromCharCode(stage.stagedBytes[at]);
  return {
    channelCount: channels,
    logFlags: flags,
    multipliers: stepsPerUnit,
    bounds: errorBounds,
    timeStep,
    descriptionBytes,
    descriptionBits,
    // With a bit for each channel's sign, and a stuffed bit in every byte.
    headerBytes: Math.ceil((Header.START_BITS + descriptionBits + 1 + channels) / 7) | 0,
    frameBytes: integerOption(
      "frameSize",
      given.frameSize,
      Log.LEAST_FRAME_BYTES + 4 * channels + names.length,
      Log.MAX_FRAME_BYTES,
      Math.max(Log.DEFAULT_FRAME_BYTES, Header.WIDE_FRAME_BYTES * channels + 2 * names.length),
    ),
  };
}

function describe(numbers: number[], names: string): Stage {
  const stage: Stage = {
    // A list grows as it is needed.
    stagedBytes: [] as unknown as Uint8Array,
    stagedCount: 0,
    looseBits: 0,
    looseCount: 0,
    stuffedByte: -1,
  };
  numbers.forEach((number) => putNumber(stage, number));
  let isWide = 0;
  for (let at = 0; at < names.length; at++) if (names.charCodeAt(at) > 127) isWide = 1;
  if (names) put(stage, isWide, 1);
  for (let at = 0; at < names.length; at++) {
    // Espruino gives whole code points, which can be wider than 16 bits.
    put(
      stage,
      Math.min(names.charCodeAt(at), 0xfffd),
      isWide ? Header.WIDE_BITS : Header.ASCII_BITS,
    );
  }
  return stage;
}
