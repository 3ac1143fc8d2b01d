/* exported buildTree, walkTree, sortCode, countUp */
// The bit-by-bit Huffman decoders that ours is measured against. They are written to be fast:
// typed tables, local variables, no calls, one array for input and one for output, and no checks.

/** Node `n` has its children at `n` and `n + 1`. A leaf is the complement of its symbol. */
function buildTree(lengths) {
  var tree = new Int16Array(2 * lengths.length);
  for (var length = 1, word = 0, used = 2; length < 16; length++, word <<= 1) {
    for (var symbol = 0; symbol < lengths.length; symbol++) {
      if (lengths[symbol] !== length) continue;
      for (var node = 0, shift = length - 1; shift > 0; shift--) {
        var slot = node + ((word >> shift) & 1);
        if (tree[slot] === 0) tree[slot] = (used += 2) - 2;
        node = tree[slot];
      }
      tree[node + (word++ & 1)] = ~symbol;
    }
  }
  return tree;
}

function walkTree(tree, source, from, to, sink) {
  for (var node = 0, written = 0; from < to; from++) {
    for (var byte = source[from], shift = 7; shift >= 0; shift--) {
      node = tree[node + ((byte >> shift) & 1)];
      if (node < 0) {
        sink[written++] = ~node;
        node = 0;
      }
    }
  }
}

/** How many words each length has, and the symbols in the order of their words. */
function sortCode(lengths) {
  var code = { counts: new Int16Array(16), symbols: new Uint8Array(lengths.length) };
  for (var length = 1, sorted = 0; length < 16; length++) {
    for (var symbol = 0; symbol < lengths.length; symbol++) {
      if (lengths[symbol] !== length) continue;
      code.counts[length]++;
      code.symbols[sorted++] = symbol;
    }
  }
  return code;
}

/** The usual decoder of canonical codes: each bit either settles on a word of this length or not. */
function countUp(code, source, from, to, sink) {
  var counts = code.counts,
    symbols = code.symbols;
  for (var offset = 0, passed = 0, length = 0, written = 0; from < to; from++) {
    for (var byte = source[from], shift = 7; shift >= 0; shift--) {
      var count = counts[++length];
      offset = (offset << 1) | ((byte >> shift) & 1);
      if (offset < count) {
        sink[written++] = symbols[passed + offset];
        offset = passed = length = 0;
      } else {
        offset -= count;
        passed += count;
      }
    }
  }
}
