// Codes bytes bit by bit with the binary arithmetic coder, under a context model. It holds no
// block; memory is the model's cells.

import { CodecId } from "../../core/envelope/envelope";
import { EnvelopeEncoder, envelopeEncoderBytes } from "../../core/envelope/envelope-encoder";
import { integerOption } from "../../core/options";
import { Ring } from "../../core/ring";
import { moveBytes, putByte, takeByte } from "../../core/ring-bytes";
import { Status } from "../../core/status";
import { BinaryEncoder } from "./binary-encoder";
import { Interval } from "./binary-interval";
import {
  ContextModel,
  type ContextOptions,
  contextWidthOption,
  Model,
  modelCells,
} from "./context-model";
import { symbolWidthOption } from "../symbol-width";

export interface ArithmeticEncoderOptions extends ContextOptions {
  /**
   * Fixed probabilities of a 0, in 65,536ths: `2 ** symbolBits - 1` for each context. They travel in
   * the stream. Without them, the model learns as it goes.
   */
  zeroChances?: ArrayLike<number>;
}

const enum Queue {
  /** A byte's bits, and the one that announces it. */
  BYTES = 9 * Interval.MOST_BYTES,
}

/**
 * A model that learns writes at most `3 * n + 16` bytes for `n`. A fixed one writes its
 * probabilities, and at most `18 * n + 16` bytes if they are as wrong as can be.
 */
export class ArithmeticEncoder extends EnvelopeEncoder {
  private readonly symbolWidth: number;
  private readonly contextWidth: number;
  private readonly fixedCells: number;
  private readonly model: ContextModel;
  private readonly coder: BinaryEncoder;
  private readonly queue: Ring;
  private cellsSent!: number;
  private stopped!: boolean;

  static tableBytes(options?: ArithmeticEncoderOptions): number {
    return envelopeEncoderBytes(Model.PARAMETERS) + Queue.BYTES + 4 * modelCells(options || {});
  }

  constructor(options?: ArithmeticEncoderOptions) {
    options = options || {};
    const probabilities = options.zeroChances;
    const cells = modelCells(options);
    super(CodecId.ARITHMETIC, [
      symbolWidthOption(options),
      contextWidthOption(options),
      probabilities ? 1 : 0,
    ]);
    this.symbolWidth = symbolWidthOption(options);
    this.contextWidth = contextWidthOption(options);
    this.fixedCells = probabilities ? cells : 0;
    this.model = new ContextModel(cells);
    this.coder = new BinaryEncoder();
    this.queue = new Ring(Queue.BYTES);
    if (probabilities && probabilities.length !== cells) {
      throw new Error("zeroChances must have " + cells + " elements");
    }
    for (let cell = 0; probabilities && cell < cells; cell++) {
      this.model.setProbability(
        cell,
        integerOption("each of zeroChances", probabilities[cell], 1, 0xffff),
      );
    }
    this.reset();
  }

  /** @internal */
  protected restartPayload(): void {
    this.model.begin(this.symbolWidth, this.contextWidth, this.fixedCells === 0);
    this.coder.reset();
    this.queue.reset();
    this.cellsSent = 0;
    this.stopped = false;
  }

  /** @internal */
  protected encodePayload(input: Ring, output: Ring): Status {
    const { model, coder, queue } = this;
    while (moveBytes(queue, output)) {
      if (this.cellsSent < this.fixedCells) {
        const probability = model.probabilityAt(this.cellsSent++);
        putByte(queue, probability >> 8);
        putByte(queue, probability);
      } else if (input.used > 0) {
        const byte = takeByte(input);
        coder.encode(queue, 0, Model.ANOTHER_BYTE);
        for (let shift = 7; shift >= 0; shift--) {
          const bit = (byte >> shift) & 1;
          coder.encode(queue, bit, model.zeroProbability);
          model.update(bit);
        }
      } else if (!input.closed) return Status.NEED_INPUT;
      else if (this.stopped) return Status.DONE;
      else {
        coder.encode(queue, 1, Model.ANOTHER_BYTE);
        coder.flush(queue);
        this.stopped = true;
      }
    }
    return Status.NEED_OUTPUT;
  }
}
