// The row writer for ARM boards: the Thumb code of targets/thumb and all its state, in one flat
// string. The code finds its state beside itself, so the string may move and no address is kept.

import { WITH_BEST } from "../../../src/sensor/features";
import { Has } from "../../../src/sensor/format";
import type { LogSettings } from "../../../src/sensor/log/settings";
import { stageBytes } from "../../../src/sensor/log/stage-bytes";
import { bothLevelsCode, CodeBytes, fastCode } from "../../thumb/compiled";
import { Command, StateAt, StateBytes } from "../../thumb/memory-layout";
import type { RowWriter } from "./open-log";

/** @internal */
export function createNativeWriter(log: RowWriter, settings: LogSettings): void {
  const { channelCount, logFlags, multipliers } = settings;
  const stateAt = WITH_BEST ? CodeBytes.BOTH_LEVELS : CodeBytes.FAST;
  const modelAt = StateAt.COLUMNS + StateBytes.COLUMN * channelCount;
  const stageAt =
    modelAt +
    (logFlags & Has.LEVEL_BEST
      ? StateBytes.BEST_SHARED + StateBytes.BEST_CHANNEL * channelCount
      : StateBytes.FAST_CHANNEL * channelCount);
  const descriptionAt = stageAt + stageBytes(settings, StateBytes.BATCH);
  // Before 2v18, E.toString makes flat strings.
  const memory = (E.toFlatString || E.toString)(
    { data: 0, count: stateAt + descriptionAt },
    settings.descriptionBytes,
  );
  if (!memory) throw Error("there is too little free memory in one piece for this log");

  const bytes = new Uint8Array(E.toArrayBuffer(memory));
  let loaded = 0;
  (WITH_BEST ? bothLevelsCode : fastCode)((base64) => {
    const piece = new Uint8Array(E.toArrayBuffer(atob(base64)));
    bytes.set(piece, loaded);
    loaded += piece.length;
  });
  // Each kind of array that is used stays in a board's memory.
  const setWord = (at: number, word: number): void =>
    bytes.set([word, word >> 8, word >> 16, word >> 24], stateAt + at);
  const { VERSION, EXPTR } = process.env;
  [
    channelCount,
    logFlags,
    settings.timeStep,
    settings.descriptionBits,
    descriptionAt,
    stageAt,
    modelAt,
    EXPTR,
  ].forEach((word, index) => setWord(4 * index, word));
  for (let channel = 0; channel < channelCount; channel++) {
    const at = StateAt.COLUMNS + StateBytes.COLUMN * channel;
    if (multipliers.length)
      bytes.set(new Uint8Array(new Float64Array([multipliers[channel]]).buffer), stateAt + at);
    setWord(at + 8, settings.bounds[channel] || 0);
  }

  // An odd address means Thumb code.
  const call = (log.callWriter = E.nativeCall!(1, "int(JsVar,int,int,int)", memory));
  bytes[stateAt + StateAt.TYPES] = process.memory(false).blocksize - 2;
  const types = [1, 0.5, null, [], "1", true].map((sample) => call(sample, Command.TYPE));
  if (types.some((type, at) => types.indexOf(type) < at))
    throw Error("native code cannot read this firmware's values: give native: false");
  bytes.set(types.slice(0, 4), stateAt + StateAt.TYPES + 1);
  log.stageView = bytes.subarray(stateAt + stageAt);
  // These may move a string off a word's boundary, where code cannot run, unless it is locked.
  if (VERSION >= "2v27" && VERSION < "2v30") call((log.lockedMemory = memory), Command.LOCK);
}
