// Rebuilds each block's Tunstall tree from its symbols' levels, and spells each code's word.
// Memory is 9 bytes for each code and 1 KB.

import { CodecId } from "../../core/envelope/envelope";
import { EnvelopeDecoder, envelopeDecoderBytes } from "../../core/envelope/envelope-decoder";
import type { Ring } from "../../core/ring";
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
import { WordSpeller } from "./word-speller";

/** A damaged code spoils its own word only: decoding goes on, and ends in an error. */
export class TunstallDecoder extends EnvelopeDecoder {
  private readonly tree: TunstallTree;
  private readonly reader: StopBitReader;
  private readonly speller: WordSpeller;
  private symbolWidth: number;
  private codeWidth: number;
  private levelsLeft: number;
  private codesLeft: number;
  private afterUnusedCode: boolean;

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
    this.speller = new WordSpeller(1 << this.codeWidth);
    this.symbolWidth = this.levelsLeft = this.codesLeft = 0;
    this.afterUnusedCode = false;
    this.reset();
  }

  /** @internal */
  protected beginPayload(parameters: Uint8Array): Status {
    const symbolWidth = parameters[0];
    const codeWidth = parameters[1];
    if (!dividesByte(symbolWidth)) return Status.BAD_HEADER;
    if (codeWidth < 2 || codeWidth > Tunstall.MAX_WORD_BITS) return Status.BAD_HEADER;
    if (1 << codeWidth > this.speller.spelling.length) return Status.TABLES_TOO_SMALL;
    this.symbolWidth = symbolWidth;
    this.codeWidth = codeWidth;
    this.levelsLeft = this.codesLeft = 0;
    this.afterUnusedCode = false;
    this.speller.begin(symbolWidth);
    this.reader.reset();
    return Status.DONE;
  }

  /** @internal A block is its number of codes in 16 bits, each symbol's level, and the codes. */
  protected decodePayload(input: Ring, output: Ring): Status {
    const { reader, speller } = this;
    while (speller.putSpelling(output)) {
      if (!reader.prepare(input)) return Status.NEED_INPUT;
      let valid = true;
      if (this.levelsLeft > 0) valid = this.takeLevel();
      else if (this.codesLeft > 0) this.takeCode();
      else if (reader.bitCount === 0)
        return speller.isBetweenBytes() ? Status.DONE : Status.BAD_LENGTH;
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

  /** `0` for a symbol that is not in use, or `1` and seven bits. */
  private takeLevel(): boolean {
    const { reader, tree } = this;
    const level = reader.take(1) && reader.take(Tunstall.LEVEL_BITS);
    tree.levels[(1 << this.symbolWidth) - this.levelsLeft] = level;
    return --this.levelsLeft > 0 || tree.build(this.symbolWidth, this.codeWidth);
  }

  /** A block that ends inside a word ends with the code of all ones, and an inner node's number. */
  private takeCode(): void {
    const tree = this.tree;
    const code = this.reader.take(this.codeWidth);
    const partial = this.afterUnusedCode && code > 0 && code < tree.nodeCount;
    this.afterUnusedCode = --this.codesLeft === 1 && code === (1 << this.codeWidth) - 1;
    if (partial) this.speller.spell(tree, tree.nodeSlots[code]);
    else if (code < tree.wordCount) this.speller.spell(tree, tree.wordSlots[code]);
  }
}
