// A log as a chain of plain files. Dropping the oldest leaves trash, which Storage compacts when it
// runs out of fresh space.

import { fileNumber } from "../../../src/sensor/log/ring-file";
import { filesOf, readerOf } from "./log-files";
import { FileBytes, type Place } from "./place";
import { eraseFile, makeFile, reachableBytes, sizeOf } from "./space";

const enum Share {
  /** So that dropping a file never costs more than a quarter of the log. */
  LEAST_FILES = 4,
  /** Files grow with the log, so that listing a long one takes little memory. */
  GROWTH = 16,
}

/** Why a log can take no row. */
export const enum Shortage {
  NONE,
  QUOTA,
  STORAGE,
  COMPACTION,
}

/** Erases the oldest file for as long as `mustGo` says so of its size. The newest always stays. */
function dropOldest(place: Place, mustGo: (size: number) => boolean): void {
  if (!mustGo(0)) return;
  const files = filesOf(place.logName);
  // `some` does the looping, as space.ts asks.
  files.slice(1).some(() => {
    const oldest = files.reduce((a, b) => (fileNumber(a) < fileNumber(b) ? a : b));
    if (oldest === place.partFile || !mustGo(sizeOf(oldest))) return true;
    files.splice(files.indexOf(oldest), 1);
    eraseFile(place, oldest);
  });
}

function nextSize(place: Place, quota: number): number {
  const grown = Math.max(FileBytes.USUAL_PLAIN, Math.min(place.takenBytes, quota) / Share.GROWTH);
  let usual = Math.min(quota / Share.LEAST_FILES, grown, FileBytes.MOST_PLAIN);
  // Frames of the usual size then fill it.
  if (usual > FileBytes.PAGE) usual &= -FileBytes.PAGE;
  return Math.max(usual, Math.min(quota / 2, FileBytes.HEADER + 2 * place.leastFrameBytes)) & ~3;
}

function makeNextFile(place: Place, file: string): Shortage {
  const { quotaBytes, dropsOldest } = place;
  const quota = Math.min(quotaBytes, place.takenBytes + reachableBytes());
  let size = nextSize(place, quota);
  if (!dropsOldest) size = Math.min(size, quota - place.takenBytes) & ~3;
  if (size < FileBytes.HEADER + place.leastFrameBytes)
    return quota < quotaBytes ? Shortage.STORAGE : Shortage.QUOTA;

  // A file from a larger quota stays until the newer ones nearly fill this one.
  const keepQuota = (coming: number): void =>
    dropOldest(place, (oldest) => {
      const total = place.takenBytes + coming;
      return total > quotaBytes && total - oldest + size > quotaBytes;
    });
  // Erasing frees nothing until Storage is compacted, which it may refuse. So unless the new file
  // has fresh space, nothing is erased before it exists, but what it could not be made without.
  const hasFreshSpace = size <= require("Storage").getFree();
  if (dropsOldest && hasFreshSpace) keepQuota(size);
  else if (dropsOldest) dropOldest(place, () => reachableBytes() < size);
  if (!makeFile(place, file, size))
    return reachableBytes() < size ? Shortage.STORAGE : Shortage.COMPACTION;
  if (dropsOldest && !hasFreshSpace) keepQuota(0);
  return Shortage.NONE;
}

/** @internal Starts part `number` in a file of its own. Release 1 may have made that ahead of need. */
export function nextFile(place: Place, number: number): Shortage {
  const file = place.logName + "." + number;
  const shortage = readerOf(file)(0, 4) ? Shortage.NONE : makeNextFile(place, file);
  if (shortage) return shortage;
  place.partFile = file;
  place.writeAt = 0;
  place.partEnd = sizeOf(file) - FileBytes.HEADER;
  return Shortage.NONE;
}
