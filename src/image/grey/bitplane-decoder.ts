import { BitReader } from "../../core/bit-reader";
import { starved } from "../../core/codec";
import { CodecId } from "../../core/envelope/envelope";
import { envelopeDecoderBytes } from "../../core/envelope/envelope-decoder";
import type { Ring } from "../../core/ring";
import { putByte } from "../../core/ring-bytes";
import { Status } from "../../core/status";
import { BinaryDecoder } from "../../entropy/arithmetic/binary-decoder";
import { RowRun, RowRunReader } from "../../runs/golomb/row-runs";
import { PlaneModel, Planes } from "./bit-planes";
import { fromGrayCode } from "../../signal/gray-code";
import {
  Bitplane,
  bitplaneBytes,
  type BitplaneDecoderOptions,
  BitplaneParameter,
  clearBytes,
  codesRuns,
} from "./bitplane-format";
import { GreyDecoder } from "./grey-decoder";
import { rowAfter, RowFlag } from "./grey-pages";

/** What comes next. */
const enum Next {
  ROW_FLAG,
  ROW,
  OUTPUT,
}

const enum Bit {
  UNREAD = -1,
}

/**
 * Reads what `BitplaneEncoder` writes, a row at a time.
 * Tables: a byte a column, 29 bytes, and 4 KB for the arithmetic model.
 */
export class BitplaneDecoder extends GreyDecoder {
  private readonly line: Uint8Array;
  private readonly model: PlaneModel | undefined;
  private readonly binary: BinaryDecoder;
  private readonly reader: BitReader;
  private readonly runs: RowRunReader;
  private readonly runLevels: Uint8Array;
  private isGray = false;
  private byRuns = false;
  private next = Next.ROW_FLAG;
  private column = 0;
  private row = 0;
  private runPlane = 0;
  /** The bit of the run at hand, or UNREAD before a plane's first bit is read. */
  private runBit = 0;

  constructor(options: BitplaneDecoderOptions) {
    super(CodecId.BITPLANE, BitplaneParameter.COUNT, options);
    this.line = new Uint8Array(this.mostWidth);
    if (!codesRuns(options)) this.model = new PlaneModel();
    this.binary = new BinaryDecoder();
    this.reader = new BitReader();
    this.runs = new RowRunReader();
    this.runLevels = new Uint8Array(Bitplane.RUN_LEVELS);
    this.reset();
  }

  static tableBytes(options: BitplaneDecoderOptions): number {
    return envelopeDecoderBytes(BitplaneParameter.COUNT) + bitplaneBytes(options);
  }

  /** @internal */
  protected beginPages(parameters: Uint8Array): Status {
    const isBinary = parameters[BitplaneParameter.IS_BINARY];
    const byRuns = parameters[BitplaneParameter.BY_RUNS];
    if (isBinary > 1 || byRuns > 1) return Status.BAD_HEADER;
    this.isGray = isBinary === 0;
    this.byRuns = byRuns === 1;
    if (!this.byRuns) {
      if (!this.model) return Status.TABLES_TOO_SMALL;
      this.model.begin(this.isGray);
    }
    clearBytes(this.line, this.width);
    clearBytes(this.runLevels, Bitplane.RUN_LEVELS);
    this.binary.reset();
    this.reader.reset();
    this.runs.partLength = this.column = this.row = 0;
    this.next = Next.ROW_FLAG;
    return Status.DONE;
  }

  /** @internal Each row is a 1 and its pixels, and a 0 follows the last. */
  protected decodePayload(input: Ring, output: Ring): Status {
    for (;;) {
      if (this.next === Next.ROW_FLAG) {
        const flag = this.byRuns
          ? this.readBit(input)
          : this.binary.decode(input, Bitplane.END_PROBABILITY);
        if (flag < 0) return starved(input);
        if (flag === RowFlag.END) {
          return this.row === 0 && this.reader.bitCount < 8 ? Status.DONE : Status.BAD_LENGTH;
        }
        this.beginRow();
      }
      if (this.next === Next.ROW) {
        const status = this.byRuns ? this.readRuns(input) : this.readPixels(input);
        if (status !== Status.DONE) return status;
        this.column = 0;
        this.next = Next.OUTPUT;
      }
      for (; this.column < this.width; this.column++) {
        if (output.used === output.size) return Status.NEED_OUTPUT;
        const word = this.line[this.column];
        putByte(output, this.byRuns && this.isGray ? fromGrayCode(word) : word);
      }
      this.row = rowAfter(this.row, this.height);
      this.next = Next.ROW_FLAG;
    }
  }

  private beginRow(): void {
    this.next = Next.ROW;
    this.column = 0;
    this.runPlane = Planes.HIGHEST;
    this.runBit = Bit.UNREAD;
    if (this.byRuns) clearBytes(this.line, this.width);
    else this.model!.beginPixel(this.line, 0, this.width);
  }

  private readBit(input: Ring): number {
    return this.reader.load(input, 1) ? this.reader.take(1) : Bit.UNREAD;
  }

  /** A pixel is its eight bits, highest plane first, each through the arithmetic coder. */
  private readPixels(input: Ring): Status {
    const { line, binary, width } = this;
    const model = this.model!;
    for (;;) {
      while (model.plane >= 0) {
        const bit = binary.decode(input, model.probabilityOfZero());
        if (bit < 0) return starved(input);
        model.learnBit(bit);
      }
      line[this.column++] = model.known;
      if (this.column === width) return Status.DONE;
      model.beginPixel(line, this.column, width);
    }
  }

  /** A row is its planes, highest first. A plane is its first bit, then the lengths of its runs. */
  private readRuns(input: Ring): Status {
    const { line, width } = this;
    while (this.runPlane >= 0) {
      if (this.runBit === Bit.UNREAD) this.runBit = this.readBit(input);
      if (this.runBit === Bit.UNREAD) return starved(input);
      const { runPlane, runBit, column } = this;
      const slot = 2 * runPlane + runBit;
      const more = this.runs.readRun(this.reader, input, this.runLevels, slot, width - column - 1);
      if (more === RowRun.STARVED) return starved(input);
      if (more === RowRun.TOO_LONG) return Status.BAD_LENGTH;
      const end = column + 1 + more;
      if (runBit === 1) for (let at = column; at < end; at++) line[at] |= 1 << runPlane;
      this.column = end < width ? end : 0;
      this.runBit = end < width ? runBit ^ 1 : Bit.UNREAD;
      if (end === width) this.runPlane--;
    }
    return Status.DONE;
  }
}
