// LZW in all its dialects. The input is followed through the dictionary for as long as it matches;
// then the match's code is written, and the match plus the next byte becomes a new entry.
// Memory: a hash table of six bytes a code, and the root code of each byte.

import { StreamCodec } from "../../core/codec";
import type { Ring } from "../../core/ring";
import { putByte } from "../../core/ring-bytes";
import { readEnd, readUpTo, writeEnd, wroteUpTo } from "../../core/ring-spans";
import { Status } from "../../core/status";
import { Lzw, type LzwDialect, Variant } from "./lzw-dialect";
import { clearSlots, Slot, slotCount } from "../phrase-hash";

const enum Ratio {
  /** Input bytes between two looks at the ratio of a .Z file, as in `compress`. */
  INTERVAL = 10000,
  /** Past this the counts are halved, so that an endless stream still notices change. */
  HORIZON = 1 << 23,
}

export function lzwEncoderBytes(maxBits: number): number {
  return 4 * slotCount(maxBits) + 256;
}

export class LzwCoreEncoder extends StreamCodec {
  private readonly dialect: LzwDialect;
  private readonly widest: number;
  private readonly slots: Int32Array;
  /** For a byte outside the alphabet it holds no root, but a higher number. */
  private readonly rootOf: Uint8Array;
  /** The dictionary is full when `nextEntry` gets here. */
  private readonly capacity: number;
  /** True where a full dictionary is kept for as long as it serves. */
  private readonly keepsFull: boolean;
  private nextEntry: number;
  private codeWidth!: number;
  /** The code of the input that has matched so far. */
  private matched!: number;
  private reviewDue!: boolean;
  private ended!: boolean;
  private bits!: number;
  private bitCount!: number;
  /** .Z codes come in groups of eight. */
  private codesInGroup!: number;
  /** For the ratio, which is looked at again when `bytesIn` gets to `checkpoint`. */
  private bytesIn!: number;
  private bytesOut!: number;
  private checkpoint!: number;
  private bestRatio!: number;

  /** @internal Without an `alphabet`, each byte is its own root. */
  constructor(dialect: LzwDialect, maxBits: number, alphabet?: Uint8Array) {
    super();
    this.dialect = dialect;
    this.widest = maxBits;
    this.slots = new Int32Array(slotCount(maxBits));
    this.rootOf = new Uint8Array(256);
    for (let byte = 0; byte < 256; byte++) this.rootOf[byte] = alphabet ? 255 : byte;
    for (let root = 0; alphabet && root < alphabet.length; root++) {
      this.rootOf[alphabet[root]] = root;
    }
    this.capacity = (1 << maxBits) - 2 * dialect.early;
    // Readers of .Z disagree about what follows a full table of 9-bit codes.
    this.keepsFull = dialect.form === Variant.UNIX && maxBits > 9;
    this.nextEntry = dialect.firstEntry;
    this.reset();
  }

  /** @internal */
  protected restart(): void {
    const dialect = this.dialect;
    this.matched = Lzw.NO_CODE;
    this.reviewDue = this.ended = false;
    this.bits = this.bitCount = this.bytesIn = this.bytesOut = 0;
    this.checkpoint = Ratio.INTERVAL;
    this.forget();
    if (dialect.form === Variant.UNIX) {
      this.putBits(Lzw.UNIX_SIGNATURE | ((Lzw.UNIX_BLOCK_MODE | this.widest) << 16), 24);
    } else if (dialect.clearCode !== Lzw.NO_CODE) this.putBits(dialect.clearCode, this.codeWidth);
  }

  /** @internal */
  protected step(input: Ring, output: Ring): Status {
    while (this.drainBits(output)) {
      if (this.reviewDue) this.review();
      else if (input.used > 0) {
        if (!this.encodeSpan(input, output)) return Status.BAD_VALUE;
      } else if (!input.closed) return Status.NEED_INPUT;
      else if (this.ended) return Status.DONE;
      else this.putEnding();
    }
    return Status.NEED_OUTPUT;
  }

