// The look-up tables of a Golomb decoder. The fixed and the adaptive one share their storage, and
// the entries are built when a stream needs others than the last one did.

import type { BitReader } from "../../core/bit-reader";
import type { Ring } from "../../core/ring";
import { remainderWidth } from "../../entropy/golomb/golomb-code";
import { AdaptiveRunTable, Level } from "./golomb-adaptive-table";
import { FixedRunTable } from "./golomb-fixed-table";
import { Runs } from "./golomb-format";
import type { RunWindow } from "./golomb-window";

/** Two tables of four bytes an entry, and one of two. */
export function runTablesBytes(indexBits: number): number {
  return 10 << indexBits;
}

export class RunTables {
  private readonly indexBits: number;
  private readonly fixedTable: FixedRunTable;
  private readonly adaptiveTable: AdaptiveRunTable;
  private isPrepared = false;
  private preparedOrder: number = Runs.ADAPTIVE;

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
    if (this.indexBits <= (order === Runs.ADAPTIVE ? Level.BITS : width)) return false;
    if (this.isPrepared && order === this.preparedOrder) return true;
    if (order === Runs.ADAPTIVE) this.adaptiveTable.build(tail);
    else this.fixedTable.build(order, width, tail);
    this.preparedOrder = order;
    this.isPrepared = true;
    return true;
  }

  /** Decodes while both rings have plenty in one piece. Returns false if that was not at all. */
  decode(reader: BitReader, input: Ring, window: RunWindow, output: Ring): boolean {
    const table = this.preparedOrder === Runs.ADAPTIVE ? this.adaptiveTable : this.fixedTable;
    return table.decode(reader, input, window, output);
  }
}
