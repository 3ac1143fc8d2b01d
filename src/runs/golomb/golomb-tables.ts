// The look-up tables of a Golomb decoder. The fixed and the adaptive one share their storage, and
// the entries are built when a stream needs others than the last one did.

import type { BitReader } from "../../core/bit-reader";
import type { Ring } from "../../core/ring";
import { remainderWidth } from "../../entropy/golomb/golomb-code";
import { AdaptiveRunTable, Level } from "./golomb-adaptive-table";
import { FixedRunTable } from "./golomb-fixed-table";
import type { RunWindow } from "./golomb-window";

export function runTablesBytes(indexBits: number): number {
  return 10 << indexBits;
}

export class RunTables {
  private readonly indexBits: number;
  private readonly fixedTable: FixedRunTable;
  private readonly adaptiveTable: AdaptiveRunTable;
  /** 0 for an adaptive order, and negative before the first stream. */
  private preparedOrder = -1;

  constructor(indexBits: number) {
    const steps = new Int32Array(1 << indexBits);
    const changes = new Int32Array(1 << indexBits);
    this.indexBits = indexBits;
    this.fixedTable = new FixedRunTable(indexBits, steps, changes);
    this.adaptiveTable = new AdaptiveRunTable(indexBits, steps, changes);
  }

  /** Returns false if the index is too narrow for this order. `tail` is the same at every call. */
  prepare(order: number, tail: number): boolean {
    const width = remainderWidth(order);
    if (this.indexBits <= (order > 0 ? width : Level.BITS)) return false;
    if (order === this.preparedOrder) return true;
    if (order > 0) this.fixedTable.build(order, width, tail);
    else this.adaptiveTable.build(tail);
    this.preparedOrder = order;
    return true;
  }

  /** Decodes while both rings have plenty in one piece. Returns false if that was not at all. */
  decode(reader: BitReader, input: Ring, window: RunWindow, output: Ring): boolean {
    const table = this.preparedOrder > 0 ? this.fixedTable : this.adaptiveTable;
    return table.decode(reader, input, window, output);
  }
}
