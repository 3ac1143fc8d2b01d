import type { Ring } from "../core/ring";
import { putByte } from "../core/ring-bytes";
import { readEnd, readUpTo, writeEnd, wroteUpTo } from "../core/ring-spans";
import { Status } from "../core/status";
import { Prefix, PrefixTable, prefixTableBytes } from "./prefix-table";
import { StopBitReader } from "./stop-bit";

/** A pair is `length << LENGTH_SHIFT | HAS_SECOND | second byte << 8 | first byte`. */
const enum Pair {
  HAS_SECOND = 0x10000,
  LENGTH_SHIFT = 24,
  /** Stands in for the length of a longer word, and so ends the hot loop with no test of its own. */
  TOO_LONG = 64,
  /** Ends it likewise for nothing but zeros, where a single 0 is a word. */
  RUN = (TOO_LONG << LENGTH_SHIFT) | HAS_SECOND,
  /** The most words that the 31 bits of one turn of the hot loop can hold. */
  MOST_WORDS = 31,
}

const enum Lookup {
  FAST_BITS = 8,
}

export function wordReaderBytes(symbolBits: number, lookupBits: number): number {
  const pairs = symbolBits < 8 ? 0 : 4 << lookupBits;
  return prefixTableBytes(Lookup.FAST_BITS, 1 << symbolBits) + pairs;
}

/** Reads words by `table`, and joins their symbols into bytes. */
export class WordReader extends StopBitReader {
  readonly table: PrefixTable;
  /** How many bytes `takeWords` is still to give. */
  bytesLeft!: number;
  /** For bytes: the one or two words that the next `lookupWidth` bits start with. */
  private readonly pairs: Int32Array;
  private readonly lookupWidth: number;
  private symbolWidth!: number;
  /** Symbols on their way to the output are the low `joinedBits` bits of this. */
  private joined!: number;
  private joinedBits!: number;

  constructor(mostSymbolBits: number, lookupBits: number) {
    super();
    this.table = new PrefixTable(Lookup.FAST_BITS, 1 << mostSymbolBits);
    this.pairs = new Int32Array(mostSymbolBits < 8 ? 0 : 1 << lookupBits);
    this.lookupWidth = lookupBits;
    this.expect(0, mostSymbolBits);
  }

  /** Must follow every change to a `table` of bytes. */
  tabulatePairs(): void {
    const { table, pairs, lookupWidth } = this;
    for (let index = 0, previous = 0; index < pairs.length;) {
      const first = table.lookUp(index << (Prefix.MAX_LENGTH - lookupWidth));
      const length = first >> Prefix.LENGTH_SHIFT;
      const span = length > 0 && length <= lookupWidth ? 1 << (lookupWidth - length) : 0;
      const end = index + span;
      if (span === 0) pairs[index++] = Pair.TOO_LONG << Pair.LENGTH_SHIFT;
      else if (length === previous >> Prefix.LENGTH_SHIFT) {
        // After first words of one length, the same second words fit.
        for (const step = first - previous; index < end; index++)
          pairs[index] = pairs[index - span] + step;
      } else for (; index < end; index++) pairs[index] = this.pairAt(index, first);
      previous = first;
    }
    if (table.fast[0] >> Prefix.LENGTH_SHIFT === 1) pairs[0] = (pairs[0] & 0xffff) | Pair.RUN;
  }

  private pairAt(index: number, first: number): number {
    const length = first >> Prefix.LENGTH_SHIFT;
    const rest = (index << (Prefix.MAX_LENGTH - this.lookupWidth + length)) & 0xffff;
    // A second word beyond the fast ones is too rare to be worth a search.
    const second = this.table.fast[rest >> (Prefix.MAX_LENGTH - Lookup.FAST_BITS)];
    const both = length + (second >> Prefix.LENGTH_SHIFT);
    if (second === 0 || both > this.lookupWidth)
      return (length << Pair.LENGTH_SHIFT) | (first & 255);
    return (both << Pair.LENGTH_SHIFT) | Pair.HAS_SECOND | ((second & 255) << 8) | (first & 255);
  }

