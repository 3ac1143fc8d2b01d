// Huffman codes for DPCM residuals. Both halves rebuild them from the residuals so far, so no code
// is stored and no pixel is held back. There is a code for each Rice width: its symbol is the
// residual without its low bits, which are close to random and follow as they are.

import type { BitReader } from "../../core/bit-reader";
import type { BitWriter } from "../../core/bit-writer";
import type { Ring } from "../../core/ring";
import { assignWords, Canonical, loadLengths } from "../../entropy/prefix/prefix-canonical";
import { huffmanLengths } from "../../entropy/prefix/prefix-lengths";
import { Prefix, PrefixTable, prefixTableBytes } from "../../entropy/prefix/prefix-table";

const enum Code {
  COUNT = 8,
  SYMBOLS = 24,
  /** The last symbol is followed by the whole residual. */
  ESCAPE = 23,
  MAX_LENGTH = 12,
  FAST_BITS = 6,
  /** A code is rebuilt after this many uses. */
  USES = 128,
  /** A use adds 2^4 to a count, and a rebuild takes 1 / 2^4 off, so small counts fade too. */
  COUNT_BITS = 4,
  /** Before any use, counts halve every second symbol from this, as residuals roughly do. */
  FIRST_COUNT = 256,
  SHARED_BYTES = COUNT * (2 * SYMBOLS + 1) + 7 * SYMBOLS + 2 * Canonical.LENGTH_SLOTS,
}

const lowBitCount = (width: number): number => (width > 0 ? width - 1 : 0);

class ResidualCounts {
  protected readonly counts = new Uint16Array(Code.COUNT * Code.SYMBOLS);
  protected readonly usesLeft = new Uint8Array(Code.COUNT);
  protected readonly newLengths = new Uint8Array(Code.SYMBOLS);
  protected readonly firstWords = new Uint16Array(Canonical.LENGTH_SLOTS);
  private readonly weights = new Int32Array(Code.SYMBOLS);
  private readonly ranking = new Uint16Array(Code.SYMBOLS);

  reset(): void {
    for (let code = 0; code < Code.COUNT; code++) {
      this.usesLeft[code] = 0;
      for (let symbol = 0; symbol < Code.SYMBOLS; symbol++) {
        this.counts[code * Code.SYMBOLS + symbol] = Code.FIRST_COUNT >> (symbol >> 1);
      }
    }
  }

  /** Puts the code's next lengths in `newLengths`, and lets its counts fade. */
  protected rebuild(code: number): void {
    for (let symbol = 0, at = code * Code.SYMBOLS; symbol < Code.SYMBOLS; symbol++, at++) {
      this.weights[symbol] = this.counts[at] + 1;
      this.counts[at] -= this.counts[at] >> Code.COUNT_BITS;
    }
    huffmanLengths(this.weights, this.ranking, this.newLengths, Code.MAX_LENGTH);
    this.usesLeft[code] = Code.USES;
  }

  protected tally(code: number, symbol: number): void {
    this.counts[code * Code.SYMBOLS + symbol] += 1 << Code.COUNT_BITS;
    this.usesLeft[code]--;
  }
}

export function residualWriterBytes(): number {
  return Code.SHARED_BYTES + 2 * Code.SYMBOLS * (Code.COUNT + 1);
}

export class ResidualWriter extends ResidualCounts {
  /** word << 4 | length. */
  private readonly entries = new Uint16Array(Code.COUNT * Code.SYMBOLS);
  private readonly newWords = new Uint16Array(Code.SYMBOLS);

  putResidual(writer: BitWriter, value: number, width: number): void {
    const first = width * Code.SYMBOLS;
    if (this.usesLeft[width] === 0) {
      this.rebuild(width);
      assignWords(this.newLengths, this.newWords, this.firstWords);
      for (let index = 0; index < Code.SYMBOLS; index++) {
        this.entries[first + index] = (this.newWords[index] << 4) | this.newLengths[index];
      }
    }
    let lowBits = lowBitCount(width);
    let symbol = value >> lowBits;
    if (symbol >= Code.ESCAPE) {
      symbol = Code.ESCAPE;
      lowBits = 8;
    }
    const entry = this.entries[first + symbol];
    writer.put(((entry >> 4) << lowBits) | (value & ((1 << lowBits) - 1)), (entry & 15) + lowBits);
    this.tally(width, symbol);
  }
}

export function residualReaderBytes(): number {
  return Code.SHARED_BYTES + Code.COUNT * prefixTableBytes(Code.FAST_BITS, Code.SYMBOLS);
}

export class ResidualReader extends ResidualCounts {
  private readonly tables: PrefixTable[] = [];

  constructor() {
    super();
    for (let code = 0; code < Code.COUNT; code++) {
      this.tables.push(new PrefixTable(Code.FAST_BITS, Code.SYMBOLS));
    }
  }

  /** Returns the next value, or -1 if `input` runs out first: then repeat the call later. */
  readResidual(reader: BitReader, input: Ring, width: number): number {
    const table = this.tables[width];
    if (this.usesLeft[width] === 0) {
      this.rebuild(width);
      loadLengths(table, this.newLengths, this.firstWords);
    }
    reader.load(input, Code.MAX_LENGTH + 8);
    // The code is complete, so any bits start a word.
    const entry = table.lookUp(reader.peek(Prefix.MAX_LENGTH));
    const symbol = entry & Prefix.SYMBOL_MASK;
    const lowBits = symbol === Code.ESCAPE ? 8 : lowBitCount(width);
    const length = (entry >> Prefix.LENGTH_SHIFT) + lowBits;
    if (length > reader.bitCount) return -1;
    this.tally(width, symbol);
    const low = reader.take(length) & ((1 << lowBits) - 1);
    return symbol === Code.ESCAPE ? low : (symbol << lowBits) | low;
  }
}
