// Turns `--step` or `--quality` into the transform coder's step for each channel.

import { Transform } from "../../../src/sensor/transform/transform-model";
import { UsageError } from "../errors";
import type { Settings } from "../format";

const DEFAULT_QUALITY = 75;
const DECIBELS_A_QUALITY = 0.4;
/** A step gives about a third of itself as RMS error. */
const STEPS_AN_ERROR = 3;

export interface Channel {
  name: string;
  /** A count is 10^-decimals of the user's unit. */
  decimals: number;
  /** The values that `--quality` goes by. */
  counts: number[];
  /** Whether it stays exact unless `--step` names it. */
  isExact?: boolean;
}

/** Without the top and bottom hundredth, lest a total or a code like -9999 coarsen all the rest. */
function standardDeviation(counts: number[]): number {
  const outliers = Math.ceil(counts.length / 100);
  const values = Float64Array.from(counts).sort().subarray(outliers, -outliers);
  if (values.length === 0) return 0;
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  return Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length);
}

function stepForQuality(quality: number, { counts }: Channel): number {
  if (quality === 100) return 1;
  return STEPS_AN_ERROR * standardDeviation(counts) * 10 ** ((-DECIBELS_A_QUALITY * quality) / 20);
}

/** Reads `S` or `name=S`, or several with commas between. The key of a bare step is undefined. */
function parseSteps(text: string, channels: Channel[]): Map<string | undefined, number> {
  const steps = new Map<string | undefined, number>();
  // A name may hold commas itself, so an item ends only after a number.
  const item = /\s*(?:([^=\s][^=]*)=\s*)??((?:\d+(?:\.\d+)?|\.\d+)(?:e-?\d+)?)\s*(?:,|$)/iy;
  do {
    const [, spaced, step] = item.exec(text) ?? [];
    const name = spaced?.trimEnd();
    if (!(Number(step) > 0) || steps.has(name)) {
      throw new UsageError("--step must be a number above zero, or a list like 0.5,name=2");
    }
    if (name !== undefined && !channels.some((channel) => channel.name === name)) {
      const names = channels.map((channel) => channel.name).join(", ");
      throw new UsageError(`--step names "${name}", but the channels are ${names}`);
    }
    steps.set(name, Number(step));
  } while (item.lastIndex < text.length);
  return steps;
}

/** In counts. A channel that `--step` does not cover goes by `--quality`. */
export function chooseSteps(channels: Channel[], settings: Settings): number[] {
  const quality = (settings.quality as number | undefined) ?? DEFAULT_QUALITY;
  if (quality < 1 || quality > 100) throw new UsageError("--quality must be from 1 to 100");
  const given = settings.step === undefined ? undefined : parseSteps(`${settings.step}`, channels);
  if (given?.has(undefined) && settings.quality !== undefined) {
    throw new UsageError("give --quality or a --step for all channels, not both");
  }
  return channels.map((channel) => {
    if (channel.isExact && !given?.has(channel.name)) return 1;
    const step = given?.get(channel.name) ?? given?.get(undefined);
    const counts =
      step === undefined ? stepForQuality(quality, channel) : step * 10 ** channel.decimals;
    return Math.min(Math.max(1, Math.round(counts)), Transform.MOST_STEP);
  });
}
