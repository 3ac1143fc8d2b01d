// Makes and erases a log's files.
//
// Making a file may compact Storage, which moves code that runs from flash. Espruino then finds its
// place again after a call, but not at the turn of a loop. So no loop may be running meanwhile.

import { ringSizes } from "../../../src/sensor/log/ring-file";
import { readerOf } from "./log-files";
import { FileBytes, type Place } from "./place";

/** The largest file that could be made, with its header, if Storage may be compacted. */
export function reachableBytes(): number {
  const storage = require("Storage");
  const stats = storage.getStats && storage.getStats();
  // The firmware leaves headers out of this sum, and compacts only if it is more than enough.
  const trash = stats ? stats.trashBytes - FileBytes.HEADER * stats.trashCount - 4 : 0;
  return storage.getFree() + Math.max(0, trash);
}

/** With its header. */
export function sizeOf(file: string): number {
  const read = readerOf(file);
  return FileBytes.HEADER + (ringSizes(read) || [0, read(0).length])[1];
}

/** @internal False if Storage has no room, or will not compact. */
export function makeFile(place: Place, file: string, size: number): boolean {
  try {
    // With no data, so that no word is programmed twice.
    require("Storage").write(file, "", 0, size - FileBytes.HEADER);
  } catch {
    return false;
  }
  place.takenBytes += size;
  return true;
}

/** @internal */
export function eraseFile(place: Place, file: string): void {
  place.takenBytes -= sizeOf(file);
  require("Storage").erase(file);
  if (file === place.partFile) place.partFile = "";
  if (file === place.ringFile) place.ringFile = "";
}
