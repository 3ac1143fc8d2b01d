// Spells each code's word by a codebook that the encoder also has. Memory is 2 bytes for each code
// and inner node, one for each symbol in use, and the longest word.

import { CodecId } from "../../core/envelope/envelope";
import { EnvelopeDecoder, envelopeDecoderBytes } from "../../core/envelope/envelope-decoder";
import type { Ring } from "../../core/ring";
import { Status } from "../../core/status";
import { StopBitReader } from "../stop-bit";
import {
  CodebookHeader,
  codebookParameters,
  readTunstallCodebook,
  type TunstallCodebook,
} from "./tunstall-codebook";
import { type SpellingTree, WordSpeller } from "./word-speller";

const enum Slot {
  /** For a code without a word. A tree has fewer than 2 * 4,096 slots. */
  NONE = 0xffff,
}

/**
 * A damaged code spoils its own word only: decoding goes on, and ends in an error. A stream that
 * was made with another codebook is a SETTINGS_MISMATCH.
 */
export class TunstallCodebookDecoder extends EnvelopeDecoder {
  private readonly expected: number[];
  private readonly symbolWidth: number;
  private readonly codeWidth: number;
  private readonly tree: SpellingTree;
  private readonly wordSlots: Uint16Array;
  private readonly speller: WordSpeller;
  private readonly reader: StopBitReader;

  static tableBytes(options: { codebook: TunstallCodebook }): number {
    const code = readTunstallCodebook(options && options.codebook);
    const tree = 2 * (code.slotOfNode.length + code.slotOfCode.length) + code.alphabet.length;
    return envelopeDecoderBytes(CodebookHeader.PARAMETERS) + tree + code.longestWord;
  }

  constructor(options: { codebook: TunstallCodebook }) {
    const code = readTunstallCodebook(options && options.codebook);
    super(CodecId.TUNSTALL_CODEBOOK, CodebookHeader.PARAMETERS);
    this.expected = codebookParameters(code);
    this.symbolWidth = code.symbolWidth;
    this.codeWidth = code.codeWidth;
    this.tree = {
      symbolCount: code.alphabet.length,
      symbols: new Uint8Array(code.alphabet),
      nodeSlots: new Uint16Array(code.slotOfNode),
    };
    this.wordSlots = new Uint16Array(code.slotOfCode.length);
    for (let number = 0; number < this.wordSlots.length; number++) {
      const slot = code.slotOfCode[number];
      this.wordSlots[number] = slot === undefined ? Slot.NONE : slot;
    }
    this.speller = new WordSpeller(code.longestWord);
    this.reader = new StopBitReader();
    this.reset();
  }

  /** @internal */
  protected beginPayload(parameters: Uint8Array): Status {
    for (let index = 0; index < CodebookHeader.PARAMETERS; index++) {
      if (parameters[index] !== this.expected[index]) return Status.SETTINGS_MISMATCH;
    }
    this.speller.begin(this.symbolWidth);
    this.reader.reset();
    return Status.DONE;
  }

  /**
   * @internal The payload is codes of `codeWidth` bits. If the data ends inside a word, the number
   * of the inner node reached follows in as many bits, and then a 0.
   */
  protected decodePayload(input: Ring, output: Ring): Status {
    const { reader, speller, tree, wordSlots, codeWidth } = this;
    while (speller.putSpelling(output)) {
      // Until the end is in sight, this leaves more bits than a node and its 0 have.
      if (!reader.prepare(input)) return Status.NEED_INPUT;
      if (reader.bitCount === 0) return speller.isBetweenBytes() ? Status.DONE : Status.BAD_LENGTH;
      if (reader.bitCount < codeWidth) return Status.TRUNCATED;
      if (reader.bitCount === codeWidth + 1) {
        const node = reader.take(codeWidth + 1) >> 1;
        if (node === 0 || node >= tree.nodeSlots.length) return Status.BAD_CODE;
        speller.spell(tree, tree.nodeSlots[node]);
      } else {
        const code = reader.take(codeWidth);
        const slot = code < wordSlots.length ? wordSlots[code] : Slot.NONE;
        if (slot !== Slot.NONE) speller.spell(tree, slot);
      }
    }
    return Status.NEED_OUTPUT;
  }
}