  /** Encodes until a span of either ring ends or a review is due. False for a foreign byte. */
  private encodeSpan(input: Ring, output: Ring): boolean {
    const { slots, rootOf, capacity, codeWidth } = this;
    const roots = this.dialect.roots;
    const highFirst = this.dialect.form === Variant.TIFF;
    const size = slots.length;
    const source = input.data;
    const target = output.data;
    const sourceEnd = readEnd(input);
    const targetEnd = writeEnd(output);
    const reviewEntry = Math.min(this.wideningEntry(), capacity) | 0;
    const reviewHead = input.head + this.checkpoint - this.bytesIn;
    let { matched, nextEntry, bits, bitCount, codesInGroup } = this;
    let head = input.head;
    let tail = output.tail;

    if (matched === Lzw.NO_CODE) {
      matched = rootOf[source[head++]];
      if (matched >= roots) return false;
    }
    while (head < sourceEnd) {
      const byte = source[head++];
      const key = (matched << 8) | byte;
      let slot = key % size;
      let found = slots[slot];
      while (found >>> Slot.CODE_BITS !== key && found !== 0) {
        slot = (slot + byte + 1) % size;
        found = slots[slot];
      }
      if (found !== 0) {
        matched = found & Slot.CODE_MASK;
        continue;
      }

      bits = highFirst ? (bits << codeWidth) | matched : bits | (matched << bitCount);
      bitCount += codeWidth;
      codesInGroup++;
      while (bitCount >= 8 && tail < targetEnd) {
        bitCount -= 8;
        if (highFirst) target[tail++] = bits >> bitCount;
        else {
          target[tail++] = bits;
          bits >>= 8;
        }
      }

      matched = rootOf[byte];
      if (matched >= roots) {
        readUpTo(input, head - 1);
        return false;
      }
      if (nextEntry < capacity) {
        slots[slot] = (key << Slot.CODE_BITS) | nextEntry;
        if (++nextEntry === reviewEntry) {
          this.reviewDue = true;
          break;
        }
      } else if (head >= reviewHead) {
        this.reviewDue = true;
        break;
      }
      if (bitCount >= 8) break;
    }

    this.matched = matched;
    this.nextEntry = nextEntry;
    this.bits = bits;
    this.bitCount = bitCount;
    this.codesInGroup = codesInGroup & 7;
    this.bytesIn += head - input.head;
    this.bytesOut += tail - output.tail;
    readUpTo(input, head);
    wroteUpTo(output, tail);
    return true;
  }

  /** The value of `nextEntry` at which the decoder, one entry behind, expects wider codes. */
  private wideningEntry(): number {
    return (1 << this.codeWidth) + 1 - this.dialect.early;
  }

  /** Widens the codes, or decides whether to clear a full dictionary. */
  private review(): void {
    const dialect = this.dialect;
    const width = this.codeWidth;
    this.reviewDue = false;
    if (this.nextEntry < this.capacity) this.codeWidth++;
    else if (!this.keepsFull || this.ratioHasFallen()) {
      this.putBits(dialect.clearCode === Lzw.NO_CODE ? (1 << width) - 1 : dialect.clearCode, width);
      // Zero codes complete the group.
      if (dialect.form === Variant.UNIX) this.bitCount += (7 - this.codesInGroup) * width;
      this.forget();
    }
  }

  private ratioHasFallen(): boolean {
    if (this.bytesIn < this.checkpoint) return false;
    if (this.bytesIn > Ratio.HORIZON) {
      this.bytesIn >>= 1;
      this.bytesOut >>= 1;
    }
    const ratio = ((this.bytesIn * 256) / this.bytesOut) | 0;
    const hasFallen = ratio < this.bestRatio;
    this.bestRatio = ratio;
    this.checkpoint = this.bytesIn + Ratio.INTERVAL;
    return hasFallen;
  }

  private forget(): void {
    if (this.nextEntry > this.dialect.firstEntry) clearSlots(this.slots);
    this.nextEntry = this.dialect.firstEntry;
    this.codeWidth = this.dialect.firstWidth;
    this.codesInGroup = this.bestRatio = 0;
  }

  /** Puts the last match or, once that is out, the end code and padding. */
  private putEnding(): void {
    const dialect = this.dialect;
    if (this.matched !== Lzw.NO_CODE) {
      this.putBits(this.matched, this.codeWidth);
      this.matched = Lzw.NO_CODE;
      // This code adds no entry here, but it does in the decoder.
      if (this.nextEntry + 1 === this.wideningEntry()) this.codeWidth++;
      return;
    }
    if (dialect.endCode !== Lzw.NO_CODE) this.putBits(dialect.endCode, this.codeWidth);
    const spare = -this.bitCount & 7;
    // The codes of a small alphabet can be shorter than the padding, so there it must read as clear.
    this.putBits(dialect.form === Variant.ALPHABET ? (1 << spare) - 1 : 0, spare);
    this.ended = true;
  }

  private putBits(value: number, width: number): void {
    if (this.dialect.form === Variant.TIFF) this.bits = (this.bits << width) | value;
    else this.bits |= value << this.bitCount;
    this.bitCount += width;
  }

  /** Writes the whole bytes among the bits, and returns true when none is left waiting. */
  private drainBits(output: Ring): boolean {
    while (this.bitCount >= 8) {
      if (output.used === output.size) return false;
      this.bitCount -= 8;
      this.bytesOut++;
      if (this.dialect.form === Variant.TIFF) putByte(output, this.bits >> this.bitCount);
      else {
        putByte(output, this.bits);
        this.bits >>= 8;
      }
    }
    return true;
  }
}
