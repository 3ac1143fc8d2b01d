// Gathers a block, lets the planner choose its code, then writes the code's changes and the words.
// Memory is the block and 16 bytes for each possible symbol.

import type { CodecId } from "../../core/envelope/envelope";
import { EnvelopeEncoder, envelopeEncoderBytes } from "../../core/envelope/envelope-encoder";
import { integerOption } from "../../core/options";
import { Ring } from "../../core/ring";
import { takeByte } from "../../core/ring-bytes";
import { Status } from "../../core/status";
import { gather } from "../block-buffer";
import { Block, BlockKind, symbolBitsOption, WordHeader } from "./block-format";
import { BlockPlanner, blockPlannerBytes } from "./block-planner";
import type { LengthRule } from "../prefix/prefix-lengths";
import { putStopBit } from "../stop-bit";
import { Words, WordWriter } from "../prefix/word-writer";

export interface BlockEncoderOptions {
  /** The width of a symbol, 1 to 12 bits. Default 8. */
  symbolBits?: number;
  /** How many bytes share a code, 16 to 65,535. Default 16,384. */
  blockSize?: number;
}

/** GATHER -> STORED, or [CHANGES ->] WORDS -> GATHER ..., and END once there is nothing to gather. */
const enum Phase {
  GATHER,
  CHANGES,
  WORDS,
  STORED,
  END,
}

/** A whole number of symbols, so that they keep their places from one block to the next. */
function blockBytes(options: BlockEncoderOptions): number {
  const size = integerOption("blockSize", options.blockSize, 16, 0xffff, 16384);
  return size - (size % symbolBitsOption(options));
}

export function blockEncoderBytes(options: BlockEncoderOptions): number {
  const fixed = envelopeEncoderBytes(WordHeader.PARAMETERS) + Words.QUEUE_BYTES;
  return fixed + blockBytes(options) + blockPlannerBytes(symbolBitsOption(options));
}

/** What `HuffmanEncoder` and `ShannonFanoEncoder` share: all but the rule for word lengths. */
export abstract class BlockEncoder extends EnvelopeEncoder {
  private readonly block: Ring;
  private readonly planner: BlockPlanner;
  private readonly writer: WordWriter;
  private phase!: Phase;
  private lastSize!: number;
  private nextSymbol!: number;

  /** @internal */
  protected constructor(codec: CodecId, rule: LengthRule, options: BlockEncoderOptions) {
    super(codec, [symbolBitsOption(options), 0, 0, 0]);
    this.block = new Ring(blockBytes(options));
    this.planner = new BlockPlanner(symbolBitsOption(options), rule);
    this.writer = new WordWriter(this.planner.code);
    this.reset();
  }

  /** @internal */
  protected restartPayload(): void {
    this.planner.reset();
    this.writer.restart();
    this.lastSize = this.nextSymbol = 0;
    this.awaitBlock();
  }

  /** @internal */
  protected encodePayload(input: Ring, output: Ring): Status {
    const { block, writer } = this;
    while (writer.drain(output)) {
      if (this.phase === Phase.STORED) {
        writer.put(takeByte(block), 8);
        if (block.used === 0) this.awaitBlock();
      } else if (this.phase === Phase.WORDS) {
        if (writer.putWords(block, output) === Status.DONE) this.awaitBlock();
      } else if (this.phase === Phase.CHANGES) this.putChange();
      else if (this.phase === Phase.END) return Status.DONE;
      else if (!gather(input, block)) return Status.NEED_INPUT;
      else if (block.used > 0) this.beginBlock();
      else {
        putStopBit(writer);
        this.phase = Phase.END;
      }
    }
    return Status.NEED_OUTPUT;
  }

  private awaitBlock(): void {
    this.block.reset();
    this.phase = Phase.GATHER;
  }

  private beginBlock(): void {
    const { block, writer } = this;
    const kind = this.planner.choose(block);
    const resized = block.used !== this.lastSize;
    writer.put(kind, Block.KIND_BITS);
    writer.put(resized ? 1 : 0, 1);
    if (resized) writer.put(block.used, Block.SIZE_BITS);
    if (kind === BlockKind.NEW_CODE) writer.put(this.planner.plannedUsualLength, Block.LENGTH_BITS);
    this.lastSize = block.used;
    this.nextSymbol = 0;
    if (kind === BlockKind.NEW_CODE) this.phase = Phase.CHANGES;
    else this.phase = kind === BlockKind.STORED ? Phase.STORED : Phase.WORDS;
  }

  private putChange(): void {
    const planner = this.planner;
    this.nextSymbol = planner.describe(this.nextSymbol);
    this.writer.put(planner.changeValue, planner.changeBits);
    if (this.nextSymbol === planner.code.lengths.length) {
      planner.adopt();
      this.phase = Phase.WORDS;
    }
  }
}
