// LZW in all its dialects. Each code names a phrase, and the phrase before it plus this one's first
// symbol becomes a new entry. Entries know their length, so a phrase is written backwards straight
// into the output ring. Memory: a phrase table of four bytes a code.
// test/dictionary/plain-decoders.mjs has the same in plain form, to read first.

import { StreamCodec, starved } from "../../core/codec";
import { Filler } from "../../core/filler";
import type { Ring } from "../../core/ring";
import { takeByte } from "../../core/ring-bytes";
import { readEnd, readUpTo, writeEnd, wroteUpTo } from "../../core/ring-spans";
import { Status } from "../../core/status";
import { Lzw, type LzwDialect, Variant } from "./lzw-dialect";
import { Entry, PhraseTable } from "../phrase-table";

const enum Phrase {
  /** The open entry before a dictionary's first code, which follows no phrase. */
  NONE = 0,
  /** From this length on, it pays to look for a run at the start of a phrase. */
  LONG = 16,
}

export function lzwCoreDecoderBytes(tableBits: number): number {
  return (Entry.BYTES << tableBits) + Phrase.LONG;
}

export class LzwCoreDecoder extends StreamCodec {
  /** @internal */
  readonly dialect: LzwDialect;
  /** @internal */
  protected readonly tableBits: number;
  /** @internal The stream's codes grow to this width. */
  protected widest: number;
  /** @internal The stream's dictionary is full when `nextEntry` gets here. */
  protected capacity: number;
  /** @internal True until the first code, where that has to be a clear code. */
  protected clearExpected: boolean;
  private readonly phrases: PhraseTable;
  private readonly filler: Filler;
  private nextEntry!: number;
  private codeWidth!: number;
  /** The next entry but for its last symbol. */
  private openEntry!: number;
  /** The first symbol of the last phrase. */
  private initial!: number;
  private bits!: number;
  private bitCount!: number;
  /** In .Z, eight codes make a group of `codeWidth` bytes, and a new width starts a new group. */
  private bytesInGroup!: number;
  private bytesToSkip!: number;

  /** @internal */
  constructor(dialect: LzwDialect, tableBits: number) {
    super();
    this.dialect = dialect;
    this.tableBits = tableBits;
    this.widest = Lzw.STANDARD_BITS;
    this.capacity = 1 << tableBits;
    this.clearExpected = false;
    this.phrases = new PhraseTable(tableBits, true);
    this.filler = new Filler(Phrase.LONG);
    for (let root = 0; root < dialect.roots; root++) this.defineRoot(root, root);
    this.reset();
  }

  /** @internal */
  defineRoot(root: number, symbol: number): void {
    this.phrases.entries[root] = this.phrases.runMark | Entry.LENGTH_ONE | symbol;
  }

  /** @internal */
  protected restart(): void {
    const dialect = this.dialect;
    // A control code has no length, which takes it out of the fast loop.
    for (let code = dialect.roots; code < dialect.firstEntry; code++) {
      this.phrases.entries[code] = 0;
    }
    this.phrases.unwritten = 0;
    this.bits = this.bitCount = this.bytesInGroup = this.bytesToSkip = this.initial = 0;
    this.openEntry = Phrase.NONE;
    this.nextEntry = dialect.firstEntry;
    this.codeWidth = dialect.firstWidth;
  }

  /**
   * @internal The stream is codes of `codeWidth` bits, low bit first but in TIFF. They widen as the
   * dictionary grows. A clear code empties it, and an end code, where there is one, ends the stream.
   */
  protected step(input: Ring, output: Ring): Status {
    const { dialect, phrases } = this;
    while (phrases.unwritten === 0 || phrases.spell(output)) {
      if (this.openEntry !== Phrase.NONE && this.nextEntry >= this.wideningEntry()) {
        if (this.codeWidth === this.tableBits && dialect.form !== Variant.UNIX) {
          return Status.TABLES_TOO_SMALL;
        }
        this.changeWidth(this.codeWidth + 1);
      }
      for (; this.bytesToSkip > 0 && input.used > 0; this.bytesToSkip--) takeByte(input);
      if (!this.loadCode(input)) {
        // Without an end code, only a whole byte of an unfinished code betrays a cut.
        const mayEnd = dialect.endCode === Lzw.NO_CODE && (this.bitCount < 8 || this.bits === 0);
        return mayEnd && input.closed ? Status.DONE : starved(input);
      }

      const code = this.decodeSpan(input, output);
      if (code === Lzw.NO_CODE) continue;
      const allOnes = (1 << this.codeWidth) - 1;
      if (code === (dialect.form === Variant.ALPHABET ? allOnes : dialect.clearCode)) this.forget();
      else if (this.clearExpected) return Status.SETTINGS_MISMATCH;
      else if (code === dialect.endCode) return Status.DONE;
      else if (!this.isDefined(code)) return Status.BAD_CODE;
      else this.beginPhrase(code);
    }
    return Status.NEED_OUTPUT;
  }

