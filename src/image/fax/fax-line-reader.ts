// Turns the words of one fax line into the positions where its colour changes, and those into a
// packed row.
//
// One array holds two lists of changes. This line's grows from the bottom, and that of the line
// above lies at the top. Only changes right of the position reached are needed from above, and
// only ones left of it have been written, so the lists cannot meet: that halves the memory.
//
// An empty run stays in the list as two changes at one place. Writers that code such runs go on to
// use them as b1 and b2, and libtiff reads them so. Only a flood of them makes the lists meet.

import type { BitReader } from "../../core/bit-reader";
import type { Ring } from "../../core/ring";
import { takeByte } from "../../core/ring-bytes";
import { Status } from "../../core/status";
import { Prefix, type PrefixTable } from "../../entropy/prefix/prefix-table";
import { Mode, Run } from "./fax-codes";
import { FaxTable, faxTableBytes, faxTables } from "./fax-tables";
import { packedBytes, reverseByte } from "../packed-row";

const enum Line {
  LONGEST_WORD = 13,
  /** Slots beyond one a pixel: changes at the edges, the gap between the lists, and end marks. */
  SPARE_SLOTS = 12,
  END_MARKS = 3,
  /** Room for the two changes of a mode, and one that `paint` may add. */
  LEAST_GAP = 2 + 1,
  WIDEST_IN_16_BITS = 0xffff,
  /** As `runsLeft`: a one-dimensional line has nothing but runs. */
  ONLY_RUNS = -1,
}

export function faxLineReaderBytes(width: number): number {
  const slotBytes = width > Line.WIDEST_IN_16_BITS ? 4 : 2;
  return faxTableBytes() + slotBytes * (width + Line.SPARE_SLOTS) + 2 * packedBytes(width);
}

export class FaxLineReader {
  /** The last row that was painted. */
  readonly row: Uint8Array;
  private readonly whiteRow: Uint8Array;
  private readonly columns: number;
  private readonly reverses: boolean;
  private readonly reader: BitReader;
  private readonly tables: PrefixTable[];
  private readonly changes: Uint16Array | Int32Array;

  /** This line's changes are at 1 to `last`, so its low bit is the colour reached. */
  private last!: number;
  /** Where the changes of the line above start, and which of them is b1. */
  private firstAbove!: number;
  private b1Index!: number;
  private position!: number;
  /** Runs to read before the next mode. */
  private runsLeft!: number;

  constructor(width: number, lsbFirst: boolean, reader: BitReader) {
    const slots = width + Line.SPARE_SLOTS;
    this.row = new Uint8Array(packedBytes(width));
    this.whiteRow = new Uint8Array(this.row.length);
    this.columns = width;
    this.reverses = lsbFirst;
    this.reader = reader;
    this.tables = faxTables();
    this.changes = width > Line.WIDEST_IN_16_BITS ? new Int32Array(slots) : new Uint16Array(slots);
    for (let slot = slots - Line.END_MARKS; slot < slots; slot++) this.changes[slot] = width;
  }

  /** Makes the row, and the line above the next, white. */
  clear(): void {
    this.startLine(false);
    this.paint();
  }

  startLine(twoDimensional: boolean): void {
    this.last = this.position = 0;
    this.b1Index = twoDimensional ? this.firstAbove : this.changes.length - Line.END_MARKS;
    this.runsLeft = twoDimensional ? 0 : Line.ONLY_RUNS;
  }

  /** Gives the bit reader one more byte, if there is one. */
  loadByte(input: Ring): boolean {
    if (input.used === 0) return false;
    const reader = this.reader;
    const byte = takeByte(input);
    reader.bits = (reader.bits << 8) | (this.reverses ? reverseByte(byte) : byte);
    reader.bitCount += 8;
    return true;
  }

  /**
   * Reads on to the end of the line (DONE), the end of the input (NEED_INPUT) or a fault.
   *
   * A one-dimensional line is runs, white and black in turn; a run is any make-up words and one for
   * the rest. A two-dimensional line is modes, which refer to b1, the next change above to the other
   * colour, and b2, the change after it. Vertical: the colour changes within 3 pixels of b1. Pass:
   * it does not change before b2. Horizontal: two runs follow.
   */
  readLine(input: Ring): Status {
    const width = this.columns;
    const changes = this.changes;
    const reader = this.reader;
    const tables = this.tables;
    const modes = tables[2].fast;
    let bits = reader.bits;
    let bitCount = reader.bitCount;
    let last = this.last;
    let b1Index = this.b1Index;
    let position = this.position;
    let runsLeft = this.runsLeft;
    let status = Status.DONE;

    for (;;) {
      while (bitCount < Line.LONGEST_WORD && input.used > 0) {
        const byte = input.data[input.head];
        if (++input.head === input.size) input.head = 0;
        input.used--;
        bits = (bits << 8) | (this.reverses ? reverseByte(byte) : byte);
        bitCount += 8;
      }
      const window = (bits << (32 - bitCount)) >>> 16;
      let entry;
      if (runsLeft === 0) entry = modes[window >> (16 - FaxTable.MODE_BITS)];
      else {
        const runs = tables[last & 1];
        entry = runs.fast[window >> (16 - FaxTable.RUN_BITS)] || runs.lookUp(window);
      }
      const length = entry >> Prefix.LENGTH_SHIFT;
      if (entry === 0 || length > bitCount) {
        status = bitCount < Line.LONGEST_WORD ? Status.NEED_INPUT : Status.BAD_CODE;
        break;
      }
      bitCount -= length;
      const symbol = entry & Prefix.SYMBOL_MASK;

      if (runsLeft !== 0) {
        position += symbol;
        if (position > width || b1Index - last < Line.LEAST_GAP) {
          status = Status.BAD_LENGTH;
          break;
        }
        if (symbol >= Run.LEAST_MAKE_UP) continue;
        changes[++last] = position;
        if (runsLeft > 0 ? --runsLeft > 0 : position < width) continue;
      } else if (symbol < Mode.PASS) {
        const a1 = changes[b1Index--] + symbol - Mode.VERTICAL;
        if (a1 < position || a1 > width || b1Index - last < Line.LEAST_GAP) {
          status = Status.BAD_LENGTH;
          break;
        }
        position = a1;
        changes[++last] = a1;
      } else if (symbol === Mode.HORIZONTAL) {
        runsLeft = 2;
        continue;
      } else if (symbol === Mode.PASS) {
        position = changes[b1Index + 1];
      } else {
        status = Status.UNSUPPORTED;
        break;
      }
      if (position === width) break;
      while (changes[b1Index] <= position) b1Index += 2;
    }

    reader.bits = bits;
    reader.bitCount = bitCount;
    this.last = last;
    this.b1Index = b1Index;
    this.position = position;
    this.runsLeft = runsLeft;
    return status;
  }

  /** Draws the line that was read, from the right, and makes it the line above. */
  paint(): void {
    const row = this.row;
    const changes = this.changes;
    let last = this.last;
    let top = changes.length - Line.END_MARKS;
    // A line that ends in black gets a change at the edge, so that the changes come in pairs.
    if (last & 1) changes[++last] = this.columns;
    row.set(this.whiteRow);
    while (last > 0) {
      const end = changes[last--];
      const start = changes[last--];
      changes[--top] = end;
      changes[--top] = start;
      if (start === end) continue;
      const endByte = (end - 1) >> 3;
      let index = start >> 3;
      let black = 0xff >> (start & 7);
      for (; index < endByte; black = 0xff) row[index++] |= black;
      row[index] |= black & (0xff << (-end & 7));
    }
    changes[top - 1] = 0;
    this.firstAbove = top;
  }
}
