import { CodecId } from "../../core/envelope/envelope";
import { envelopeEncoderBytes } from "../../core/envelope/envelope-encoder";
import type { Ring } from "../../core/ring";
import { takeByte } from "../../core/ring-bytes";
import { Status } from "../../core/status";
import { putGolomb } from "../../entropy/golomb/golomb-code";
import { Queue, QueuedEncoder } from "../../entropy/queued-encoder";
import { putRowRun } from "../../runs/golomb/row-runs";
import { coefficientBytes } from "../../signal/coefficients";
import { ResidualWriter, residualWriterBytes } from "./dpcm-huffman";
import {
  Coder,
  type DpcmDecoderOptions,
  DpcmParameter,
  PixelModel,
  pixelModelBytes,
  Predictor,
  predictorOption,
  usesHuffman,
} from "./dpcm-model";
import { type GreyEncoderOptions, pageParameters, PageSize, RowFlag } from "./grey-pages";

export interface DpcmEncoderOptions extends DpcmDecoderOptions, GreyEncoderOptions {
  /** For "linear": the weights of the left, upper left and upper pixel. Default `[1, -1, 1]`. */
  coefficients?: ArrayLike<number>;
}

function dpcmSettings(options: DpcmEncoderOptions): number[] {
  const page = pageParameters(options);
  const predictor = predictorOption(options);
  const isLinear = predictor === Predictor.LINEAR;
  if (options.coefficients && !isLinear) throw new Error("coefficients need the linear predictor");
  const weights = coefficientBytes(options.coefficients || (isLinear ? [1, -1, 1] : []));
  return page.concat([predictor, usesHuffman(options) ? Coder.HUFFMAN : Coder.RICE], weights);
}

/**
 * Lossless grey scale in one pass: each pixel is predicted and its residual coded, and flat areas
 * become runs. Tables: about 1.6 KB and two bytes a column. Input that ends inside a row or a page
 * is TRUNCATED. Worst case: 25 bytes, one bit a row and 26 bits a pixel.
 */
export class DpcmEncoder extends QueuedEncoder {
  private readonly settings: number[];
  private readonly model: PixelModel;
  private readonly huffman: ResidualWriter | undefined;
  private readonly runLevel: Uint8Array;
  private isInRun!: boolean;
  /** The length so far of the run at hand, and the pixels from its start to the end of the row. */
  private runLength!: number;
  private runRoom!: number;

  constructor(options: DpcmEncoderOptions) {
    const settings = dpcmSettings(options);
    super(CodecId.DPCM, settings);
    this.settings = settings;
    this.model = new PixelModel(options);
    if (usesHuffman(options)) this.huffman = new ResidualWriter();
    this.runLevel = new Uint8Array(1);
    this.reset();
  }

  static tableBytes(options: DpcmEncoderOptions): number {
    const own = envelopeEncoderBytes(DpcmParameter.COUNT) + Queue.BYTES + 1;
    return own + pixelModelBytes(options) + (usesHuffman(options) ? residualWriterBytes() : 0);
  }

  /** @internal */
  protected restartTokens(): void {
    this.model.begin(this.settings);
    if (this.huffman) this.huffman.reset();
    this.runLevel[0] = 0;
    this.isInRun = false;
    this.runLength = this.runRoom = 0;
  }

  /** @internal */
  protected putTokens(input: Ring): Status {
    const { model, writer, huffman } = this;
    const maxval = this.settings[PageSize.MAXVAL];
    while (input.used > 0) {
      if (writer.queue.used > Queue.HALF) return Status.NEED_OUTPUT;
      const pixel = takeByte(input);
      if (pixel > maxval) return Status.BAD_VALUE;
      if (model.column === 0) writer.put(RowFlag.ROW, 1);
      if (!this.isInRun && model.isFlat()) this.startRun();
      const inRun = this.isInRun;
      if (inRun && pixel === model.runPixel()) {
        model.advance(pixel, 0);
        if (++this.runLength === this.runRoom) this.putRun();
      } else {
        if (inRun) this.putRun();
        const width = model.predict(inRun);
        const value = model.fold(pixel);
        if (huffman) huffman.putResidual(writer, value, width);
        else putGolomb(writer, value, 1 << width, width, 8);
        model.learn(pixel, value);
      }
    }
    return Status.NEED_INPUT;
  }

  /** @internal */
  protected putEnding(): Status {
    if (this.model.column > 0 || this.model.row > 0) return Status.TRUNCATED;
    this.writer.put(RowFlag.END, 1);
    this.writer.pad();
    return Status.DONE;
  }

  private startRun(): void {
    this.isInRun = true;
    this.runLength = 0;
    this.runRoom = this.model.rowWidth - this.model.column;
  }

  private putRun(): void {
    putRowRun(this.writer, this.runLevel, 0, this.runLength, this.runRoom);
    this.isInRun = false;
  }
}
