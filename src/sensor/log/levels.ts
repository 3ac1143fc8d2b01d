import { choiceOption } from "../../core/options";
import { bestWriterBytes, createBestWriter } from "../best/best-row-writer";
import { createFastWriter } from "../fast/fast-row-writer";
import { Fast, Has, type Rules } from "../format";
import type { Stage, WriteRow } from "../stage";

/** The flag that stands for a level in a description. */
export function levelFlag(level: string | undefined): number {
  return choiceOption("level", level, ["fast", "best"]) * Has.LEVEL_BEST;
}

export function writerBytes(channels: number, flag: number): number {
  return flag ? bestWriterBytes(channels) : Fast.CHANNEL_BYTES * channels;
}

/** @internal */
export function createWriter(
  stage: Stage,
  channels: number,
  flag: number,
  rules?: Rules,
): WriteRow {
  return (flag ? createBestWriter : createFastWriter)(stage, channels, rules);
}
