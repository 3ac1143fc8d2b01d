// Joins several downloads of one log into a log that holds each row once.

import { DataError } from "../../errors";
import { joinChunks } from "../../chunks";
import { continues, cutIntoFrames, type StoredFrame } from "./frames";
import { cutAtGaps, interleave, type Stretch } from "./order";
import { betterCopy, findOverlap } from "./overlap";

type Arrange = (a: StoredFrame[], b: StoredFrame[]) => StoredFrame[];

const byEvidence: Arrange = (a, b) => interleave(cutAtGaps(a), cutAtGaps(b)).flat();

/** `arrange` orders what lies between the shared runs of frames. */
function merge(a: StoredFrame[], b: StoredFrame[], arrange: Arrange): StoredFrame[] {
  const overlap = findOverlap(a, b);
  if (!overlap) return arrange(a, b);
  const { inA, inB, length } = overlap;
  return [
    ...merge(a.slice(0, inA), b.slice(0, inB), arrange),
    ...a.slice(inA, inA + length).map((frame, index) => betterCopy(frame, b[inB + index])),
    ...merge(a.slice(inA + length), b.slice(inB + length), arrange),
  ];
}

/** Takes the first download out of `waiting`, with all that overlap it, directly or through others. */
function takeConnected(waiting: StoredFrame[][]): StoredFrame[] {
  let joined = waiting.shift()!;
  for (;;) {
    const next = waiting.findIndex((frames) => findOverlap(joined, frames));
    if (next < 0) return joined;
    joined = merge(joined, waiting.splice(next, 1)[0], byEvidence);
  }
}

const startsWith = (bytes: Uint8Array, start: Uint8Array): boolean =>
  start.every((byte, index) => byte === bytes[index]);

/** Unreadable bytes are left out where another download has made up for them. */
function bytesOf(leadingDebris: Uint8Array[], frames: StoredFrame[]): Uint8Array {
  const stillMissing = (debris: Uint8Array[], next?: StoredFrame): Uint8Array[] =>
    debris.filter((piece) => !(next && startsWith(next.bytes, piece)));
  return joinChunks([
    ...stillMissing(leadingDebris, frames[0]),
    ...frames.flatMap((frame, index) => {
      const next = frames[index + 1];
      const isMended = next && continues(frame, next);
      return [frame.bytes, ...(isMended ? [] : stillMissing(frame.debris, next))];
    }),
  ]);
}

/**
 * The downloads may come in any order, and more than once. Those that share no frame are ordered by
 * their row numbers and times, or failing that as they are given. `names` are for errors.
 */
export function joinLogs(downloads: Uint8Array[], names: string[] = []): Uint8Array {
  const cut = downloads.map((bytes, index) => {
    try {
      return cutIntoFrames(bytes);
    } catch (error) {
      if (error instanceof DataError)
        error.message = `${names[index] ?? `download ${index + 1}`}: ${error.message}`;
      throw error;
    }
  });
  const waiting = cut.map(({ frames }) => frames).filter((frames) => frames.length > 0);
  let stretches: Stretch[] = [];
  while (waiting.length > 0) stretches = interleave(stretches, cutAtGaps(takeConnected(waiting)));
  const frames = stretches.flat();
  return bytesOf(cut.find((each) => each.frames[0] === frames[0])?.debris ?? [], frames);
}

/** For a `later` download that is known to be the later one. */
export function joinInOrder(earlier: Uint8Array, later: Uint8Array): Uint8Array {
  const [a, b] = [cutIntoFrames(earlier), cutIntoFrames(later)];
  return bytesOf(
    a.debris,
    merge(a.frames, b.frames, (first, second) => [...first, ...second]),
  );
}
