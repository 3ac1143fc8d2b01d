// Gathers a block, builds the Tunstall tree of its symbols, and writes a code of fixed width for
// each word. Memory is the block, 8 bytes for each code and 1.5 KB.

import { BitReader } from "../../core/bit-reader";
import { BitWriter } from "../../core/bit-writer";
import { CodecId } from "../../core/envelope/envelope";
import { EnvelopeEncoder, envelopeEncoderBytes } from "../../core/envelope/envelope-encoder";
import { integerOption } from "../../core/options";
import { Ring } from "../../core/ring";
import { Status } from "../../core/status";
import { gather } from "../block-buffer";
import { putStopBit } from "../stop-bit";
import { symbolWidthOption } from "../symbol-width";
import {
  Tunstall,
  type TunstallOptions,
  TunstallTree,
  tunstallTreeBytes,
  wordBitsOption,
} from "./tunstall-tree";

export interface TunstallEncoderOptions extends TunstallOptions {
  /** The width of a symbol: 1, 2, 4 or 8 bits. Default 8. */
  symbolBits?: number;
  /** How many bytes share a tree: from 16, and at most 65,528 symbols. Default 4,096. */
  blockSize?: number;
}

/** GATHER -> LEVELS -> WORDS -> GATHER ..., and END once there is nothing to gather. */
const enum Phase {
  GATHER,
  LEVELS,
  WORDS,
  END,
}

const enum Limit {
  /** Two codes of 12 bits. */
  QUEUE_BYTES = 3,
  /** A block's symbols, and so its codes, must be counted in 16 bits: 8 x 8,191 is the most. */
  BYTES_PER_SYMBOL_BIT = 8191,
  TOP_LEVEL = (1 << Tunstall.LEVEL_BITS) - 1,
}

function blockBytes(options: TunstallEncoderOptions): number {
  return integerOption(
    "blockSize",
    options.blockSize,
    16,
    Limit.BYTES_PER_SYMBOL_BIT * symbolWidthOption(options),
    4096,
  );
}

/**
 * The output is at most 12 bytes, plus `wordBits` for each symbol, plus for each block 4 bytes and
 * one for each possible symbol. A block with as many distinct symbols as there are codes is a
 * BAD_VALUE.
 */
export class TunstallEncoder extends EnvelopeEncoder {
  private readonly symbolWidth: number;
  private readonly codeWidth: number;
  private readonly block: Ring;
  private readonly tree: TunstallTree;
  /** By symbol: its count in the block, and then its rank. */
  private readonly ranks: Uint16Array;
  private readonly reader: BitReader;
  private readonly writer: BitWriter;
  private phase!: Phase;
  private nextSymbol!: number;

  static tableBytes(options?: TunstallEncoderOptions): number {
    const fixed = envelopeEncoderBytes(Tunstall.PARAMETERS) + Limit.QUEUE_BYTES;
    options = options || {};
    const tree = tunstallTreeBytes(wordBitsOption(options));
    return fixed + tree + blockBytes(options) + (2 << symbolWidthOption(options));
  }

  constructor(options?: TunstallEncoderOptions) {
    options = options || {};
    super(CodecId.TUNSTALL, [symbolWidthOption(options), wordBitsOption(options)]);
    this.symbolWidth = symbolWidthOption(options);
    this.codeWidth = wordBitsOption(options);
    this.block = new Ring(blockBytes(options));
    this.tree = new TunstallTree(this.codeWidth);
    this.ranks = new Uint16Array(1 << this.symbolWidth);
    this.reader = new BitReader();
    this.writer = new BitWriter(Limit.QUEUE_BYTES);
    this.reset();
  }

  /** @internal */
  protected restartPayload(): void {
    this.block.reset();
    this.reader.reset();
    this.writer.reset();
    this.phase = Phase.GATHER;
    this.nextSymbol = 0;
  }

  /** @internal */
  protected encodePayload(input: Ring, output: Ring): Status {
    while (this.writer.drain(output)) {
      if (this.phase === Phase.WORDS) this.putWord();
      else if (this.phase === Phase.LEVELS) this.putLevel();
      else if (this.phase === Phase.END) return Status.DONE;
      else if (!gather(input, this.block)) return Status.NEED_INPUT;
      else if (this.block.used === 0) {
        putStopBit(this.writer);
        this.phase = Phase.END;
      } else if (!this.beginBlock()) return Status.BAD_VALUE;
    }
    return Status.NEED_OUTPUT;
  }

  private beginBlock(): boolean {
    const { block, tree } = this;
    const size = block.used;
    this.measureLevels();
    if (!tree.build(this.symbolWidth, this.codeWidth)) return false;
    for (let rank = 0; rank < tree.symbolCount; rank++) this.ranks[tree.symbols[rank]] = rank;
    // The decoder counts codes, not bytes, so that a damaged code cannot move the block's end.
    let codes = 0;
    rewind(block, size);
    for (let link; (link = this.followWord()) !== Tunstall.INNER;) {
      codes += link & Tunstall.INNER ? 2 : 1;
    }
    rewind(block, size);
    this.writer.put(codes, Tunstall.COUNT_BITS);
    this.nextSymbol = 0;
    this.phase = Phase.LEVELS;
    return true;
  }

  private measureLevels(): void {
    const { block, reader, symbolWidth } = this;
    const counts = this.ranks;
    const levels = this.tree.levels;
    let top = 0;
    for (let symbol = 0; symbol < counts.length; symbol++) counts[symbol] = 0;
    while (reader.load(block, symbolWidth)) counts[reader.take(symbolWidth)]++;
    for (let symbol = 1; symbol < counts.length; symbol++) {
      if (counts[symbol] > counts[top]) top = symbol;
    }
    let others = 0;
    for (let symbol = 0; symbol < counts.length; symbol++) {
      const weight = counts[symbol] * Limit.TOP_LEVEL * Limit.TOP_LEVEL;
      let level = 0;
      while (level * level * counts[top] < weight) level++;
      levels[symbol] = level;
      if (symbol !== top) others += level;
    }
    // A tree needs a second symbol to branch.
    if (others === 0) levels[top ^ 1] = 1;
  }

  private putLevel(): void {
    const level = this.tree.levels[this.nextSymbol++];
    if (level === 0) this.writer.put(0, 1);
    else this.writer.put((1 << Tunstall.LEVEL_BITS) | level, 1 + Tunstall.LEVEL_BITS);
    if (this.nextSymbol === this.ranks.length) this.phase = Phase.WORDS;
  }

  private putWord(): void {
    const { writer, codeWidth } = this;
    const link = this.followWord();
    if (link < Tunstall.INNER) return writer.put(link, codeWidth);
    if (link > Tunstall.INNER) {
      writer.put((1 << codeWidth) - 1, codeWidth);
      writer.put(link - Tunstall.INNER, codeWidth);
    }
    this.block.reset();
    this.phase = Phase.GATHER;
  }

  /** Takes a word and returns its code, or the link to the inner node where the block ran out. */
  private followWord(): number {
    const { block, reader, ranks, symbolWidth } = this;
    const { links, symbolCount } = this.tree;
    let link: number = Tunstall.INNER;
    while (link >= Tunstall.INNER && reader.load(block, symbolWidth)) {
      link = links[(link - Tunstall.INNER) * symbolCount + ranks[reader.take(symbolWidth)]];
    }
    return link;
  }
}

function rewind(block: Ring, size: number): void {
  block.head = 0;
  block.used = size;
}
