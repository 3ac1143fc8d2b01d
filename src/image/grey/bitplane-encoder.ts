import { CodecId } from "../../core/envelope/envelope";
import { envelopeEncoderBytes } from "../../core/envelope/envelope-encoder";
import { choiceOption } from "../../core/options";
import type { Ring } from "../../core/ring";
import { takeByte } from "../../core/ring-bytes";
import { Status } from "../../core/status";
import { BinaryEncoder } from "../../entropy/arithmetic/binary-encoder";
import { Queue, QueuedEncoder } from "../../entropy/queued-encoder";
import { putRowRun } from "../../runs/golomb/row-runs";
import { PlaneModel, Planes } from "./bit-planes";
import { toGrayCode } from "../../signal/gray-code";
import {
  Bitplane,
  bitplaneBytes,
  type BitplaneDecoderOptions,
  BitplaneParameter,
  clearBytes,
  codesRuns,
} from "./bitplane-format";
import {
  type GreyEncoderOptions,
  heightOption,
  maxvalOption,
  pageParameters,
  rowAfter,
  RowFlag,
  widthOption,
} from "./grey-pages";

export interface BitplaneEncoderOptions extends BitplaneDecoderOptions, GreyEncoderOptions {
  /** The code whose bits make the planes. Default "gray". */
  planes?: "gray" | "binary";
}

const enum Phase {
  TAKE_PIXELS,
  /** The line is full, and its planes go out. */
  PUT_RUNS,
}

/**
 * Lossless grey scale as eight bit planes: arithmetically, a pixel at a time, or by runs, a row at
 * a time. Tables: a byte a column, 94 bytes, and 4 KB for the arithmetic model. Input that ends
 * inside a row or a page is TRUNCATED.
 * Worst case: 23 bytes, 9 bits a row, and for each pixel 12 bits by runs or 13 bytes
 * arithmetically, where noise grows by less than 5%.
 */
export class BitplaneEncoder extends QueuedEncoder {
  private readonly isGray: boolean;
  private readonly pageHeight: number;
  private readonly white: number;
  private readonly line: Uint8Array;
  private readonly runLevels: Uint8Array;
  /** Absent where planes are coded by runs. */
  private readonly model: PlaneModel | undefined;
  private readonly binary: BinaryEncoder;
  private column!: number;
  private row!: number;
  private phase!: Phase;
  /** The plane whose runs are being put. */
  private runPlane!: number;

  constructor(options: BitplaneEncoderOptions) {
    const page = pageParameters(options);
    const planes = choiceOption("planes", options.planes, ["gray", "binary"]);
    super(CodecId.BITPLANE, page.concat([planes, codesRuns(options) ? 1 : 0]));
    this.isGray = planes === 0;
    this.pageHeight = heightOption(options);
    this.white = maxvalOption(options);
    this.line = new Uint8Array(widthOption(options));
    this.runLevels = new Uint8Array(Bitplane.RUN_LEVELS);
    if (!codesRuns(options)) this.model = new PlaneModel();
    this.binary = new BinaryEncoder();
    this.reset();
  }

  static tableBytes(options: BitplaneEncoderOptions): number {
    return envelopeEncoderBytes(BitplaneParameter.COUNT) + Queue.BYTES + bitplaneBytes(options);
  }

  /** @internal */
  protected restartTokens(): void {
    clearBytes(this.line, this.line.length);
    clearBytes(this.runLevels, Bitplane.RUN_LEVELS);
    if (this.model) this.model.begin(this.isGray);
    this.binary.reset();
    this.column = this.row = 0;
    this.runPlane = Planes.HIGHEST;
    this.phase = Phase.TAKE_PIXELS;
  }

  /** @internal */
  protected putTokens(input: Ring): Status {
    while (this.writer.queue.used <= Queue.HALF) {
      if (this.phase === Phase.PUT_RUNS) this.putRun();
      else if (input.used === 0) return Status.NEED_INPUT;
      else if (input.data[input.head] > this.white) return Status.BAD_VALUE;
      else this.addPixel(takeByte(input));
    }
    return Status.NEED_OUTPUT;
  }

  /** @internal */
  protected putEnding(): Status {
    if (this.column > 0 || this.row > 0) return Status.TRUNCATED;
    this.putRowFlag(RowFlag.END);
    if (this.model) this.binary.flush(this.writer.queue);
    else this.writer.pad();
    return Status.DONE;
  }

  private putRowFlag(flag: RowFlag): void {
    if (this.model) this.binary.encode(this.writer.queue, flag, Bitplane.END_PROBABILITY);
    else this.writer.put(flag, 1);
  }

  private addPixel(pixel: number): void {
    const { model, line, column, binary } = this;
    const word = this.isGray ? toGrayCode(pixel) : pixel;
    if (column === 0) this.putRowFlag(RowFlag.ROW);
    if (model) {
      const queue = this.writer.queue;
      model.beginPixel(line, column, line.length);
      for (let plane = Planes.HIGHEST; plane >= 0; plane--) {
        const bit = (word >> plane) & 1;
        binary.encode(queue, bit, model.probabilityOfZero());
        model.learnBit(bit);
      }
    }
    line[column] = model ? pixel : word;
    if (++this.column === line.length) {
      this.column = 0;
      this.row = rowAfter(this.row, this.pageHeight);
      if (!model) this.phase = Phase.PUT_RUNS;
    }
  }

  /** A run's first bit is known, being the opposite of the run before, so it is not counted. */
  private putRun(): void {
    const { line, runPlane } = this;
    const bit = (line[this.column] >> runPlane) & 1;
    if (this.column === 0) this.writer.put(bit, 1);
    const start = this.column + 1;
    let end = start;
    while (end < line.length && ((line[end] >> runPlane) & 1) === bit) end++;
    putRowRun(this.writer, this.runLevels, 2 * runPlane + bit, end - start, line.length - start);
    this.column = end < line.length ? end : 0;
    if (this.column > 0 || this.runPlane-- > 0) return;
    this.runPlane = Planes.HIGHEST;
    this.phase = Phase.TAKE_PIXELS;
  }
}