  /** Returns false if the input runs out before a whole code is held. */
  private loadCode(input: Ring): boolean {
    for (; this.bitCount < this.codeWidth; this.bitCount += 8) {
      if (input.used === 0) return false;
      const byte = takeByte(input);
      if (this.dialect.form === Variant.TIFF) this.bits = (this.bits << 8) | byte;
      else this.bits |= byte << this.bitCount;
      this.bytesInGroup = (this.bytesInGroup + 1) % this.codeWidth;
    }
    return true;
  }

  /**
   * Decodes from the code that is held until a span of the input ends or the codes widen. Stops at,
   * and returns, a dictionary's first code and any that is not a phrase which fits the output's span.
   */
  private decodeSpan(input: Ring, output: Ring): number {
    const { capacity, codeWidth, phrases } = this;
    const { entries, linkShift, lengthMask } = phrases;
    const highFirst = this.dialect.form === Variant.TIFF;
    const codeMask = (1 << codeWidth) - 1;
    const wideningEntry = this.wideningEntry();
    const source = input.data;
    const target = output.data;
    const lastHead = readEnd(input) - 2;
    let { nextEntry, openEntry, initial, bits, bitCount } = this;
    const targetEnd = openEntry === Phrase.NONE ? 0 : writeEnd(output);
    let head = input.head;
    let tail = output.tail;
    let stoppedAt: number = Lzw.NO_CODE;

    do {
      if (bitCount < codeWidth) {
        if (head > lastHead) break;
        if (highFirst) bits = (bits << 16) | (source[head] << 8) | source[head + 1];
        else bits |= (source[head] | (source[head + 1] << 8)) << bitCount;
        head += 2;
        bitCount += 16;
      }
      bitCount -= codeWidth;
      let code;
      if (highFirst) code = (bits >> bitCount) & codeMask;
      else {
        code = bits & codeMask;
        bits >>= codeWidth;
      }

      if (code >= nextEntry) {
        if (code > nextEntry || openEntry === Phrase.NONE || code === capacity) {
          stoppedAt = code;
          break;
        }
        // The entry that this very code completes: it ends as it starts.
        entries[code] = openEntry | initial;
      }
      let entry = entries[code];
      const length = (entry >> Entry.LENGTH_SHIFT) & lengthMask;
      const end = tail + length;
      if (!length || end > targetEnd) {
        stoppedAt = code;
        break;
      }
      if (length < Phrase.LONG) {
        let at = end - 1;
        target[at] = entry;
        while (at > tail) {
          entry = entries[entry >>> linkShift];
          at--;
          target[at] = entry;
        }
        initial = entry & 255;
      } else initial = phrases.writeLongPhrase(code, target, tail, end, this.filler);
      tail = end;

      if (nextEntry < capacity) {
        // An entry that its own code has completed may have been marked as a run since.
        if (code !== nextEntry) entries[nextEntry] = openEntry | initial;
        nextEntry++;
        openEntry = (code << linkShift) | (((length + 1) & lengthMask) << Entry.LENGTH_SHIFT);
      }
    } while (nextEntry < wideningEntry);

    if (bitCount >= 8) {
      // A byte that no code has touched goes back: it may be padding, or follow the stream.
      head--;
      bitCount -= 8;
      bits = highFirst ? bits >> 8 : bits & ((1 << bitCount) - 1);
    }
    this.nextEntry = nextEntry;
    this.openEntry = openEntry;
    this.initial = initial;
    this.bits = bits;
    this.bitCount = bitCount;
    this.bytesInGroup = (this.bytesInGroup + head - input.head) % codeWidth;
    readUpTo(input, head);
    wroteUpTo(output, tail);
    return stoppedAt;
  }

  private isDefined(code: number): boolean {
    return code < this.capacity && code < this.nextEntry + (this.openEntry === Phrase.NONE ? 0 : 1);
  }

  /** Does for a phrase that goes out piece by piece what `decodeSpan` does for the others. */
  private beginPhrase(code: number): void {
    const phrases = this.phrases;
    this.initial = phrases.openPhrase(code);
    if (this.openEntry !== Phrase.NONE && this.nextEntry < this.capacity) {
      if (code !== this.nextEntry) phrases.entries[this.nextEntry] = this.openEntry | this.initial;
      this.nextEntry++;
    }
    this.openEntry = phrases.extensionOf(code, phrases.unwritten);
  }

  /** The value of `nextEntry` at which codes widen, or one that it never reaches. */
  private wideningEntry(): number {
    if (this.codeWidth === this.widest) return this.capacity + 1;
    return (1 << this.codeWidth) - this.dialect.early;
  }

  private forget(): void {
    this.changeWidth(this.dialect.firstWidth);
    this.nextEntry = this.dialect.firstEntry;
    this.openEntry = Phrase.NONE;
    this.clearExpected = false;
  }

  private changeWidth(width: number): void {
    if (this.dialect.form === Variant.UNIX) {
      this.bytesToSkip = (this.codeWidth - this.bytesInGroup) % this.codeWidth;
      this.bits = this.bitCount = this.bytesInGroup = 0;
    }
    this.codeWidth = width;
  }
}
