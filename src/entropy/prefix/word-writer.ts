import { BitReader } from "../../core/bit-reader";
import { BitWriter } from "../../core/bit-writer";
import type { Ring } from "../../core/ring";
import { readEnd, readUpTo, writeEnd, wroteUpTo } from "../../core/ring-spans";
import { Status } from "../../core/status";
import type { PrefixCode } from "./prefix-code";

export const enum Words {
  /** A word of 16 bits, or the stop bit, after 7 bits that were waiting. */
  QUEUE_BYTES = 3,
}

/** Cuts bytes into symbols and writes their words. It has a queue of `Words.QUEUE_BYTES`. */
export class WordWriter extends BitWriter {
  private readonly code: PrefixCode;
  private readonly symbols: BitReader;

  constructor(code: PrefixCode) {
    super(Words.QUEUE_BYTES);
    this.code = code;
    this.symbols = new BitReader();
  }

  restart(): void {
    this.reset();
    this.symbols.reset();
  }

  /** Codes `source` until it is closed and empty. Zeros complete its last symbol. */
  putWords(source: Ring, output: Ring): Status {
    const { code, symbols } = this;
    const width = code.symbolBits;
    while (this.drain(output)) {
      if (width === 8) this.putByteWords(source, output);
      if (!symbols.load(source, width)) {
        if (!source.closed) return Status.NEED_INPUT;
        if (symbols.bitCount <= 0) return Status.DONE;
      }
      const symbol = symbols.peek(width);
      symbols.bitCount = symbols.bitCount > width ? symbols.bitCount - width : 0;
      if (code.lengths[symbol] === 0) return Status.BAD_VALUE;
      this.put(code.words[symbol], code.lengths[symbol]);
    }
    return Status.NEED_OUTPUT;
  }

  /** The hot form of `putWords`: as many bytes as surely fit before either ring wraps. */
  private putByteWords(source: Ring, output: Ring): void {
    const { lengths, words } = this.code;
    const from = source.data;
    const to = output.data;
    let { bits, bitCount } = this;
    let head = source.head;
    let tail = output.tail;
    const end = Math.min(readEnd(source), head + ((writeEnd(output) - tail) >> 1)) | 0;
    for (; head < end; head++) {
      const symbol = from[head];
      const length = lengths[symbol];
      if (length === 0) break;
      bits = (bits << length) | words[symbol];
      bitCount += length;
      if (bitCount >= 16) {
        bitCount -= 16;
        to[tail++] = bits >> (bitCount + 8);
        to[tail++] = bits >> bitCount;
      }
    }
    if (bitCount >= 8) {
      bitCount -= 8;
      to[tail++] = bits >> bitCount;
    }
    readUpTo(source, head);
    wroteUpTo(output, tail);
    this.bits = bits;
    this.bitCount = bitCount;
  }
}
