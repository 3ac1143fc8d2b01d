// Decodes bytes bit by bit with the binary arithmetic coder, under the model that the stream
// describes. Memory is the model's cells.

import { Read, starved } from "../../core/codec";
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
  private probabilityBytes: number;
  private probabilityBytesRead: number;
  /** The bits of the byte at hand after a marking 1, or 0 between bytes. */
  private partial: number;

  static tableBytes(options?: ContextOptions): number {
    return envelopeDecoderBytes(Model.PARAMETERS) + 4 * modelCells(options || {});
  }

  constructor(options?: ContextOptions) {
    super(CodecId.ARITHMETIC, Model.PARAMETERS);
    this.model = new ContextModel(modelCells(options || {}));
    this.coder = new BinaryDecoder();
    this.symbolWidth = this.contextWidth = this.partial = 0;
    this.probabilityBytes = this.probabilityBytesRead = 0;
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
    this.probabilityBytes = fixed ? 2 * cells : 0;
    this.probabilityBytesRead = this.partial = 0;
    this.coder.reset();
    if (!fixed) this.model.begin(symbolWidth, contextWidth, true);
    return Status.DONE;
  }

  /**
   * @internal A fixed model's probabilities come first, two bytes each. Then the coder gives for
   * each byte a 0 and its eight bits, and a 1 at the end.
   */
  protected decodePayload(input: Ring, output: Ring): Status {
    const { model, coder } = this;
    if (!this.takeProbabilities(input)) return starved(input);
    let partial = this.partial;
    let bit = 0;
    while (bit !== Read.STARVED) {
      if (partial >= 256) {
        if (output.used === output.size) break;
        putByte(output, partial);
        partial = 0;
      }
      if (partial === 0) {
        bit = coder.decode(input, Model.ANOTHER_BYTE);
        if (bit === 1) return Status.DONE;
        if (bit === 0) partial = 1;
      } else if ((bit = coder.decode(input, model.zeroProbability)) !== Read.STARVED) {
        model.update(bit);
        partial = (partial << 1) | bit;
      }
    }
    this.partial = partial;
    return bit === Read.STARVED ? starved(input) : Status.NEED_OUTPUT;
  }

  /** Returns true once the model has all its fixed probabilities. */
  private takeProbabilities(input: Ring): boolean {
    const model = this.model;
    while (this.probabilityBytesRead < this.probabilityBytes) {
      if (input.used === 0) return false;
      const cell = this.probabilityBytesRead >> 1;
      const high = this.probabilityBytesRead & 1 ? model.probabilityAt(cell) << 8 : 0;
      model.setProbability(cell, high | takeByte(input));
      if (++this.probabilityBytesRead === this.probabilityBytes) {
        model.begin(this.symbolWidth, this.contextWidth, false);
      }
    }
    return true;
  }
}
