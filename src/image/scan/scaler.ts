// Scales grey rows by area: an output pixel is the mean of the input that it covers, so thin lines
// fade rather than vanish. Pixels are added up as they arrive, and no input row is kept.
//
// Across, a row is `inputWidth * width` units long: an input pixel takes `width` of them and an
// output pixel `inputWidth`. Down the page it is the same with `rows` and `inputRows`.
//
// Memory: three bytes an output pixel, whatever the input's size; 5,184 bytes for 1,728 pixels.

import { StreamCodec } from "../../core/codec";
import { integerOption } from "../../core/options";
import type { Ring } from "../../core/ring";
import { readEnd, readUpTo, writeEnd, wroteUpTo } from "../../core/ring-spans";
import { Status } from "../../core/status";
import { Scan, scanWidthOption } from "./row-filter";

export interface ScalerOptions {
  /** Pixels in an input row, 1 to 1,048,576. */
  inputWidth: number;
  /** Pixels in an output row. Default 1,728. */
  width?: number;
  /** Every `inputRows` rows become `rows`. The defaults are the two widths, to keep the shape. */
  inputRows?: number;
  rows?: number;
}

const enum Phase {
  RECEIVE,
  SPREAD,
  SEND,
}

/** The weights of the rows in an output row add up to this, so that a sum fits in 16 bits. */
const enum Weight {
  BITS = 8,
  WHOLE = 1 << BITS,
}

/**
 * Reads and writes a byte a pixel. The last row is written if it is the only one, or at
 * least half covered.
 */
export class Scaler extends StreamCodec {
  private readonly columnsIn: number;
  private readonly rowsIn: number;
  private readonly rowsOut: number;
  /** The last input row at the output's width. */
  private readonly row: Uint8Array;
  /** The weighted rows that the next output row has so far. */
  private readonly sums: Uint16Array;

  private phase!: Phase;
  /** The next pixel of `row`, the units that it has so far, and their sum. */
  private x!: number;
  private unitsAcross!: number;
  private sum!: number;
  /** The units of height that `sums` has, and those of `row` that are not yet used. */
  private unitsDown!: number;
  private unitsLeft!: number;
  /** How many pixels of `sums` have been written. */
  private sent!: number;
  private wroteRow!: boolean;

  static tableBytes(options: ScalerOptions): number {
    return 3 * scanWidthOption(options.width);
  }

  constructor(options: ScalerOptions) {
    super();
    const width = scanWidthOption(options.width);
    this.columnsIn = integerOption("inputWidth", options.inputWidth, 1, Scan.MOST_SIDE);
    this.rowsIn = integerOption("inputRows", options.inputRows, 1, Scan.MOST_SIDE, this.columnsIn);
    this.rowsOut = integerOption("rows", options.rows, 1, Scan.MOST_SIDE, width);
    this.row = new Uint8Array(width);
    this.sums = new Uint16Array(width);
    this.reset();
  }

  /** @internal */
  protected restart(): void {
    for (let x = 0; x < this.sums.length; x++) this.sums[x] = 0;
    this.phase = Phase.RECEIVE;
    this.x = this.unitsAcross = this.sum = this.unitsDown = this.unitsLeft = this.sent = 0;
    this.wroteRow = false;
  }

  /** @internal */
  protected step(input: Ring, output: Ring): Status {
    for (;;) {
      if (this.phase === Phase.SEND) {
        if (output.used === output.size) return Status.NEED_OUTPUT;
        this.sendPixels(output);
      } else if (this.phase === Phase.SPREAD) this.spreadRow();
      else if (input.used > 0) this.receivePixels(input);
      else if (!input.closed) return Status.NEED_INPUT;
      else if (this.x + this.unitsAcross > 0) return Status.TRUNCATED;
      else if (this.unitsDown === 0) return Status.DONE;
      else if (this.wroteRow && 2 * this.unitsDown < this.rowsIn) return Status.DONE;
      else {
        // The last input row stands in for the rest.
        this.unitsLeft = this.rowsIn - this.unitsDown;
        this.phase = Phase.SPREAD;
      }
    }
  }

  private receivePixels(input: Ring): void {
    const { row, columnsIn } = this;
    const width = row.length;
    const pixels = input.data;
    const end = readEnd(input);
    let head = input.head;
    let { x, unitsAcross, sum } = this;
    while (head < end && x < width) {
      const level = pixels[head++];
      let units = width;
      while (unitsAcross + units >= columnsIn) {
        const share = columnsIn - unitsAcross;
        row[x++] = ((sum + level * share + (columnsIn >> 1)) / columnsIn) | 0;
        units -= share;
        unitsAcross = sum = 0;
      }
      unitsAcross += units;
      sum += level * units;
    }
    readUpTo(input, head);
    this.x = x < width ? x : 0;
    this.unitsAcross = unitsAcross;
    this.sum = sum;
    if (x < width) return;
    this.unitsLeft = this.rowsOut;
    this.phase = Phase.SPREAD;
  }

  /** Gives the input row to the next output row, as far as both reach. */
  private spreadRow(): void {
    const { row, sums, rowsIn } = this;
    const share = Math.min(this.unitsLeft, rowsIn - this.unitsDown) | 0;
    const weight = this.weightOf(this.unitsDown + share) - this.weightOf(this.unitsDown);
    this.unitsLeft -= share;
    this.unitsDown += share;
    for (let x = 0; x < row.length; x++) sums[x] += weight * row[x];
    this.phase = this.unitsDown === rowsIn ? Phase.SEND : Phase.RECEIVE;
  }

  private sendPixels(output: Ring): void {
    const sums = this.sums;
    const pixels = output.data;
    const end = writeEnd(output);
    let tail = output.tail;
    let x = this.sent;
    for (; tail < end && x < sums.length; x++) {
      pixels[tail++] = (sums[x] + Weight.WHOLE / 2) >> Weight.BITS;
      sums[x] = 0;
    }
    wroteUpTo(output, tail);
    this.sent = x;
    if (x < sums.length) return;
    this.sent = this.unitsDown = 0;
    this.wroteRow = true;
    this.phase = this.unitsLeft > 0 ? Phase.SPREAD : Phase.RECEIVE;
  }

  private weightOf(units: number): number {
    return ((units * Weight.WHOLE) / this.rowsIn) | 0;
  }
}
