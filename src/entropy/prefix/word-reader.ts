import type { Ring } from "../../core/ring";
import { putByte } from "../../core/ring-bytes";
import { Status } from "../../core/status";
import { Pair, PairTable, pairTableBytes } from "./pair-table";
import { Prefix, PrefixTable, prefixTableBytes } from "./prefix-table";
import { StopBitReader } from "../stop-bit";

const enum Lookup {
  /** 512 bytes. A longer word is the rarer for it: as a rule, under one symbol in 256. */
  FAST_BITS = 8,
}

export function wordReaderBytes(symbolBits: number, lookupBits: number): number {
  const pairs = symbolBits < 8 ? 0 : pairTableBytes(lookupBits);
  return prefixTableBytes(Lookup.FAST_BITS, 1 << symbolBits) + pairs;
}

/** Reads words by `table`, and joins their symbols into bytes. */
export class WordReader extends StopBitReader {
  readonly table: PrefixTable;
  /** How many bytes `takeWords` is still to give. */
  bytesLeft!: number;
  /** Absent where no symbol is as wide as a byte. */
  private readonly pairTable: PairTable | undefined;
  private symbolWidth!: number;
  /** Symbols on their way to the output are the low `joinedBits` bits of this. */
  private joined!: number;
  private joinedBits!: number;

  constructor(mostSymbolBits: number, lookupBits: number) {
    super();
    this.table = new PrefixTable(Lookup.FAST_BITS, 1 << mostSymbolBits);
    if (mostSymbolBits >= 8) this.pairTable = new PairTable(this.table, lookupBits);
    this.expect(0, mostSymbolBits);
  }

  /** Must follow every change to a `table` of bytes. */
  tabulatePairs(): void {
    this.pairTable!.tabulate();
  }

  /** Starts a new series of symbols, dropping what was left of the last one's last symbol. */
  expect(byteCount: number, symbolBits: number): void {
    this.bytesLeft = byteCount;
    this.symbolWidth = symbolBits;
    this.joined = this.joinedBits = 0;
  }

  /** A word at a time, where the pair table stops. DONE when `bytesLeft` is 0 or the payload ends. */
  takeWords(input: Ring, output: Ring): Status {
    while (this.bytesLeft > 0) {
      if (this.joinedBits >= 8) {
        if (output.used === output.size) return Status.NEED_OUTPUT;
        this.joinedBits -= 8;
        putByte(output, this.joined >> this.joinedBits);
        this.bytesLeft--;
        continue;
      }
      if (this.bytesLeft > Pair.MARGIN && this.symbolWidth === 8 && input.used > 4) {
        const count = this.pairTable!.decode(this, input, output, this.bytesLeft);
        this.bytesLeft -= count;
      }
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
}
