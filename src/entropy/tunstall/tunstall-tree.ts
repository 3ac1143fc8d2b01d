// Tunstall's construction: starting from the single symbols, the likeliest word is replaced by all
// its extensions while the words, and one unused code, still fit in `wordBits`.
//
// Only inner nodes are stored, in the order they were made, the root as 0. A slot is a child's
// place: `node * symbolCount + rank`, where the rank counts the symbols in use.

import { integerOption } from "../../core/options";

export interface TunstallOptions {
  /** The width of a code, 2 to 12 bits. Default 10. A decoder reads narrower ones too. */
  wordBits?: number;
}

export const enum Tunstall {
  /** The symbol width and the code width. */
  PARAMETERS = 2,
  MAX_WORD_BITS = 12,
  /** A symbol's weight is the square of its level, which has this many bits. */
  LEVEL_BITS = 7,
  COUNT_BITS = 16,
  /** Set in a link that leads to an inner node. The other links are codes. */
  INNER = 0x8000,
}

export function wordBitsOption(options: TunstallOptions): number {
  return integerOption("wordBits", options.wordBits, 2, Tunstall.MAX_WORD_BITS, 10);
}

export function tunstallTreeBytes(wordBits: number): number {
  return (8 << wordBits) + 4 * 256;
}

export class TunstallTree {
  /** By symbol, 0 for one not in use. The caller fills it before `build`. */
  readonly levels: Uint8Array;
  /** By rank. */
  readonly symbols: Uint8Array;
  /** By slot. */
  readonly links: Uint16Array;
  /** By inner node. */
  readonly nodeSlots: Uint16Array;
  /** By code. While the tree grows, it holds the inner nodes' probabilities instead. */
  readonly wordSlots: Uint16Array;
  symbolCount: number;
  nodeCount: number;
  wordCount: number;
  /** By rank: the first inner node whose child of that rank is still a word. */
  private readonly frontier: Uint16Array;

  constructor(wordBits: number) {
    this.levels = new Uint8Array(256);
    this.symbols = new Uint8Array(256);
    this.frontier = new Uint16Array(256);
    this.links = new Uint16Array(2 << wordBits);
    this.nodeSlots = new Uint16Array(1 << wordBits);
    this.wordSlots = new Uint16Array(1 << wordBits);
    this.symbolCount = this.nodeCount = this.wordCount = 0;
  }

  /** Returns false unless at least two symbols are in use, and fewer than there are codes. */
  build(symbolBits: number, wordBits: number): boolean {
    const levels = this.levels;
    let count = 0;
    let total = 0;
    for (let symbol = 0; symbol < 1 << symbolBits; symbol++) {
      if (levels[symbol] === 0) continue;
      total += levels[symbol] * levels[symbol];
      this.frontier[count] = 0;
      this.symbols[count++] = symbol;
    }
    if (count < 2 || count >= 1 << wordBits) return false;
    this.symbolCount = count;
    this.nodeCount = (((1 << wordBits) - 2) / (count - 1)) | 0;
    this.grow(total);
    this.numberWords();
    return true;
  }

  /** Nodes are made from the likeliest down, so each symbol has just one candidate to extend. */
  private grow(totalWeight: number): void {
    const { levels, symbols, frontier, links, symbolCount, nodeCount } = this;
    const probabilities = this.wordSlots;
    for (let slot = nodeCount * symbolCount; slot > 0;) links[--slot] = 0;
    probabilities[0] = 0xffff;
    for (let node = 1; node < nodeCount; node++) {
      let best = 0;
      let bestScore = -1;
      for (let rank = 0; rank < symbolCount; rank++) {
        const level = levels[symbols[rank]];
        const score = probabilities[frontier[rank]] * level * level;
        if (score > bestScore) {
          best = rank;
          bestScore = score;
        }
      }
      const slot = frontier[best] * symbolCount + best;
      frontier[best]++;
      links[slot] = Tunstall.INNER | node;
      this.nodeSlots[node] = slot;
      probabilities[node] = (bestScore / totalWeight) | 0;
    }
  }

  /** Walks the tree depth first, so that codes follow the words' alphabetical order. */
  private numberWords(): void {
    const { links, nodeSlots, wordSlots, symbolCount } = this;
    let code = 0;
    let slot = 0;
    do {
      while (links[slot] & Tunstall.INNER) slot = (links[slot] - Tunstall.INNER) * symbolCount;
      links[slot] = code;
      wordSlots[code++] = slot++;
      while (slot > symbolCount && slot % symbolCount === 0) {
        slot = nodeSlots[((slot / symbolCount) | 0) - 1] + 1;
      }
    } while (slot !== symbolCount);
    this.wordCount = code;
  }
}
