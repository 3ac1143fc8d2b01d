// The dictionary of an LZW or LZ78 decoder, in four bytes a code. From the top, an entry holds the
// code of the phrase that it extends, in LZW a mark if it is known to be a run of one symbol,
// its length (0 where that does not fit) and its last symbol.
//
// Links run from a phrase's end to its start. Where a phrase cannot be written backwards in one
// piece, its links are turned round, and turned back as its symbols go out. That needs no stack,
// takes linear time, and can stop after any symbol.

import type { Filler } from "../core/filler";
import type { Ring } from "../core/ring";
import { writeEnd, wroteUpTo } from "../core/ring-spans";

export const enum Entry {
  BYTES = 4,
  LENGTH_SHIFT = 8,
  /** The length field of a single symbol. */
  LENGTH_ONE = 256,
}

export class PhraseTable {
  readonly entries: Int32Array;
  readonly linkShift: number;
  readonly lengthMask: number;
  readonly runMark: number;
  /** How many symbols of the open phrase are still to be written. */
  unwritten: number;
  /** The entries of the next symbol to write, and of the one before it. */
  private ahead: number;
  private behind: number;

  constructor(codeBits: number, marksRuns: boolean) {
    this.entries = new Int32Array(1 << codeBits);
    this.linkShift = 32 - codeBits;
    this.runMark = marksRuns ? 1 << (this.linkShift - 1) : 0;
    this.lengthMask = ((this.runMark || 1 << this.linkShift) - 1) >> Entry.LENGTH_SHIFT;
    this.unwritten = this.ahead = this.behind = 0;
  }

  /** The entry, but for its last symbol, of a phrase that extends `code` of the given length. */
  extensionOf(code: number, length: number): number {
    const stored = length < this.lengthMask ? length + 1 : 0;
    return (code << this.linkShift) | (stored << Entry.LENGTH_SHIFT);
  }

  /** Writes a phrase of known length in one piece, if it fits in a span of `output`. */
  writePhrase(code: number, length: number, output: Ring): boolean {
    const { entries, linkShift } = this;
    const target = output.data;
    const tail = output.tail;
    if (tail + length > writeEnd(output)) return false;
    for (let at = tail + length; at > tail;) {
      const entry = entries[code];
      target[--at] = entry;
      code = entry >>> linkShift;
    }
    wroteUpTo(output, tail + length);
    return true;
  }

  /**
   * Writes a phrase to `target[from..to)` and returns its first symbol. The links are followed only
   * as far as a marked run, so single symbols must have the mark. A run that lacks it gets it.
   */
  writeLongPhrase(
    code: number,
    target: Uint8Array,
    from: number,
    to: number,
    filler: Filler,
  ): number {
    const { entries, linkShift, runMark } = this;
    let entry = entries[code];
    let at = to;
    for (; !(entry & runMark); entry = entries[entry >>> linkShift]) {
      at--;
      target[at] = entry;
    }
    const symbol = entry & 255;
    filler.repeat(symbol, target, from, at);
    while (at < to && target[at] === symbol) at++;
    if (at === to) entries[code] |= runMark;
    return symbol;
  }

  /** Turns the links of a phrase round for `spell`, and returns its first symbol. */
  openPhrase(code: number): number {
    const { entries, linkShift, lengthMask } = this;
    const unlinked = (1 << linkShift) - 1;
    let after = 0;
    let length = 0;
    let content: number;
    do {
      const entry = entries[code];
      content = entry & unlinked;
      entries[code] = content | (after << linkShift);
      after = code;
      code = entry >>> linkShift;
      length++;
    } while (((content >> Entry.LENGTH_SHIFT) & lengthMask) !== 1);
    this.ahead = after;
    this.unwritten = length;
    return content & 255;
  }

  /** Writes what fits of the open phrase, and returns true when all of it is out. */
  spell(output: Ring): boolean {
    const { entries, linkShift } = this;
    const unlinked = (1 << linkShift) - 1;
    const target = output.data;
    let { ahead, behind } = this;
    while (this.unwritten > 0 && output.used < output.size) {
      let tail = output.tail;
      const end = Math.min(writeEnd(output), tail + this.unwritten) | 0;
      this.unwritten -= end - tail;
      while (tail < end) {
        const entry = entries[ahead];
        target[tail++] = entry;
        entries[ahead] = (entry & unlinked) | (behind << linkShift);
        behind = ahead;
        ahead = entry >>> linkShift;
      }
      wroteUpTo(output, tail);
    }
    this.ahead = ahead;
    this.behind = behind;
    return this.unwritten === 0;
  }
}
