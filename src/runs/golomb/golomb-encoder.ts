import { CodecId } from "../../core/envelope/envelope";
import { envelopeEncoderBytes } from "../../core/envelope/envelope-encoder";
import { integerOption } from "../../core/options";
import type { Ring } from "../../core/ring";
import { takeByte } from "../../core/ring-bytes";
import { Status } from "../../core/status";
import { putWordEnd, remainderWidth } from "../../entropy/golomb/golomb-code";
import { Queue, QueuedEncoder } from "../../entropy/queued-encoder";
import { levelWidth, Runs } from "./golomb-format";

export interface GolombEncoderOptions {
  /** A fixed order, 1 to 8,192. Without it, the order and the likelier bit adapt. */
  order?: number;
  /** The bit that runs are made of: 0 (the default) or 1. */
  likelier?: number;
  /** Codes where a bit differs from the one before it, for long runs of both bits. */
  differential?: boolean;
  /** The exact length of the input in bits, for one that does not end on a byte. */
  bitLength?: number;
}

/**
 * Codes the runs of a bit stream, high bit first, in one pass. Tables: 71 bytes.
 * Worst case: 13 bytes, and for each input bit 1.5 bits, or 1 + ceil(log2 order) at a fixed order.
 */
export class GolombEncoder extends QueuedEncoder {
  private readonly fixedOrder: number;
  private readonly firstLikelier: number;
  private readonly isDifferential: boolean;
  /** Whether the input must have exactly `totalBits`. Otherwise it is any number of bytes. */
  private readonly hasBitLength: boolean;
  private readonly totalBits: number;
  private bitsLeft!: number;
  private likelierBit!: number;
  private lastInputBit!: number;
  /** The likelier bits that no token stands for yet: fewer than `runOrder`. */
  private runLength!: number;
  private runOrder!: number;
  private runWidth!: number;
  /** Whether a `1` token has been put since the last tail. */
  private inLongRun!: boolean;
  private level!: number;
  /** In the differential form, runs of 0 and runs of 1 take turns, and each has its own level. */
  private otherLevel!: number;

  constructor(options?: GolombEncoderOptions) {
    const { order, likelier, differential, bitLength } = options || {};
    const fixedOrder =
      order === undefined ? Runs.ADAPTIVE : integerOption("order", order, 1, Runs.MAX_ORDER);
    super(differential ? CodecId.DIFF_GOLOMB : CodecId.GOLOMB, [fixedOrder & 255, fixedOrder >> 8]);
    this.fixedOrder = fixedOrder;
    this.firstLikelier = integerOption("likelier", likelier, 0, 1, 0);
    this.isDifferential = !!differential;
    this.hasBitLength = bitLength !== undefined;
    this.totalBits = this.hasBitLength ? integerOption("bitLength", bitLength, 0, 1 << 30) : 0;
    this.reset();
  }

  static tableBytes(options?: GolombEncoderOptions): number;
  static tableBytes(): number {
    return envelopeEncoderBytes(Runs.PARAMETER_COUNT) + Queue.BYTES;
  }

  /** @internal */
  protected restartTokens(): void {
    this.bitsLeft = this.totalBits;
    this.likelierBit = this.firstLikelier;
    this.lastInputBit = this.runLength = this.level = this.otherLevel = 0;
    this.inLongRun = false;
    this.runOrder = this.fixedOrder || 1;
    this.runWidth = remainderWidth(this.runOrder);
    this.writer.put(this.likelierBit, 1);
  }

  /** @internal */
  protected putTokens(input: Ring): Status {
    const queue = this.writer.queue;
    while (input.used > 0) {
      if (queue.used > Queue.HALF) return Status.NEED_OUTPUT;
      let byte = takeByte(input);
      let count = 8;
      if (this.hasBitLength) {
        if (this.bitsLeft === 0) return Status.BAD_LENGTH;
        if (this.bitsLeft < 8) count = this.bitsLeft;
        this.bitsLeft -= count;
      }
      if (this.isDifferential) {
        const before = (this.lastInputBit << 7) | (byte >> 1);
        this.lastInputBit = byte & 1;
        byte ^= before;
      }
      if (byte === 255 * this.likelierBit && this.runLength + count < this.runOrder) {
        this.runLength += count;
        continue;
      }
      for (let shift = 7; count > 0; count--, shift--) {
        if (((byte >> shift) & 1) !== this.likelierBit) this.putTail();
        else if (++this.runLength === this.runOrder) this.putFullOrder();
      }
    }
    return Status.NEED_INPUT;
  }

  /** @internal A last run without a tail is coded with one, and a flag takes it away again. */
  protected putEnding(): Status {
    if (this.bitsLeft > 0) return Status.TRUNCATED;
    const lacksTail = this.inLongRun || this.runLength > 0;
    if (lacksTail) this.putTail();
    // The flag, then a 1 that shows where the padding starts.
    this.writer.put(lacksTail ? 0b01 : 0b11, 2);
    this.writer.pad();
    return Status.DONE;
  }

  private putFullOrder(): void {
    this.writer.put(1, 1);
    this.runLength = 0;
    this.inLongRun = true;
    if (this.fixedOrder === Runs.ADAPTIVE && this.level < Runs.TOP_LEVEL)
      this.setLevel(this.level + 1);
  }

  private putTail(): void {
    putWordEnd(this.writer, 0, this.runLength, this.runOrder, this.runWidth);
    this.runLength = 0;
    this.inLongRun = false;
    if (this.fixedOrder !== Runs.ADAPTIVE) return;
    let level = this.level;
    if (level > 0) level--;
    else if (!this.isDifferential) this.likelierBit ^= 1;
    if (this.isDifferential) {
      this.setLevel(this.otherLevel);
      this.otherLevel = level;
    } else this.setLevel(level);
  }

  private setLevel(level: number): void {
    this.level = level;
    this.runWidth = levelWidth(level);
    this.runOrder = 1 << this.runWidth;
  }
}
