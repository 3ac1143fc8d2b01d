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
  /** The most that the two widths come to: 4 MiB of cells. */
  MAX_BITS = 20,
  /** The probability of the 0 that comes before each byte. A 1 there ends the stream. */
  ANOTHER_BYTE = 0xffff,
}

/** A cell is a probability of 22 bits, above a count of 8. That is a small integer on any engine. */
export const enum Cell {
  /** In place of a cell's index, while there are not enough bits for a context. */
  NONE = -1,
  COUNT_BITS = 8,
  MAX_COUNT = 255,
  CERTAIN = 0x3fffff,
  /** Leaves the 16 bits that the coder takes. */
  PROBABILITY_SHIFT = 14,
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
  zeroProbability!: number;
  /** The next bit's cell. */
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

  setProbability(cell: number, zeroProbability: number): void {
    this.cells[cell] = zeroProbability << Cell.PROBABILITY_SHIFT;
  }

  probabilityAt(cell: number): number {
    return this.cells[cell] >> Cell.PROBABILITY_SHIFT;
  }

  /** Starts a stream. A model that learns starts at one half; another keeps those it has. */
  begin(symbolBits: number, contextBits: number, learning: boolean): void {
    const count = learning ? cellCount(symbolBits, contextBits) : 0;
    for (let cell = 0; cell < count; cell++) this.setProbability(cell, Interval.EVEN);
    this.symbolEnd = 1 << symbolBits;
    this.contextMask = (1 << contextBits) - 1;
    this.learning = learning;
    this.node = this.context = 1;
    this.firstCell = this.cell = contextBits > 0 ? Cell.NONE : 0;
    this.zeroProbability = contextBits > 0 ? Interval.EVEN : this.probabilityAt(0);
  }

  /** Learns from `bit`, and moves on to the next. */
  update(bit: number): void {
    const cells = this.cells;
    let cell = this.cell;
    if (this.learning && cell !== Cell.NONE) {
      // The mean of all bits so far, until it becomes a moving mean of about the last 256.
      const count = cells[cell] & Cell.MAX_COUNT;
      let probability = cells[cell] >> Cell.COUNT_BITS;
      probability += (((bit ? 0 : Cell.CERTAIN) - probability) / (count + 2)) | 0;
      cells[cell] = (probability << Cell.COUNT_BITS) | (count < Cell.MAX_COUNT ? count + 1 : count);
    }
    let node = (this.node << 1) | bit;
    if (node >= this.symbolEnd) {
      this.extendContext(node - this.symbolEnd);
      node = 1;
    }
    cell = this.firstCell === Cell.NONE ? Cell.NONE : this.firstCell + node - 1;
    this.node = node;
    this.cell = cell;
    this.zeroProbability =
      cell === Cell.NONE ? Interval.EVEN : cells[cell] >> Cell.PROBABILITY_SHIFT;
  }

  private extendContext(symbol: number): void {
    const mask = this.contextMask;
    this.context = this.context * this.symbolEnd + symbol;
    if (this.firstCell !== Cell.NONE || this.context > mask) {
      this.context &= mask;
      this.firstCell = this.context * (this.symbolEnd - 1);
    }
  }
}
