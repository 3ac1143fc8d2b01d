// Reads blocks whose prefix code travels with them. It holds the code, never a block, so its
// memory is the look-up tables and 5 bytes for each possible symbol.

import type { CodecId } from "../../core/envelope/envelope";
import type { Ring } from "../../core/ring";
import { putByte } from "../../core/ring-bytes";
import { Status } from "../../core/status";
import { Block, BlockKind, Change, symbolBitsOption } from "./block-format";
import { Canonical, loadLengths } from "../prefix/prefix-canonical";
import { type LookupOptions, WordDecoder, wordDecoderBytes } from "./word-decoder";

export interface BlockDecoderOptions extends LookupOptions {
  /** The widest symbols that it can read, 1 to 12 bits. Default 8. */
  symbolBits?: number;
}

/**
 * KIND -> [SIZE] -> [USUAL_LENGTH -> CHANGES] -> BODY -> KIND ...
 * A size comes only if it differs from the last block's, and the next two only for a new code.
 */
const enum Phase {
  KIND,
  SIZE,
  USUAL_LENGTH,
  CHANGES,
  BODY,
}

export function blockDecoderBytes(options: BlockDecoderOptions): number {
  const symbolBits = symbolBitsOption(options);
  return wordDecoderBytes(symbolBits, options) + (1 << symbolBits) + 2 * Canonical.LENGTH_SLOTS;
}

/** What `HuffmanDecoder` and `ShannonFanoDecoder` share: all but the signature. */
export abstract class BlockDecoder extends WordDecoder {
  private readonly lengths: Uint8Array;
  private readonly nextWords: Uint16Array;
  private symbolWidth: number;
  private phase: Phase;
  private kind: BlockKind;
  private hasCode: boolean;
  private usualLength: number;
  private lastSize: number;
  private nextSymbol: number;

  /** @internal */
  protected constructor(codec: CodecId, options: BlockDecoderOptions) {
    super(codec, symbolBitsOption(options), options);
    this.lengths = new Uint8Array(1 << symbolBitsOption(options));
    this.nextWords = new Uint16Array(Canonical.LENGTH_SLOTS);
    this.symbolWidth = this.usualLength = this.lastSize = this.nextSymbol = 0;
    this.phase = Phase.KIND;
    this.kind = BlockKind.STORED;
    this.hasCode = false;
    this.reset();
  }

  /** @internal */
  protected beginPayload(parameters: Uint8Array): Status {
    const lengths = this.lengths;
    const width = parameters[0];
    if (width < 1 || width > Block.MAX_SYMBOL_BITS) return Status.BAD_HEADER;
    if (parameters[1] | parameters[2] | parameters[3]) return Status.SETTINGS_MISMATCH;
    if (1 << width > lengths.length) return Status.TABLES_TOO_SMALL;
    for (let symbol = 0; symbol < lengths.length; symbol++) lengths[symbol] = 0;
    this.reader.reset();
    this.hasCode = false;
    this.symbolWidth = width;
    this.lastSize = this.usualLength = 0;
    this.phase = Phase.KIND;
    return Status.DONE;
  }

  /** @internal */
  protected decodePayload(input: Ring, output: Ring): Status {
    const reader = this.reader;
    let status = Status.DONE;
    while (status === Status.DONE) {
      if (this.phase === Phase.BODY) status = this.takeBody(input, output);
      else if (!reader.prepare(input)) return Status.NEED_INPUT;
      else if (this.phase === Phase.KIND && reader.bitCount === 0) return Status.DONE;
      else if (this.phase === Phase.USUAL_LENGTH) this.takeUsualLength();
      else status = this.phase === Phase.CHANGES ? this.takeChange() : this.takeHeaderField();
      if (reader.bitCount < 0) return Status.TRUNCATED;
    }
    return status;
  }

  /** Two bits of kind, then 0 for a block as long as the last, or 1 and 16 bits of size. */
  private takeHeaderField(): Status {
    const reader = this.reader;
    if (this.phase === Phase.SIZE) this.lastSize = reader.take(Block.SIZE_BITS);
    else {
      this.kind = reader.take(Block.KIND_BITS);
      this.phase = Phase.SIZE;
      if (reader.take(1)) return Status.DONE;
    }
    if (this.kind > BlockKind.NEW_CODE) return Status.BAD_HEADER;
    if (this.kind === BlockKind.SAME_CODE && !this.hasCode) return Status.BAD_HEADER;
    if (this.lastSize === 0) return Status.BAD_LENGTH;
    reader.expect(this.lastSize, this.symbolWidth);
    this.phase = this.kind === BlockKind.NEW_CODE ? Phase.USUAL_LENGTH : Phase.BODY;
    return Status.DONE;
  }

  /** Four bits, which become the length of every symbol that had the old usual length. */
  private takeUsualLength(): void {
    const { lengths, usualLength } = this;
    const length = this.reader.take(Block.LENGTH_BITS);
    for (let symbol = 1 << this.symbolWidth; symbol > 0;) {
      if (lengths[--symbol] === usualLength) lengths[symbol] = length;
    }
    this.usualLength = length;
    this.nextSymbol = 0;
    this.phase = Phase.CHANGES;
  }

  /** `0` keeps a length, `100` and `101` step it, `110` sets it, and `111` keeps several. */
  private takeChange(): Status {
    const { reader, lengths } = this;
    const symbolCount = 1 << this.symbolWidth;
    let symbol = this.nextSymbol;
    const change = reader.take(1) ? Change.SHORTER | reader.take(Change.BITS - 1) : Change.NONE;
    if (change === Change.SKIP) symbol += reader.take(this.symbolWidth);
    else if (change === Change.SET) lengths[symbol] = reader.take(Block.LENGTH_BITS);
    else if (change !== Change.NONE) {
      const length = lengths[symbol] + (change === Change.LONGER ? 1 : -1);
      if (length < 0 || length > Block.MAX_WORD_BITS) return Status.BAD_HEADER;
      lengths[symbol] = length;
    }
    this.nextSymbol = ++symbol;
    if (symbol < symbolCount) return Status.DONE;
    this.phase = Phase.BODY;
    this.hasCode = symbol === symbolCount && loadLengths(reader.table, lengths, this.nextWords);
    if (!this.hasCode) return Status.BAD_HEADER;
    if (this.symbolWidth === 8) reader.tabulatePairs();
    return Status.DONE;
  }

  private takeBody(input: Ring, output: Ring): Status {
    const reader = this.reader;
    const status =
      this.kind === BlockKind.STORED
        ? this.takeStored(input, output)
        : reader.takeWords(input, output);
    if (status !== Status.DONE) return status;
    this.phase = Phase.KIND;
    return reader.bytesLeft > 0 ? Status.TRUNCATED : Status.DONE;
  }

  private takeStored(input: Ring, output: Ring): Status {
    const reader = this.reader;
    for (; reader.bytesLeft > 0; reader.bytesLeft--) {
      if (!reader.prepare(input)) return Status.NEED_INPUT;
      if (reader.bitCount < 8) break;
      if (output.used === output.size) return Status.NEED_OUTPUT;
      putByte(output, reader.take(8));
    }
    return Status.DONE;
  }
}
