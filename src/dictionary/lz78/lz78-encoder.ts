// LZ78. Each phrase is the longest earlier phrase that matches, plus one symbol, and is written as
// that phrase's index and the symbol. A full dictionary is emptied. Memory: a hash table of six
// bytes a phrase.

import { BitWriter } from "../../core/bit-writer";
import { CodecId } from "../../core/envelope/envelope";
import { EnvelopeEncoder, envelopeEncoderBytes } from "../../core/envelope/envelope-encoder";
import { integerOption } from "../../core/options";
import type { Ring } from "../../core/ring";
import { readEnd, readUpTo } from "../../core/ring-spans";
import { Status } from "../../core/status";
import { isSymbolWidth, Lz78, type Lz78Options } from "./lz78-options";
import { clearSlots, maxBitsOption, Slot, slotCount } from "../phrase-hash";

const enum Queue {
  /** The longest token, 20 bits, after 7 that were waiting. */
  BYTES = 3,
}

/** At worst each symbol costs `maxBits + symbolBits` bits, and the envelope adds 11 bytes. */
export class Lz78Encoder extends EnvelopeEncoder {
  private readonly symbolWidth: number;
  private readonly capacity: number;
  private readonly slots: Int32Array;
  private readonly writer: BitWriter;
  /** The index of the phrase that is being read. Index 0 is the empty phrase. */
  private nextPhrase = 1;
  private indexWidth!: number;
  /** The phrase that has matched so far, and its key in the hash table. */
  private matched!: number;
  private matchedKey!: number;
  /** The input byte that is being split into symbols, and how many of its bits are left. */
  private bits!: number;
  private bitCount!: number;

  static tableBytes(options: Lz78Options = {}): number {
    const slotBytes = 4 * slotCount(maxBitsOption(options.maxBits, Lz78.MOST_BITS));
    return envelopeEncoderBytes(Lz78.PARAMETER_COUNT) + slotBytes + Queue.BYTES;
  }

  constructor(options: Lz78Options = {}) {
    const symbolBits = integerOption("symbolBits", options.symbolBits, 1, 8, 8);
    if (!isSymbolWidth(symbolBits)) throw new Error("symbolBits must be 1, 2, 4 or 8");
    const maxBits = maxBitsOption(options.maxBits, Lz78.MOST_BITS);
    super(CodecId.LZ78, [symbolBits, maxBits]);
    this.symbolWidth = symbolBits;
    this.capacity = 1 << maxBits;
    this.slots = new Int32Array(slotCount(maxBits));
    this.writer = new BitWriter(Queue.BYTES);
    this.reset();
  }

  /** @internal */
  protected restartPayload(): void {
    this.matched = this.matchedKey = this.bits = this.bitCount = 0;
    this.writer.reset();
    this.forget();
  }

  /** @internal */
  protected encodePayload(input: Ring, output: Ring): Status {
    const writer = this.writer;
    while (writer.drain(output)) {
      if (input.used > 0 || this.bitCount > 0) this.extendPhrase(input);
      else if (!input.closed) return Status.NEED_INPUT;
      // An unfinished phrase is one that is known, and goes out as it did the first time.
      else if (this.matched !== 0) this.putPhrase(this.matchedKey);
      else if (writer.bitCount > 0) writer.pad();
      else return Status.DONE;
    }
    return Status.NEED_OUTPUT;
  }

  /** Reads symbols until the phrase is new, or a span of the input ends. */
  private extendPhrase(input: Ring): void {
    const { slots, symbolWidth } = this;
    const size = slots.length;
    const symbolMask = (1 << symbolWidth) - 1;
    const source = input.data;
    const sourceEnd = readEnd(input);
    let { matched, bits, bitCount } = this;
    let head = input.head;
    let key: number;
    let slot: number;
    do {
      if (bitCount === 0) {
        bits = source[head++];
        bitCount = 8;
      }
      bitCount -= symbolWidth;
      const symbol = (bits >> bitCount) & symbolMask;
      key = (matched << 8) | symbol;
      slot = key % size;
      let found = slots[slot];
      while (found >>> Slot.CODE_BITS !== key && found !== 0) {
        slot = (slot + symbol + 1) % size;
        found = slots[slot];
      }
      matched = found & Slot.CODE_MASK;
    } while (matched !== 0 && (head < sourceEnd || bitCount > 0));
    this.matched = matched;
    this.matchedKey = key;
    this.bits = bits;
    this.bitCount = bitCount;
    readUpTo(input, head);
    if (matched !== 0) return;
    slots[slot] = (key << Slot.CODE_BITS) | this.nextPhrase;
    this.putPhrase(key);
  }

  private putPhrase(key: number): void {
    const symbolWidth = this.symbolWidth;
    this.writer.put(((key >> 8) << symbolWidth) | (key & 255), this.indexWidth + symbolWidth);
    this.matched = 0;
    this.nextPhrase++;
    if (this.nextPhrase === this.capacity) this.forget();
    else if (this.nextPhrase > 1 << this.indexWidth) this.indexWidth++;
  }

  private forget(): void {
    if (this.nextPhrase > 1) clearSlots(this.slots);
    this.nextPhrase = 1;
    this.indexWidth = 0;
  }
}
