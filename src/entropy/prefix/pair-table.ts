// The fast path for words that stand for bytes. One look-up gives a first and a last byte, and
// between them any number of the byte whose word is all zeros, which in a canonical code is the
// commonest. The output is filled with that byte beforehand, so those cost nothing.
// The plain form is `takeWords` in word-reader.ts; test/core/fast-paths.test.mjs compares them.

import type { BitReader } from "../../core/bit-reader";
import { Filler } from "../../core/filler";
import type { Ring } from "../../core/ring";
import { readEnd, readUpTo, writeEnd, wroteUpTo } from "../../core/ring-spans";
import { Prefix, type PrefixTable } from "./prefix-table";

/** A pair is `bits << LENGTH_SHIFT | distance << DISTANCE_SHIFT | last byte << 8 | first byte`. */
export const enum Pair {
  DISTANCE_SHIFT = 16,
  DISTANCE_MASK = 15,
  LENGTH_SHIFT = 24,
  /** Stands in for the length of a longer word, and so ends the hot loop with no test of its own. */
  TOO_LONG = 64,
  /** The room that the hot loop keeps: for the words in 31 held bits and in one byte more. */
  MARGIN = 40,
  FILLER_BYTES = 64,
}

export function pairTableBytes(lookupBits: number): number {
  return (4 << lookupBits) + Pair.FILLER_BYTES;
}

export class PairTable {
  private readonly table: PrefixTable;
  private readonly pairs: Int32Array;
  private readonly lookupWidth: number;
  private readonly filler: Filler;

  constructor(table: PrefixTable, lookupBits: number) {
    this.table = table;
    this.pairs = new Int32Array(1 << lookupBits);
    this.lookupWidth = lookupBits;
    this.filler = new Filler(Pair.FILLER_BYTES);
  }

  /** Must follow every change to the prefix table. */
  tabulate(): void {
    const { table, pairs, lookupWidth } = this;
    for (let index = 0, previous = 0; index < pairs.length;) {
      const first = table.lookUp(index << (Prefix.MAX_LENGTH - lookupWidth));
      const length = first >> Prefix.LENGTH_SHIFT;
      const span = length > 0 && length <= lookupWidth ? 1 << (lookupWidth - length) : 0;
      const end = index + span;
      if (span === 0) pairs[index++] = Pair.TOO_LONG << Pair.LENGTH_SHIFT;
      else if (length === previous >> Prefix.LENGTH_SHIFT) {
        // After first words of one length, the same others fit. A lone first byte is the last too.
        for (const step = first - previous; index < end; index++) {
          const pair = pairs[index - span];
          pairs[index] = pair + (pair >> Pair.LENGTH_SHIFT > length ? step : step * 0x101);
        }
      } else {
        const lone = (length << Pair.LENGTH_SHIFT) | ((first & 255) * 0x101);
        this.tabulateAfter(lone, index, lookupWidth - length);
        index = end;
      }
      previous = first;
    }
  }

  /** Fills the entries from `index` on, whose bits give `pair` and leave `spare` more. */
  private tabulateAfter(pair: number, index: number, spare: number): void {
    const { pairs } = this;
    // A later word beyond the fast ones is too rare to be worth a search.
    const { fast, fastBits } = this.table;
    const withoutLast = (pair & ~0xff00) + (1 << Pair.DISTANCE_SHIFT);
    for (let rest = 0; rest < 1 << spare;) {
      const next = fast[(rest << fastBits) >> spare];
      const length = next >> Prefix.LENGTH_SHIFT;
      if (next === 0 || length > spare) {
        pairs[index + rest++] = pair;
        continue;
      }
      const longer = withoutLast + (length << Pair.LENGTH_SHIFT) + ((next & 255) << 8);
      const end = rest + (1 << (spare - length));
      if (rest === 0) this.tabulateAfter(longer, index, spare - length);
      else for (; rest < end; rest++) pairs[index + rest] = longer;
      rest = end;
    }
  }

  /**
   * Decodes fewer than `most` bytes, and returns how many. It stops before either ring wraps, and
   * before the last byte of the input, which may hold the stop bit.
   */
  decode(reader: BitReader, input: Ring, output: Ring, most: number): number {
    // The index of the last byte written.
    let at = output.tail - 1;
    // How many bits are held beyond the next look-up.
    let spare = reader.bitCount - this.lookupWidth;
    let bits = reader.bits;
    let head = input.head;
    const { pairs, lookupWidth, table } = this;
    const mask = pairs.length - 1;
    const source = input.data;
    const target = output.data;
    const lastHead = readEnd(input) - 4;
    const end = Math.min(writeEnd(output), at + most, at + 8 * (readEnd(input) - head + 4)) | 0;
    const lastAt = end - Pair.MARGIN - 1;
    if (head >= lastHead || at >= lastAt) return 0;
    this.filler.repeat(table.fast[0] & 255, target, at + 1, end);
    while (head < lastHead && at < lastAt) {
      // A byte holds 8 words at most, so one limit on the input guards the output too.
      const headEnd = Math.min(lastHead, head + ((lastAt - at) >> 3)) | 0;
      for (; spare < 0; spare += 8) bits = (bits << 8) | source[head++];
      for (;;) {
        do {
          const pair = pairs[(bits >> spare) & mask];
          at++;
          target[at] = pair;
          at += (pair >> Pair.DISTANCE_SHIFT) & Pair.DISTANCE_MASK;
          target[at] = pair >> 8;
          spare -= pair >> Pair.LENGTH_SHIFT;
        } while (spare >= 0);
        if (spare < -Prefix.MAX_LENGTH || head >= headEnd) break;
        bits = (bits << 16) | (source[head] << 8) | source[head + 1];
        head += 2;
        spare += 16;
      }
      if (spare >= -Prefix.MAX_LENGTH) continue;
      // A long word, whose byte takes the place of the stand-in.
      let held = spare + Pair.TOO_LONG + lookupWidth;
      for (; held < Prefix.MAX_LENGTH; held += 8) bits = (bits << 8) | source[head++];
      const entry = table.lookUp((bits >> (held - Prefix.MAX_LENGTH)) & 0xffff);
      spare = held - lookupWidth - (entry >> Prefix.LENGTH_SHIFT);
      if (entry === 0) {
        at--;
        break;
      }
      target[at] = entry;
    }
    const count = at + 1 - output.tail;
    readUpTo(input, head);
    wroteUpTo(output, at + 1);
    reader.bits = bits;
    reader.bitCount = spare + lookupWidth;
    return count;
  }
}
