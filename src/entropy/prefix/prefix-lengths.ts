// Huffman's construction, in place (Moffat and Katajainen), with a limit on the word length.

/**
 * Turns `weights` into code lengths of at most `limit` bits, where `1 << limit` is at least the
 * number of symbols in use. A weight of 0 gives length 0, and a lone symbol gets one bit.
 *
 * The three arrays have an element for each symbol; `order` is scratch space and `weights`, whose
 * sum is below 2^31, is overwritten.
 */
export type LengthRule = (
  weights: Int32Array,
  order: Uint16Array,
  lengths: Uint8Array,
  limit: number,
) => void;

/**
 * Moves the weights in use to the front, lightest first, with their symbols in `order`, and
 * returns their number. Sets the lengths of these to 1 and all others to 0.
 */
export function sortByWeight(weights: Int32Array, order: Uint16Array, lengths: Uint8Array): number {
  let count = 0;
  for (let symbol = 0; symbol < weights.length; symbol++) {
    lengths[symbol] = weights[symbol] > 0 ? 1 : 0;
    if (weights[symbol] > 0) {
      weights[count] = weights[symbol];
      order[count++] = symbol;
    }
  }
  // Shell sort, with gaps of 1, 4, 13, 40...
  let gap = 1;
  while (gap * 9 < count) gap = gap * 3 + 1;
  for (; gap > 0; gap = (gap / 3) | 0) {
    for (let index = gap; index < count; index++) {
      const weight = weights[index];
      const symbol = order[index];
      let slot = index;
      for (; slot >= gap; slot -= gap) {
        const other = weights[slot - gap];
        if (other < weight || (other === weight && order[slot - gap] > symbol)) break;
        weights[slot] = other;
        order[slot] = order[slot - gap];
      }
      weights[slot] = weight;
      order[slot] = symbol;
    }
  }
  return count;
}

/**
 * A `LengthRule`. The code is optimal unless the limit cuts it. Of two symbols with one weight, the
 * higher never has the shorter word.
 */
export function huffmanLengths(
  weights: Int32Array,
  order: Uint16Array,
  lengths: Uint8Array,
  limit: number,
): void {
  const count = sortByWeight(weights, order, lengths);
  if (count < 2) return;
  findInnerDepths(weights, count);
  // Walks down the tree a level at a time. Places that no inner node takes go to the heaviest
  // leaves left, but never so many that the other leaves could not fit above the limit.
  let inner = count - 2;
  let leaves = count;
  for (let depth = 0, places = 1; leaves > 0; depth++) {
    let branches = 0;
    for (; inner >= 0 && weights[inner] <= depth; inner--) branches++;
    branches = Math.min(branches, places, leaves - places) | 0;
    while (branches << (limit - depth) < leaves - (places - branches)) branches++;
    for (; places > branches; places--) lengths[order[--leaves]] = depth;
    places = branches * 2;
  }
}

/** Replaces sorted weights by the depths of the tree's `count - 1` inner nodes, root last. */
function findInnerDepths(nodes: Int32Array, count: number): void {
  let leaf = 0;
  let inner = 0;
  for (let parent = 0; parent < count - 1; parent++) {
    let sum = 0;
    for (let child = 0; child < 2; child++) {
      if (leaf === count || (inner < parent && nodes[inner] < nodes[leaf])) {
        sum += nodes[inner];
        nodes[inner++] = parent;
      } else sum += nodes[leaf++];
    }
    nodes[parent] = sum;
  }
  nodes[count - 2] = 0;
  for (let node = count - 3; node >= 0; node--) nodes[node] = nodes[nodes[node]] + 1;
}
