// Judges a row, and turns its readings into levels: the 32-bit integers that the row coders take.
// targets/thumb/levels.c is the same in C.

import type { Row } from "../description";
import { WITH_MAX_ERROR } from "../features";
import { Has, Log } from "../format";
import { quantize } from "../quantize";
import type { LogSettings } from "./settings";

/** Why a row is refused. A writer returns -(cause + CAUSES × the channel). */
export const enum Refusal {
  WRONG_LENGTH = 1,
  BAD_TIME,
  NOT_A_NUMBER,
  OUT_OF_RANGE,
  NOT_WHOLE,
  /** Only the native writer needs any to read a row. */
  NO_MEMORY,
  CAUSES = 8,
}

/**
 * @internal A level has 32 bits, so a frame's header says for each channel whether the upper half
 * of them stands for negative numbers, or for those from 2^31 on.
 */
export interface RowLevels {
  /** NaN where a value is missing. The time is left out. */
  levelRow: number[];
  /** 1 for a channel that is unsigned in the open frame. */
  unsignedNow: number[];
  /** Likewise, as the last row needs them. */
  unsignedNeeded: number[];
  /** Fills those. Returns a refusal; or 1 if the row needs other signs than the frame has, else 0. */
  takeRow(row: Row): number;
}

/** @internal */
export function createRowLevels(settings: LogSettings): RowLevels {
  const { channelCount, multipliers, bounds } = settings;
  const firstReading = settings.logFlags & Has.TIME;
  const levelRow: number[] = [];
  while (levelRow.length < channelCount) levelRow.push(0);
  const unsignedNow = levelRow.slice();
  const unsignedNeeded = levelRow.slice();

  function takeRow(row: Row): number {
    let changesSign = 0;
    for (let channel = firstReading; channel < channelCount; channel++) {
      let count = row[channel] as number;
      let isUnsigned = unsignedNow[channel];
      if (count == null || count !== count) levelRow[channel] = NaN;
      else {
        if (typeof count !== "number") return refusal(Refusal.NOT_A_NUMBER, channel);
        if (multipliers.length) count = Math.floor(count * multipliers[channel] + 0.5);
        if (count < Log.LEAST_VALUE || count > Log.MOST_VALUE)
          return refusal(Refusal.OUT_OF_RANGE, channel);
        if (count % 1) return refusal(Refusal.NOT_WHOLE, channel);
        if (isUnsigned ? count < 0 : count > Log.MOST_SIGNED) {
          isUnsigned ^= 1;
          changesSign = 1;
        }
        if (WITH_MAX_ERROR && bounds.length) count = quantize(count, bounds[channel]);
        levelRow[channel] = count | 0;
      }
      unsignedNeeded[channel] = isUnsigned;
    }
    return changesSign;
  }

  return { levelRow, unsignedNow, unsignedNeeded, takeRow };
}

function refusal(cause: Refusal, channel: number): number {
  return -(cause + Refusal.CAUSES * channel);
}