  /** Starts a new series of symbols, dropping what was left of the last one's last symbol. */
  expect(byteCount: number, symbolBits: number): void {
    this.bytesLeft = byteCount;
    this.symbolWidth = symbolBits;
    this.joined = this.joinedBits = 0;
  }

  /** Returns DONE when `bytesLeft` is 0 or the payload has ended. */
  takeWords(input: Ring, output: Ring): Status {
    while (this.bytesLeft > 0) {
      if (this.joinedBits >= 8) {
        if (output.used === output.size) return Status.NEED_OUTPUT;
        this.joinedBits -= 8;
        putByte(output, this.joined >> this.joinedBits);
        this.bytesLeft--;
        continue;
      }
      const roomy = this.bytesLeft > Pair.MOST_WORDS && output.size - output.used > Pair.MOST_WORDS;
      if (roomy && this.symbolWidth === 8 && input.used > 4) this.takeByteWords(input, output);
      if (!this.prepare(input)) return Status.NEED_INPUT;
      if (this.bitCount === 0) break;
      const entry = this.table.lookUp(this.peek(Prefix.MAX_LENGTH));
      this.bitCount -= entry >> Prefix.LENGTH_SHIFT;
      if (this.bitCount < 0) return Status.TRUNCATED;
      if (entry === 0) return Status.BAD_CODE;
      this.joined = ((this.joined & 255) << this.symbolWidth) | (entry & Prefix.SYMBOL_MASK);
      this.joinedBits += this.symbolWidth;
    }
    return Status.DONE;
  }

  /**
   * The hot loop. It stops before either ring wraps, and before the last byte of the input, which
   * may hold the stop bit. It leaves at least one of `bytesLeft`.
   */
  private takeByteWords(input: Ring, output: Ring): void {
    let tail = output.tail;
    // How many bits are held beyond the next look-up.
    let spare = this.bitCount - this.lookupWidth;
    let bits = this.bits;
    let head = input.head;
    const { pairs, lookupWidth } = this;
    const mask = pairs.length - 1;
    const from = input.data;
    const to = output.data;
    const lastHead = readEnd(input) - 4;
    const lastTail = (Math.min(writeEnd(output), tail + this.bytesLeft) - Pair.MOST_WORDS) | 0;
    while (head < lastHead && tail < lastTail) {
      if (spare < 0) {
        bits = (bits << 16) | (from[head++] << 8) | from[head++];
        spare += 16;
      }
      let pair;
      do {
        pair = pairs[(bits >> spare) & mask];
        to[tail++] = pair;
        if (pair & Pair.HAS_SECOND) to[tail++] = pair >> 8;
      } while ((spare -= pair >> Pair.LENGTH_SHIFT) >= 0);
      if (pair < Pair.TOO_LONG << Pair.LENGTH_SHIFT) continue;
      let held = spare + Pair.TOO_LONG + lookupWidth;
      if (pair >= Pair.RUN) {
        // Where all that is held is zeros, the run goes on through the input's zero bytes.
        const taken = bits << (32 - held) === 0 ? held : lookupWidth;
        let end = tail - 2 + taken;
        while (taken === held && from[head] === 0 && head < lastHead && end < lastTail) {
          head++;
          end += 8;
        }
        do to[tail] = pair;
        while (++tail < end);
        spare = held - taken - lookupWidth;
        continue;
      }
      // A long word, whose byte takes the place of the stand-in.
      for (; held < Prefix.MAX_LENGTH; held += 8) bits = (bits << 8) | from[head++];
      const entry = this.table.lookUp((bits >> (held - Prefix.MAX_LENGTH)) & 0xffff);
      spare = held - lookupWidth - (entry >> Prefix.LENGTH_SHIFT);
      if (entry === 0) {
        tail--;
        break;
      }
      to[tail - 1] = entry;
    }
    this.bytesLeft -= tail - output.tail;
    readUpTo(input, head);
    wroteUpTo(output, tail);
    this.bits = bits;
    this.bitCount = spare + lookupWidth;
  }
}
