// Puts in order the pieces of a log that share no frame.

import { continues, type StoredFrame } from "./frames";

/** Frames between which no rows are known to be missing. */
export type Stretch = StoredFrame[];

/** A board whose clock was never set counts from 1970, and starts again at each power cut. */
const EARLIEST_SET_CLOCK = Date.UTC(2000, 0);

export function cutAtGaps(frames: StoredFrame[]): Stretch[] {
  const stretches: Stretch[] = [];
  frames.forEach((frame, index) => {
    // Whole recordings may be missing before a restart, but only a true time can place one there.
    const isUndatedRestart = frame.firstRow === 0 && (frame.time ?? 0) < EARLIEST_SET_CLOCK;
    const follows = index > 0 && (isUndatedRestart || continues(frames[index - 1], frame));
    if (follows) stretches.at(-1)!.push(frame);
    else stretches.push([frame]);
  });
  return stretches;
}

const endsBefore = (a: Stretch, b: Stretch): boolean =>
  a.at(-1)!.firstRow + a.at(-1)!.rows <= b[0].firstRow;

/** Whether there is evidence that `a` was logged before `b`. */
function precedes(a: Stretch, b: Stretch): boolean {
  const [timeA, timeB] = [a[0].time ?? NaN, b[0].time ?? NaN];
  // True times come first: the row numbers of two recordings may happen to meet.
  if (Math.min(timeA, timeB) >= EARLIEST_SET_CLOCK && timeA !== timeB) return timeA < timeB;
  if (continues(b.at(-1)!, a[0])) return false;
  if (continues(a.at(-1)!, b[0])) return true;
  if (Math.max(timeA, timeB) < EARLIEST_SET_CLOCK && timeA !== timeB) return timeA < timeB;
  return endsBefore(a, b) && !endsBefore(b, a);
}

/** Each list keeps its own order. Without evidence, `earlier` comes first. */
export function interleave(earlier: Stretch[], later: Stretch[]): Stretch[] {
  const result: Stretch[] = [];
  let next = 0;
  for (const stretch of earlier) {
    while (next < later.length && precedes(later[next], stretch)) result.push(later[next++]);
    result.push(stretch);
  }
  return result.concat(later.slice(next));
}
