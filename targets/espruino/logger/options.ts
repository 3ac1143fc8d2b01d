// Checks what `open` is given.

import { choiceOption, integerOption } from "../../../src/core/options";
import { Log } from "../../../src/sensor/format";
import {
  type LogSettings,
  type SensorEncoderOptions,
  settingsOf,
} from "../../../src/sensor/log/settings";
import { runsThumb } from "../../thumb/boards";
import { FileBytes } from "../storage/place";
import { Native, type OpenLog } from "./open-log";

export interface FlashLogOptions extends SensorEncoderOptions {
  /** The most bytes of Storage to take, from 1,024 up. By default half of what there is for it. */
  quota?: number;
  /** At the quota, or when Storage is full. The default is to stop. */
  whenFull?: "stop" | "drop-oldest";
  /** Flush this many milliseconds after a row at the latest; 0 for never. Default 60,000. */
  flushAfter?: number;
  /** Whether rows are written by Thumb code. By default, on boards that are known to run it. */
  native?: boolean;
}

const OPTION_NAMES =
  "names, channels, time, resolution, decimals, maxError, level, frameSize, quota, whenFull, flushAfter, native";

const enum Limit {
  /** Storage's 28 characters, less the number of the file. */
  MOST_NAME = 20,
  /** A frame's first row is plain numbers of up to 41 bits, and a stuffed bit in every byte. */
  FIRST_VALUE_BYTES = 6,
  DEFAULT_FLUSH_MS = 60000,
}

function checkName(name: string): void {
  if (typeof name !== "string" || !name || name.length > Limit.MOST_NAME)
    throw Error("the log's name must have 1 to " + Limit.MOST_NAME + " characters");
  // Storage lists other names in another encoding, and the log would not be found again.
  if (name.split("").some((character) => character > "~")) throw Error("the name must be ASCII");
}

function usesThumb({ native }: FlashLogOptions): boolean {
  const isPossible = !!(E.nativeCall && E.getAddressOf);
  if (native === undefined) {
    return isPossible && !process.env.EMULATED && runsThumb(process.env.BOARD, process.env.VERSION);
  }
  if (typeof native !== "boolean") throw Error("native must be true or false");
  if (native && (!isPossible || process.env.EMULATED))
    throw Error("this board cannot run native code: leave out native");
  return native;
}

/** @internal Returns the writer's settings, and a log that lacks only its writer, or throws. */
export function checkOptions(name: string, options: FlashLogOptions): [LogSettings, OpenLog] {
  checkName(name);
  if (!options) throw Error('give options, such as { names: ["celsius"] }');
  Object.keys(options).forEach((key) => {
    if (OPTION_NAMES.split(", ").indexOf(key) < 0)
      throw Error('there is no option "' + key + '": choose from ' + OPTION_NAMES);
  });
  const settings = settingsOf(options, "logger");
  const leastFrameBytes =
    (settings.headerBytes +
      Limit.FIRST_VALUE_BYTES * settings.channelCount +
      Log.CLOSING_BYTES +
      3) &
    ~3;
  const dropsOldest = choiceOption("whenFull", options.whenFull || undefined, [
    "stop",
    "drop-oldest",
  ]);
  const leastQuota = Math.max(FileBytes.LEAST_QUOTA, 2 * (FileBytes.HEADER + leastFrameBytes));
  const log = {} as OpenLog;
  log.logName = name;
  if (options.quota != null)
    log.givenQuota = integerOption("quota", options.quota, leastQuota, Log.MOST_SIGNED);
  log.dropsOldest = dropsOldest;
  log.leastFrameBytes = leastFrameBytes;
  log.rowLength = settings.channelCount;
  log.flushMs = integerOption(
    "flushAfter",
    options.flushAfter,
    0,
    Log.MOST_SIGNED,
    Limit.DEFAULT_FLUSH_MS,
  );
  log.nativeUse = usesThumb(options) ? Native.YES : Native.NO;
  return [settings, log];
}
