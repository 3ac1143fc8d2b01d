import type { Ring } from "../../core/ring";
import { putByte } from "../../core/ring-bytes";

/** @internal What spelling needs of a tree. A slot is `node * symbolCount + rank`. */
export interface SpellingTree {
  symbolCount: number;
  /** By rank. */
  symbols: Uint8Array;
  /** By inner node: its own slot under its parent. */
  nodeSlots: Uint16Array;
}

const enum Joined {
  /** The marking 1 alone: no symbol of the next byte has come yet. */
  EMPTY = 1,
}

/** Spells a word by climbing from its slot to the root, and joins its symbols into bytes. */
export class WordSpeller {
  /** The symbols that are still to be written, the next one last. */
  readonly spelling: Uint8Array;
  private unwritten!: number;
  private symbolWidth!: number;
  /** The symbols of an unfinished byte, after a marking 1. */
  private joined!: number;

  constructor(longestWord: number) {
    this.spelling = new Uint8Array(longestWord);
    this.begin(8);
  }

  begin(symbolWidth: number): void {
    this.symbolWidth = symbolWidth;
    this.unwritten = 0;
    this.joined = Joined.EMPTY;
  }

  isBetweenBytes(): boolean {
    return this.joined === Joined.EMPTY;
  }

  spell(tree: SpellingTree, slot: number): void {
    const { symbols, nodeSlots, symbolCount } = tree;
    const spelling = this.spelling;
    let length = 0;
    for (; slot >= symbolCount; slot = nodeSlots[(slot / symbolCount) | 0]) {
      spelling[length++] = symbols[slot % symbolCount];
    }
    spelling[length] = symbols[slot];
    this.unwritten = length + 1;
  }

  /** Returns true once the whole word is written. */
  putSpelling(output: Ring): boolean {
    const { spelling, symbolWidth } = this;
    let { joined, unwritten } = this;
    for (; unwritten > 0; unwritten--) {
      const longer = (joined << symbolWidth) | spelling[unwritten - 1];
      if (longer < 256) joined = longer;
      else if (output.used === output.size) break;
      else {
        putByte(output, longer);
        joined = Joined.EMPTY;
      }
    }
    this.joined = joined;
    this.unwritten = unwritten;
    return unwritten === 0;
  }
}
