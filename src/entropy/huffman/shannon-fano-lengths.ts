// Fano's construction: sort the symbols, and cut each group where its halves weigh most alike.
// It needs no stack. The first symbol of a group holds the group's depth as its length, and the
// others hold 0, so when every group is one symbol, the lengths are done.

import { sortByWeight } from "../prefix/prefix-lengths";

/** A `LengthRule`. */
export function shannonFanoLengths(
  weights: Int32Array,
  order: Uint16Array,
  lengths: Uint8Array,
  limit: number,
): void {
  const count = sortByWeight(weights, order, lengths);
  if (count < 2) return;
  for (let index = 0; index < count; index++) lengths[order[index]] = 0;
  for (let start = 0; start < count;) {
    let end = start + 1;
    while (end < count && lengths[order[end]] === 0) end++;
    if (end === start + 1) start++;
    else {
      const depth = lengths[order[start]] + 1;
      const cut = findCut(weights, start, end, 1 << (limit - depth));
      lengths[order[start]] = depth;
      lengths[order[cut]] = depth;
    }
  }
}

/** Where the heavier symbols of `start..end` begin, with at most `most` on either side. */
function findCut(weights: Int32Array, start: number, end: number, most: number): number {
  let excess = 0;
  for (let index = start; index < end; index++) excess += weights[index];
  let cut = end;
  // Moving a symbol over helps while it weighs less than the light side's excess.
  do excess -= 2 * weights[--cut];
  while (cut > start + 1 && end - cut < most && (weights[cut - 1] < excess || cut - start > most));
  return cut;
}
