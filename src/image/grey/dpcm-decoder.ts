import { starved } from "../../core/codec";
import { CodecId } from "../../core/envelope/envelope";
import { envelopeDecoderBytes } from "../../core/envelope/envelope-decoder";
import type { Ring } from "../../core/ring";
import { putByte } from "../../core/ring-bytes";
import { Status } from "../../core/status";
import { GolombReader, GolombTable } from "../../entropy/golomb/golomb-reader";
import { RowRun, RowRunReader } from "../../runs/golomb/row-runs";
import { coefficientsFit } from "../../signal/coefficients";
import { ResidualReader, residualReaderBytes } from "./dpcm-huffman";
import {
  Coder,
  type DpcmDecoderOptions,
  DpcmParameter,
  PixelModel,
  pixelModelBytes,
  Predictor,
  usesHuffman,
} from "./dpcm-model";
import { GreyDecoder } from "./grey-decoder";
import { RowFlag } from "./grey-pages";

/** What comes next. */
const enum Next {
  ROW_FLAG,
  PIXEL,
  RUN_LENGTH,
  RUN_PIXELS,
  PIXEL_AFTER_RUN,
}

/** Reads what `DpcmEncoder` writes. Tables: about 1.8 KB and two bytes a column. */
export class DpcmDecoder extends GreyDecoder {
  private readonly model: PixelModel;
  private readonly reader: GolombReader;
  private readonly runs: RowRunReader;
  private readonly runLevel: Uint8Array;
  private readonly huffman: ResidualReader | undefined;
  private readsHuffman = false;
  private next = Next.ROW_FLAG;
  private runLeft = 0;
  private runFillsRow = false;

  constructor(options: DpcmDecoderOptions) {
    super(CodecId.DPCM, DpcmParameter.COUNT, options);
    this.model = new PixelModel(options);
    this.reader = new GolombReader();
    this.runs = new RowRunReader();
    this.runLevel = new Uint8Array(1);
    if (usesHuffman(options)) this.huffman = new ResidualReader();
    this.reset();
  }

  static tableBytes(options: DpcmDecoderOptions): number {
    const own = envelopeDecoderBytes(DpcmParameter.COUNT) + GolombTable.BYTES + 1;
    return own + pixelModelBytes(options) + (usesHuffman(options) ? residualReaderBytes() : 0);
  }

  /** @internal */
  protected beginPages(parameters: Uint8Array): Status {
    const { model, huffman } = this;
    const predictor = parameters[DpcmParameter.PREDICTOR];
    const coder = parameters[DpcmParameter.CODER];
    const needsFrame = predictor >= Predictor.FRAME;
    if (
      predictor > Predictor.BLEND ||
      coder > Coder.HUFFMAN ||
      (needsFrame && this.height === 0) ||
      !coefficientsFit(parameters, DpcmParameter.COEFFICIENTS)
    ) {
      return Status.BAD_HEADER;
    }
    this.readsHuffman = coder === Coder.HUFFMAN;
    const holdsFrame = model.frame && this.height <= model.frame.length / this.width;
    if ((needsFrame && !holdsFrame) || (this.readsHuffman && !huffman)) {
      return Status.TABLES_TOO_SMALL;
    }
    model.begin(parameters);
    if (huffman) huffman.reset();
    this.reader.reset();
    this.runLevel[0] = 0;
    this.runs.partLength = 0;
    this.next = Next.ROW_FLAG;
    return Status.DONE;
  }

  /**
   * @internal Each row is a 1 and its pixels, and a 0 follows the last. Where the neighbours are
   * flat, the length of a run comes next. Any other pixel, and the one that ends a run, is its
   * distance from the prediction, in a Rice or Huffman code that the model chooses.
   */
  protected decodePayload(input: Ring, output: Ring): Status {
    const { model, reader } = this;
    for (;;) {
      const next = this.next;
      if (next === Next.ROW_FLAG) {
        if (!reader.load(input, 1)) return starved(input);
        if (reader.take(1) === RowFlag.END) {
          return model.row === 0 && reader.bitCount < 8 ? Status.DONE : Status.BAD_LENGTH;
        }
        this.next = Next.PIXEL;
      } else if (next === Next.RUN_LENGTH) {
        const room = model.rowWidth - model.column;
        this.runLeft = this.runs.readRun(reader, input, this.runLevel, 0, room);
        if (this.runLeft === RowRun.STARVED) return starved(input);
        if (this.runLeft === RowRun.TOO_LONG) return Status.BAD_LENGTH;
        this.runFillsRow = this.runLeft === room;
        this.next = Next.RUN_PIXELS;
      } else if (next === Next.RUN_PIXELS) {
        if (!this.writeRun(output)) return Status.NEED_OUTPUT;
        this.next = this.runFillsRow ? Next.ROW_FLAG : Next.PIXEL_AFTER_RUN;
      } else if (next === Next.PIXEL && model.isFlat()) this.next = Next.RUN_LENGTH;
      else {
        if (output.used === output.size) return Status.NEED_OUTPUT;
        const width = model.predict(next === Next.PIXEL_AFTER_RUN);
        const value = this.readsHuffman
          ? this.huffman!.readResidual(reader, input, width)
          : reader.readGolomb(input, 1 << width, width, 8);
        if (value < 0) return starved(input);
        if (value > 255) return Status.BAD_CODE;
        const pixel = model.unfold(value);
        putByte(output, pixel);
        model.learn(pixel, value);
        this.next = model.column === 0 ? Next.ROW_FLAG : Next.PIXEL;
      }
    }
  }

  private writeRun(output: Ring): boolean {
    const model = this.model;
    for (; this.runLeft > 0; this.runLeft--) {
      if (output.used === output.size) return false;
      const pixel = model.runPixel();
      putByte(output, pixel);
      model.advance(pixel, 0);
    }
    return true;
  }
}
