// Rebuilds each block's Tunstall tree from its symbols' levels, and spells each code's word by
// climbing from its leaf to the root. Memory is 9 bytes for each code and 1 KB.

import { CodecId } from "../../core/envelope/envelope";
import { EnvelopeDecoder, envelopeDecoderBytes } from "../../core/envelope/envelope-decoder";
import type { Ring } from "../../core/ring";
import { putByte } from "../../core/ring-bytes";
import { Status } from "../../core/status";
import { StopBitReader } from "../stop-bit";
import { dividesByte } from "../symbol-width";
import {
  Tunstall,
  type TunstallOptions,
  TunstallTree,
  tunstallTreeBytes,
  wordBitsOption,
} from "./tunstall-tree";

/** A damaged code spoils its own word only: decoding goes on, and ends in an error. */
export class TunstallDecoder extends EnvelopeDecoder {
  private readonly tree: TunstallTree;
  private readonly reader: StopBitReader;
  /** The symbols of a word that are still to be written, the next one last. */
  private readonly spelling: Uint8Array;
  private spellingLength: number;
  private symbolWidth: number;
  private codeWidth: number;
  private levelsLeft: number;
  private codesLeft: number;
  private afterUnusedCode: boolean;
  /** The symbols of an unfinished byte, after a marking 1. */
  private joined: number;

  static tableBytes(options?: TunstallOptions): number {
    const wordBits = wordBitsOption(options || {});
    return (
      envelopeDecoderBytes(Tunstall.PARAMETERS) + tunstallTreeBytes(wordBits) + (1 << wordBits)
    );
  }

  constructor(options?: TunstallOptions) {
    super(CodecId.TUNSTALL, Tunstall.PARAMETERS);
    this.codeWidth = wordBitsOption(options || {});
    this.tree = new TunstallTree(this.codeWidth);
    this.reader = new StopBitReader();
    this.spelling = new Uint8Array(1 << this.codeWidth);
    this.spellingLength = this.symbolWidth = this.levelsLeft = this.codesLeft = this.joined = 0;
    this.afterUnusedCode = false;
    this.reset();
  }

  /** @internal */
  protected beginPayload(parameters: Uint8Array): Status {
    const symbolWidth = parameters[0];
    const codeWidth = parameters[1];
    if (!dividesByte(symbolWidth)) return Status.BAD_HEADER;
    if (codeWidth < 2 || codeWidth > Tunstall.MAX_WORD_BITS) return Status.BAD_HEADER;
    if (1 << codeWidth > this.spelling.length) return Status.TABLES_TOO_SMALL;
    this.symbolWidth = symbolWidth;
    this.codeWidth = codeWidth;
    this.spellingLength = this.levelsLeft = this.codesLeft = 0;
    this.afterUnusedCode = false;
    this.joined = 1;
    this.reader.reset();
    return Status.DONE;
  }

  /** @internal */
  protected decodePayload(input: Ring, output: Ring): Status {
    const reader = this.reader;
    while (this.putSpelling(output)) {
      if (!reader.prepare(input)) return Status.NEED_INPUT;
      let valid = true;
      if (this.levelsLeft > 0) valid = this.takeLevel();
      else if (this.codesLeft > 0) this.takeCode();
      else if (reader.bitCount === 0) return this.joined === 1 ? Status.DONE : Status.BAD_LENGTH;
      else {
        this.codesLeft = reader.take(Tunstall.COUNT_BITS);
        this.levelsLeft = 1 << this.symbolWidth;
        valid = this.codesLeft > 0;
      }
      if (reader.bitCount < 0) return Status.TRUNCATED;
      if (!valid) return Status.BAD_HEADER;
    }
    return Status.NEED_OUTPUT;
  }

  private takeLevel(): boolean {
    const { reader, tree } = this;
    const level = reader.take(1) && reader.take(Tunstall.LEVEL_BITS);
    tree.levels[(1 << this.symbolWidth) - this.levelsLeft] = level;
    return --this.levelsLeft > 0 || tree.build(this.symbolWidth, this.codeWidth);
  }

  private takeCode(): void {
    const tree = this.tree;
    const code = this.reader.take(this.codeWidth);
    const partial = this.afterUnusedCode && code > 0 && code < tree.nodeCount;
    this.afterUnusedCode = --this.codesLeft === 1 && code === (1 << this.codeWidth) - 1;
    if (partial) this.spell(tree.nodeSlots[code]);
    else if (code < tree.wordCount) this.spell(tree.wordSlots[code]);
  }

  private spell(slot: number): void {
    const { symbols, nodeSlots, symbolCount } = this.tree;
    const spelling = this.spelling;
    let length = 0;
    for (; slot >= symbolCount; slot = nodeSlots[(slot / symbolCount) | 0]) {
      spelling[length++] = symbols[slot % symbolCount];
    }
    spelling[length] = symbols[slot];
    this.spellingLength = length + 1;
  }

  /** Returns true once the whole word is written. */
  private putSpelling(output: Ring): boolean {
    const { spelling, symbolWidth } = this;
    let { joined, spellingLength: length } = this;
    for (; length > 0; length--) {
      const longer = (joined << symbolWidth) | spelling[length - 1];
      if (longer < 256) joined = longer;
      else if (output.used === output.size) break;
      else {
        putByte(output, longer);
        joined = 1;
      }
    }
    this.joined = joined;
    this.spellingLength = length;
    return length === 0;
  }
}
