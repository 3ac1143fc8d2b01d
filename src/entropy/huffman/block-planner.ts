// Chooses how to send each block: stored, in the code that the decoder already has, or in a new one.
// A new code is fitted either to the block alone, which follows a source that has changed, or to all
// blocks since then, which settles on the best code for a steady source and is then sent no more.

import { BitReader } from "../../core/bit-reader";
import type { Ring } from "../../core/ring";
import { Block, BlockKind, Change } from "./block-format";
import { weighSymbols } from "./block-weights";
import { assignWords, Canonical } from "../prefix/prefix-canonical";
import { PrefixCode, prefixCodeBytes } from "../prefix/prefix-code";
import type { LengthRule } from "../prefix/prefix-lengths";

const enum Plan {
  /** More bits than any block takes. */
  IMPOSSIBLE = 1 << 24,
  /** The history is halved when it has counted this many bytes, so that weights stay in 31 bits. */
  HISTORY_BYTES = 1 << 20,
  /** The decoder rebuilds its tables for a new code, so one must gain a bit in 2^5 bytes... */
  GAIN_SHIFT = 5,
  /** ...or this many bits in a large block, where rebuilding is a small part of the time. */
  ENOUGH_GAIN = 400,
}

/** For each symbol: a planned length of one byte, and three counts of four. */
export function blockPlannerBytes(symbolBits: number): number {
  return prefixCodeBytes(symbolBits) + (13 << symbolBits) + 2 * Canonical.LENGTH_SLOTS;
}

export class BlockPlanner {
  /** The decoder's code, until `adopt` makes it the planned one. */
  readonly code: PrefixCode;
  /** The commonest length of the planned code. */
  plannedUsualLength: number;
  /** What `describe` found. */
  changeBits: number;
  changeValue: number;
  private readonly rule: LengthRule;
  private readonly planned: Uint8Array;
  private readonly counts: Int32Array;
  private readonly history: Int32Array;
  private readonly weights: Int32Array;
  private readonly nextWords: Uint16Array;
  private readonly symbols: BitReader;
  private usualLength!: number;
  private historyBytes!: number;
  /** The bits that the history's code would have saved since it was last sent. */
  private missedBits!: number;

  constructor(symbolBits: number, rule: LengthRule) {
    this.code = new PrefixCode(symbolBits);
    this.rule = rule;
    this.planned = new Uint8Array(1 << symbolBits);
    this.counts = new Int32Array(1 << symbolBits);
    this.history = new Int32Array(1 << symbolBits);
    this.weights = new Int32Array(1 << symbolBits);
    this.nextWords = new Uint16Array(Canonical.LENGTH_SLOTS);
    this.symbols = new BitReader();
    this.plannedUsualLength = this.changeBits = this.changeValue = 0;
  }

  reset(): void {
    for (let symbol = 0; symbol < this.history.length; symbol++) {
      this.history[symbol] = 0;
      this.code.lengths[symbol] = 0;
    }
    this.usualLength = this.historyBytes = this.missedBits = 0;
  }

  /** Plans for `block`, which starts at index 0 and is left as it is. */
  choose(block: Ring): BlockKind {
    this.countSymbols(block);
    this.remember(block.used);
    const stored = 8 * block.used;
    const same = this.payloadBits(this.code.lengths);
    const unchanged = same < stored ? same : stored;
    const leastGain = Math.min(block.used >> Plan.GAIN_SHIFT, Plan.ENOUGH_GAIN) | 0;
    const local = this.fit(this.counts) + this.descriptionBits() + leastGain;
    const steadyWords = this.fit(this.history);
    const steady = steadyWords + this.descriptionBits() + leastGain;
    const cheapest = local < unchanged ? local : unchanged;
    // A code that no single block pays for is bought once its lack has cost as much.
    if (steady - this.missedBits < cheapest) {
      this.missedBits = 0;
      return BlockKind.NEW_CODE;
    }
    this.missedBits = Math.max(0, this.missedBits + cheapest - steadyWords) | 0;
    if (local < unchanged) {
      this.fit(this.counts);
      if (local < steadyWords) {
        copy(this.counts, this.history);
        this.historyBytes = block.used;
      }
      return BlockKind.NEW_CODE;
    }
    this.renewWords();
    return same < stored ? BlockKind.SAME_CODE : BlockKind.STORED;
  }

