// The probabilities of the arithmetic codec. A symbol is coded bit by bit, and each bit has its own
// probability for every value of the bits before it in the symbol and of the `contextBits` bits
// before the symbol. The probabilities are either fixed or learnt. Memory is 4 bytes for each.

import { integerOption } from "../../core/options";
import { Interval } from "./binary-interval";
import { symbolWidthOption } from "../symbol-width";

export interface ContextOptions {
  /** The width of a symbol: 1, 2, 4 or 8 bits. Default 8. */
  symbolBits?: number;
  /** How many of the bits before a symbol choose its probabilities. Default 0. */
  contextBits?: number;
}

export const enum Model {
  /** The symbol width, the context width, and 1 if the probabilities are fixed. */
  PARAMETERS = 3,
  /** The most that the two widths come to. */
  MAX_BITS = 20,
  /** The chance of the 0 that comes before each byte. A 1 there ends the stream. */
  ANOTHER_BYTE = 0xffff,
}

/** A cell is a probability of 22 bits, above a count of 8. */
const enum Cell {
  COUNT_BITS = 8,
  MAX_COUNT = 255,
  CERTAIN = 0x3fffff,
  CHANCE_SHIFT = 14,
}

export function contextWidthOption(options: ContextOptions): number {
  const most = Model.MAX_BITS - symbolWidthOption(options);
  return integerOption("contextBits", options.contextBits, 0, most, 0);
}

export function cellCount(symbolBits: number, contextBits: number): number {
  return ((1 << symbolBits) - 1) << contextBits;
}

export function modelCells(options: ContextOptions): number {
  return cellCount(symbolWidthOption(options), contextWidthOption(options));
}

export class ContextModel {
  readonly cells: Int32Array;
  /** The probability that the next bit is 0, in 65,536ths. */
  zeroChance!: number;
  /** The next bit's cell, or -1 while there are not enough bits for a context. */
  cell!: number;
  private symbolEnd!: number;
  private contextMask!: number;
  private learning!: boolean;
  /** The bits of the symbol so far, after a marking 1. */
  private node!: number;
  /** The bits before the symbol, likewise after a 1 until there are enough. */
  private context!: number;
  private firstCell!: number;

  constructor(cells: number) {
    this.cells = new Int32Array(cells);
    this.begin(1, 0, false);
  }

  setChance(cell: number, zeroChance: number): void {
    this.cells[cell] = zeroChance << Cell.CHANCE_SHIFT;
  }

  chanceAt(cell: number): number {
    return this.cells[cell] >> Cell.CHANCE_SHIFT;
  }

  /** Starts a stream. A model that learns starts at even chances; another keeps those it has. */
  begin(symbolBits: number, contextBits: number, learning: boolean): void {
    const count = learning ? cellCount(symbolBits, contextBits) : 0;
    for (let cell = 0; cell < count; cell++) this.setChance(cell, Interval.EVEN);
    this.symbolEnd = 1 << symbolBits;
    this.contextMask = (1 << contextBits) - 1;
    this.learning = learning;
    this.node = this.context = 1;
    this.firstCell = this.cell = contextBits > 0 ? -1 : 0;
    this.zeroChance = contextBits > 0 ? Interval.EVEN : this.chanceAt(0);
  }

  /** Learns from `bit`, and moves on to the next. */
  update(bit: number): void {
    const cells = this.cells;
    let cell = this.cell;
    if (this.learning && cell >= 0) {
      // The mean of all bits so far, until it becomes a moving mean of about the last 256.
      const count = cells[cell] & Cell.MAX_COUNT;
      let chance = cells[cell] >> Cell.COUNT_BITS;
      chance += (((bit ? 0 : Cell.CERTAIN) - chance) / (count + 2)) | 0;
      cells[cell] = (chance << Cell.COUNT_BITS) | (count < Cell.MAX_COUNT ? count + 1 : count);
    }
    let node = (this.node << 1) | bit;
    if (node >= this.symbolEnd) {
      this.extendContext(node - this.symbolEnd);
      node = 1;
    }
    cell = this.firstCell < 0 ? -1 : this.firstCell + node - 1;
    this.node = node;
    this.cell = cell;
    this.zeroChance = cell < 0 ? Interval.EVEN : cells[cell] >> Cell.CHANCE_SHIFT;
  }

  private extendContext(symbol: number): void {
    const mask = this.contextMask;
    this.context = this.context * this.symbolEnd + symbol;
    if (this.firstCell >= 0 || this.context > mask) {
      this.context &= mask;
      this.firstCell = this.context * (this.symbolEnd - 1);
    }
  }
}
