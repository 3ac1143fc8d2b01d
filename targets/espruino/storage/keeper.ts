// All that an open log does in Storage beyond writing the next words.

import { fileNumber, type Part, ringSizes, StampBytes } from "../../../src/sensor/log/ring-file";
import { nextFile, Shortage } from "./file-chain";
import { filesOf, partsOf, readerOf, writtenBytes } from "./log-files";
import { dropPage, leastRingBytes, nextPage, pagesOf, suitRingToQuota } from "./page-ring";
import { FileBytes, type Place } from "./place";
import { eraseFile, reachableBytes, sizeOf } from "./space";

/** @internal Fills in what `place` does not know yet. */
export function findEnd(place: Place): void {
  const parts = partsOf(place.logName);
  place.takenBytes = place.writeAt = place.partEnd = place.ringEnd = 0;
  place.ringFile = place.partFile = "";
  filesOf(place.logName).forEach((file) => {
    place.takenBytes += sizeOf(file);
    const isNewer = !place.ringFile || fileNumber(file) > fileNumber(place.ringFile);
    if (isNewer && ringSizes(readerOf(file))) place.ringFile = file;
  });
  // Blank files at the end are parts to come.
  let number = 0;
  let newest: Part | undefined;
  while ((newest = parts[parts.length - 1]) && !newest.offset && !writtenBytes(newest))
    number = parts.pop()!.number;
  place.partNumber = newest ? newest.number : number - 1;
  if (newest) {
    place.partFile = newest.file;
    place.writeAt = newest.offset + writtenBytes(newest);
    place.partEnd = newest.offset + newest.length;
  }
  parts.forEach(({ file, offset, length }) => {
    if (file === place.ringFile) place.ringEnd = offset + length + StampBytes.TAIL;
  });
  // A ring's pages are numbered from its own number on.
  if (place.ringFile && !place.ringEnd)
    place.partNumber = Math.max(place.partNumber, fileNumber(place.ringFile));
  place.quotaBytes = place.givenQuota || defaultQuota(place);
}

/** Half of what the log could have; but a ring keeps its size, and a new one gets its three pages. */
function defaultQuota(place: Place): number {
  const all = place.takenBytes + reachableBytes();
  if (place.dropsOldest && place.ringFile) return sizeOf(place.ringFile);
  const ring = place.dropsOldest ? leastRingBytes(place) : 0;
  return Math.max(FileBytes.LEAST_QUOTA, all >> 1, ring <= all ? ring : 0);
}

/** @internal Sees that the part being written has room for a frame. */
export function makeRoom(place: Place): Shortage {
  if (place.partEnd - place.writeAt >= place.leastFrameBytes) return Shortage.NONE;
  const number = place.partNumber + 1;
  if (place.dropsOldest) suitRingToQuota(place, number);
  const shortage =
    place.ringFile && nextPage(place, number) ? Shortage.NONE : nextFile(place, number);
  if (!shortage) place.partNumber = number;
  return shortage;
}

/** @internal The bytes used and left, and whether going on for ever will cause compactions. */
export function measureUse(place: Place): [number, number, boolean] {
  const pages = place.dropsOldest && place.ringFile ? pagesOf(place.ringFile) : undefined;
  const rest = place.partEnd - place.writeAt;
  const room = reachableBytes();
  const quota = Math.min(place.quotaBytes, place.takenBytes + room);
  let used = -rest;
  partsOf(place.logName).forEach((part) => {
    if (part.number <= place.partNumber) used += part.length;
  });
  const left = pages
    ? pages.pageCount * (pages.pageSize - StampBytes.HEAD - StampBytes.TAIL) - used
    : Math.max(0, quota - place.takenBytes) + rest;
  const getsRing =
    quota >= leastRingBytes(place) && (!place.takenBytes || place.quotaBytes <= room);
  return [used, Math.max(0, left), place.dropsOldest > 0 && !pages && !getsRing];
}

/** @internal Erases the parts up to number `through`, except one that is still being written. */
export function eraseParts(place: Place, through: number): void {
  const last = Math.min(through, place.partNumber - (place.writeAt < place.partEnd ? 1 : 0));
  const parts = partsOf(place.logName);
  parts.forEach((part) => {
    if (part.number > last) return;
    if (!part.offset) eraseFile(place, part.file);
    else
      dropPage(
        part,
        parts.filter((other) => other.file === part.file && other.number > last),
      );
  });
}
