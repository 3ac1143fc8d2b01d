// Plain, slow constructions that the prefix codes are measured against.

const ascending = (a, b) => a - b;
export const sum = (values) => values.reduce((total, value) => total + value, 0);

export function countBytes(bytes) {
  const counts = new Array(256).fill(0);
  for (const byte of bytes) counts[byte]++;
  return counts;
}

/** The bits that Huffman's code spends on symbols with these counts: the sum of all merges. */
export function optimalBits(counts) {
  const nodes = counts.filter((count) => count > 0);
  let bits = nodes.length === 1 ? nodes[0] : 0;
  while (nodes.length > 1) {
    const merged = sum(nodes.sort(ascending).splice(0, 2));
    bits += merged;
    nodes.push(merged);
  }
  return bits;
}

/** Likewise for the best code with no word above `limit` bits, by package-merge. */
export function optimalLimitedBits(counts, limit) {
  const leaves = counts.filter((count) => count > 0).sort(ascending);
  let row = leaves;
  for (let level = 1; level < limit; level++) {
    const packages = row.flatMap((item, index) => (index % 2 ? [row[index - 1] + item] : []));
    row = [...leaves, ...packages].sort(ascending);
  }
  return sum(row.slice(0, 2 * leaves.length - 2));
}

export const kraftSum = (lengths) => sum([...lengths].map((length) => length && 2 ** -length));

/** Grows a full code tree: each pick splits one word, unless it has 16 bits already. */
export function growWords(picks) {
  const words = ["0", "1"];
  for (const pick of picks) {
    // Half of the picks take the newest word, so that some trees get deep.
    const index = pick % 2 ? words.length - 1 : (pick >> 1) % words.length;
    if (words[index].length === 16) continue;
    words.push(`${words[index]}1`);
    words[index] += "0";
  }
  return words;
}
