// Finds the frames that two downloads share. A board may write the very same frame twice, as when it
// restarts and reads the same values, so frames are matched as runs, in order, and never as a set.

import { commonLength, continues, readFrame, type StoredFrame } from "./frames";

/** `length` frames from `inA` in one download are those from `inB` in the other. */
export interface Overlap {
  inA: number;
  inB: number;
  length: number;
}

/** A frame that was still open has grown in a later download, and either copy may be damaged. */
function areCopies(a: StoredFrame, b: StoredFrame): boolean {
  if (a.key !== b.key) return false;
  const common = commonLength(a.bytes, b.bytes);
  if (common === Math.min(a.bytes.length, b.bytes.length)) return true;
  if (a.isWhole && b.isWhole) return false;
  return readFrame(a.bytes.subarray(0, common))?.rows === Math.min(a.rows, b.rows);
}

/** Of two copies of a frame, the one to keep. */
export function betterCopy(a: StoredFrame, b: StoredFrame): StoredFrame {
  const lead =
    a.rows - b.rows ||
    Number(a.isWhole) - Number(b.isWhole) ||
    a.bytes.length - b.bytes.length ||
    b.debris.length - a.debris.length;
  return lead >= 0 ? a : b;
}

/** Whether a frame is there on both sides of this seam, and the rows run on across it. */
const runsOn = (frames: StoredFrame[], seam: number): boolean =>
  seam > 0 && seam < frames.length && continues(frames[seam - 1], frames[seam]);

/** Where both go on with the same row numbers but other bytes, they are two recordings. */
const diverges = (a: StoredFrame[], b: StoredFrame[], { inA, inB, length }: Overlap): boolean =>
  (runsOn(a, inA) && runsOn(b, inB)) || (runsOn(a, inA + length) && runsOn(b, inB + length));

/** The run of shared frames that holds the most bytes. */
export function findOverlap(a: StoredFrame[], b: StoredFrame[]): Overlap | undefined {
  const placesInB = new Map<string, number[]>();
  b.forEach(({ key }, place) => {
    if (!placesInB.get(key)?.push(place)) placesInB.set(key, [place]);
  });
  /** For each shift of one download against the other, how far into `a` it has been followed. */
  const followed = new Map<number, number>();
  let best: Overlap | undefined;
  let mostBytes = 0;
  a.forEach(({ key }, inA) => {
    for (const inB of placesInB.get(key) ?? []) {
      if (inA < (followed.get(inB - inA) ?? 0)) continue;
      const overlap = { inA, inB, length: 0 };
      let bytes = 0;
      for (let i = inA, j = inB; a[i] && b[j] && areCopies(a[i], b[j]); i++, j++) {
        bytes += Math.min(a[i].bytes.length, b[j].bytes.length);
        overlap.length++;
      }
      followed.set(inB - inA, inA + overlap.length);
      if (bytes > mostBytes && !diverges(a, b, overlap)) [best, mostBytes] = [overlap, bytes];
    }
  });
  return best;
}
