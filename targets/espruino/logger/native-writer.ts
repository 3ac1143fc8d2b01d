// The row writer for ARM boards: the Thumb code of targets/thumb and all its state, in one flat
// string. The code finds its state beside itself, so the string may move and no address is kept.

import { WITH_BEST, WITH_MAX_ERROR } from "../../../src/sensor/features";
import { Has } from "../../../src/sensor/format";
import type { LogSettings } from "../../../src/sensor/log/settings";
import { stageBytes } from "../../../src/sensor/log/stage-bytes";
import { bestCode, fastCode, lossyCode } from "../../thumb/compiled";
import { Command, StateBytes } from "../../thumb/memory-layout";
import { useMemory } from "./native-memory";
import { Native, type OpenLog } from "./open-log";

/** `size` bytes that start with `words`, as E.toFlatString takes them. */
function record(words: number[], size: number): unknown {
  return [
    words.map((word) => [word, word >> 8, word >> 16, word >> 24]),
    { data: 0, count: size - 4 * words.length },
  ];
}

/** @internal It uses no typed array, since each kind that is used stays in a board's memory. */
export function createNativeWriter(log: OpenLog, settings: LogSettings): void {
  const { channelCount, logFlags } = settings;
  const modelAt = StateBytes.WRITER + StateBytes.COLUMN * channelCount;
  const descriptionAt =
    modelAt +
    (logFlags & Has.LEVEL_BEST
      ? StateBytes.BEST_SHARED + StateBytes.BEST_CHANNEL * channelCount
      : StateBytes.FAST_CHANNEL * channelCount);
  const stageAt = descriptionAt + settings.descriptionBytes.length;
  const stageSize = stageBytes(settings, StateBytes.BATCH);
  const typeAt = process.memory(false).blocksize - 2;
  const pieces: unknown[] = (WITH_BEST ? bestCode : WITH_MAX_ERROR ? lossyCode : fastCode)(atob);
  pieces.push(
    record(
      [
        channelCount,
        logFlags,
        settings.timeStep,
        settings.descriptionBits,
        descriptionAt,
        stageAt,
        modelAt,
        settings.frameBytes,
        log.leastFrameBytes,
        StateBytes.BATCH,
        process.env.EXPTR,
        typeAt,
      ],
      StateBytes.WRITER,
    ),
  );
  for (let channel = 0; channel < channelCount; channel++)
    pieces.push(record([settings.bounds[channel] || 0], StateBytes.COLUMN));
  pieces.push(
    record([], descriptionAt - modelAt),
    settings.descriptionBytes,
    record([], stageSize),
  );
  const { VERSION } = process.env;
  // These may move a string off a word's boundary, where code cannot run, unless it is locked.
  if (VERSION >= "2v27" && VERSION < "2v30") log.nativeUse = Native.LOCKED;
  if (!useMemory(log, pieces))
    throw Error("there is too little free memory in one piece for this log");

  const call = log.callWriter;
  // Text and a flag come first, only to see that they are told from the four that are kept.
  const types = ["1", true, 1, 0.5, null, []].map((sample, at) =>
    call(sample, Command.TYPE, Math.max(0, at - 2)),
  );
  if (types.some((type, at) => types.indexOf(type) < at))
    throw Error("native code cannot read this firmware's values: give native: false");
  call(settings.multipliers, Command.MULTIPLIERS);
  log.stageStart = (log.nativeMemory.length - stageSize) | 0;
}
