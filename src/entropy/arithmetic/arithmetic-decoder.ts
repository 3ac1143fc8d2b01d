// Decodes bytes bit by bit with the binary arithmetic coder, under the model that the stream
// describes. Memory is the model's cells.

import { starved } from "../../core/codec";
import { CodecId } from "../../core/envelope/envelope";
import { EnvelopeDecoder, envelopeDecoderBytes } from "../../core/envelope/envelope-decoder";
import type { Ring } from "../../core/ring";
import { putByte, takeByte } from "../../core/ring-bytes";
import { Status } from "../../core/status";
import { BinaryDecoder } from "./binary-decoder";
import { cellCount, ContextModel, type ContextOptions, Model, modelCells } from "./context-model";
import { dividesByte } from "../symbol-width";

/** The options only size the tables: it reads any stream whose model fits in them. */
export class ArithmeticDecoder extends EnvelopeDecoder {
  private readonly model: ContextModel;
  private readonly coder: BinaryDecoder;
  private symbolWidth: number;
  private contextWidth: number;
  /** The size of the fixed probabilities in the stream, and how much of that was read. */
  private chanceBytes: number;
  private chanceBytesRead: number;
  /** The bits of the byte at hand after a marking 1, or 0 between bytes. */
  private partial: number;

  static tableBytes(options?: ContextOptions): number {
    return envelopeDecoderBytes(Model.PARAMETERS) + 4 * modelCells(options || {});
  }

  constructor(options?: ContextOptions) {
    super(CodecId.ARITHMETIC, Model.PARAMETERS);
    this.model = new ContextModel(modelCells(options || {}));
    this.coder = new BinaryDecoder();
    this.symbolWidth =
      this.contextWidth =
      this.chanceBytes =
      this.chanceBytesRead =
      this.partial =
        0;
    this.reset();
  }

  /** @internal */
  protected beginPayload(parameters: Uint8Array): Status {
    const symbolWidth = parameters[0];
    const contextWidth = parameters[1];
    const fixed = parameters[2];
    if (!dividesByte(symbolWidth) || fixed > 1) return Status.BAD_HEADER;
    if (symbolWidth + contextWidth > Model.MAX_BITS) return Status.BAD_HEADER;
    const cells = cellCount(symbolWidth, contextWidth);
    if (cells > this.model.cells.length) return Status.TABLES_TOO_SMALL;
    this.symbolWidth = symbolWidth;
    this.contextWidth = contextWidth;
    this.chanceBytes = fixed ? 2 * cells : 0;
    this.chanceBytesRead = this.partial = 0;
    this.coder.reset();
    if (!fixed) this.model.begin(symbolWidth, contextWidth, true);
    return Status.DONE;
  }

  /** @internal */
  protected decodePayload(input: Ring, output: Ring): Status {
    const { model, coder } = this;
    if (!this.takeChances(input)) return starved(input);
    let partial = this.partial;
    let bit = 0;
    while (bit >= 0) {
      if (partial >= 256) {
        if (output.used === output.size) break;
        putByte(output, partial);
        partial = 0;
      }
      if (partial === 0) {
        bit = coder.decode(input, Model.ANOTHER_BYTE);
        if (bit === 1) return Status.DONE;
        if (bit === 0) partial = 1;
      } else if ((bit = coder.decode(input, model.zeroChance)) >= 0) {
        model.update(bit);
        partial = (partial << 1) | bit;
      }
    }
    this.partial = partial;
    return bit < 0 ? starved(input) : Status.NEED_OUTPUT;
  }

  /** Returns true once the model has all its fixed probabilities. */
  private takeChances(input: Ring): boolean {
    const model = this.model;
    while (this.chanceBytesRead < this.chanceBytes) {
      if (input.used === 0) return false;
      const cell = this.chanceBytesRead >> 1;
      const high = this.chanceBytesRead & 1 ? model.chanceAt(cell) << 8 : 0;
      model.setChance(cell, high | takeByte(input));
      if (++this.chanceBytesRead === this.chanceBytes) {
        model.begin(this.symbolWidth, this.contextWidth, false);
      }
    }
    return true;
  }
}