  /** Finds the change that brings `symbol` to its planned length. Returns the next one to visit. */
  describe(symbol: number): number {
    const symbolBits = this.code.symbolBits;
    const planned = this.planned;
    let end = symbol;
    while (end < planned.length && planned[end] === this.expectedLength(end)) end++;
    if (end - symbol > Change.BITS + symbolBits) {
      this.setChange((Change.SKIP << symbolBits) | (end - symbol - 1), Change.BITS + symbolBits);
      return end;
    }
    const step = planned[symbol] - this.expectedLength(symbol);
    if (end > symbol) this.setChange(Change.NONE, 1);
    else if (step === -1) this.setChange(Change.SHORTER, Change.BITS);
    else if (step === 1) this.setChange(Change.LONGER, Change.BITS);
    else
      this.setChange(
        (Change.SET << Block.LENGTH_BITS) | planned[symbol],
        Change.BITS + Block.LENGTH_BITS,
      );
    return symbol + 1;
  }

  adopt(): void {
    copy(this.planned, this.code.lengths);
    this.usualLength = this.plannedUsualLength;
    this.renewWords();
  }

  private expectedLength(symbol: number): number {
    const length = this.code.lengths[symbol];
    return length === this.usualLength ? this.plannedUsualLength : length;
  }

  private renewWords(): void {
    assignWords(this.code.lengths, this.code.words, this.nextWords);
  }

  private setChange(value: number, bits: number): void {
    this.changeValue = value;
    this.changeBits = bits;
  }

  private countSymbols(block: Ring): void {
    const { counts, symbols } = this;
    const { data, used } = block;
    const width = this.code.symbolBits;
    for (let symbol = 0; symbol < counts.length; symbol++) counts[symbol] = 0;
    if (width === 8) {
      for (let index = 0; index < used; index++) counts[data[index]]++;
      return;
    }
    symbols.reset();
    while (symbols.load(block, width)) counts[symbols.take(width)]++;
    if (symbols.bitCount > 0) counts[symbols.peek(width)]++;
    block.head = 0;
    block.used = used;
  }

  private remember(byteCount: number): void {
    const { counts, history } = this;
    const shift = this.historyBytes < Plan.HISTORY_BYTES ? 0 : 1;
    for (let symbol = 0; symbol < counts.length; symbol++) {
      history[symbol] = (history[symbol] >> shift) + counts[symbol];
    }
    this.historyBytes = (this.historyBytes >> shift) + byteCount;
  }

  /** Plans the code for `source`, and returns what the block's words would take in it. */
  private fit(source: Int32Array): number {
    weighSymbols(source, this.weights);
    // The words serve as scratch space, and are assigned again before any is written.
    this.rule(this.weights, this.code.words, this.planned, Block.MAX_WORD_BITS);
    this.plannedUsualLength = commonest(this.planned, this.nextWords);
    return this.payloadBits(this.planned);
  }

  private payloadBits(lengths: Uint8Array): number {
    const counts = this.counts;
    let bits = 0;
    for (let symbol = 0; symbol < counts.length; symbol++) {
      if (counts[symbol] > 0 && lengths[symbol] === 0) return Plan.IMPOSSIBLE;
      bits += counts[symbol] * lengths[symbol];
    }
    return bits;
  }

  private descriptionBits(): number {
    let bits = 0;
    for (let symbol = 0; symbol < this.planned.length; bits += this.changeBits) {
      symbol = this.describe(symbol);
    }
    return bits;
  }
}

function commonest(lengths: Uint8Array, tally: Uint16Array): number {
  let best = 0;
  for (let length = 0; length < tally.length; length++) tally[length] = 0;
  for (let symbol = 0; symbol < lengths.length; symbol++) tally[lengths[symbol]]++;
  for (let length = 1; length < tally.length; length++) {
    if (tally[length] > tally[best]) best = length;
  }
  return best;
}

/** QuickJS allocates when `set` is first called. */
function copy<T extends Int32Array | Uint8Array>(from: T, to: T): void {
  for (let index = 0; index < from.length; index++) to[index] = from[index];
}
