// LZSS in the heatshrink format: a one and a literal byte, or a zero, a distance and a length.
// Memory: the window, which starts as zeros.
// test/dictionary/plain-decoders.mjs has the same in plain form, to read first.
//
// The stream has no header and any bits can be read as tokens. Wrong settings show only as tokens
// that an encoder has no reason to write, or as an end that is not padding, so both are refused.

import { StreamCodec, starved } from "../../core/codec";
import type { Ring } from "../../core/ring";
import { readEnd, readUpTo, writeEnd, wroteUpTo } from "../../core/ring-spans";
import { Status } from "../../core/status";
import {
  type HeatshrinkOptions,
  Literal,
  lookaheadBitsOf,
  windowBitsOf,
} from "./heatshrink-options";

export interface HeatshrinkDecoderOptions extends HeatshrinkOptions {
  /** Accepts any bits, as the native decoder does. Wrong settings then always go unnoticed. */
  lenient?: boolean;
}

export class HeatshrinkDecoder extends StreamCodec {
  private readonly distanceBits: number;
  private readonly lengthBits: number;
  private readonly isStrict: boolean;
  private readonly recent: Uint8Array;
  /** How many bytes were written. Past the first window, only its remainder is kept true. */
  private place!: number;
  /** Of the current match; 0 between tokens. */
  private distance!: number;
  /** How much of it is still to be copied; 0 while its length has not been read. */
  private unwritten!: number;
  /** The literal that the last match could have taken in for nothing, or 0. */
  private needless!: number;
  private bits!: number;
  private bitCount!: number;

  static tableBytes(options: HeatshrinkOptions = {}): number {
    return 1 << windowBitsOf(options);
  }

  constructor(options: HeatshrinkDecoderOptions = {}) {
    super();
    this.distanceBits = windowBitsOf(options);
    this.lengthBits = lookaheadBitsOf(options);
    this.isStrict = !options.lenient;
    this.recent = new Uint8Array(1 << this.distanceBits);
    this.reset();
  }

  /** @internal */
  protected restart(): void {
    const recent = this.recent;
    for (let at = recent.length; at > 0;) recent[--at] = 0;
    this.place = this.distance = this.unwritten = this.needless = this.bits = this.bitCount = 0;
  }

  /** @internal */
  protected step(input: Ring, output: Ring): Status {
    let status: Status;
    do status = this.decodeSpan(input, output);
    while (
      status === Status.NEED_INPUT
        ? input.used > 0
        : status === Status.NEED_OUTPUT && output.used < output.size
    );
    if (status !== Status.NEED_INPUT) return status;
    // In a small window, padding can pass for the start of a match at distance 1.
    const unused = this.bitCount + (this.distance > 0 ? 1 + this.distanceBits : 0);
    const isPadding = unused < 8 && this.distance <= 1 && this.bits === 0;
    return input.closed && (isPadding || !this.isStrict) ? Status.DONE : starved(input);
  }

  /**
   * A token is `1` and a byte, or `0`, the distance less one and the length less one, high bit
   * first. Decodes until a span of either ring ends, and says which, or until a token is refused.
   */
  private decodeSpan(input: Ring, output: Ring): Status {
    const { recent, distanceBits, lengthBits, isStrict } = this;
    const mask = recent.length - 1;
    const matchBits = 1 + distanceBits + lengthBits;
    const source = input.data;
    const target = output.data;
    const sourceEnd = readEnd(input);
    const targetEnd = writeEnd(output);
    let { place, distance, unwritten, needless, bits, bitCount } = this;
    let head = input.head;
    let tail = output.tail;
    let status = Status.NEED_OUTPUT;

    for (;;) {
      if (unwritten > 0) {
        const count = unwritten < targetEnd - tail ? unwritten : targetEnd - tail;
        for (const end = tail + count; tail < end;) {
          const byte = recent[(place - distance) & mask];
          recent[place++ & mask] = byte;
          target[tail++] = byte;
        }
        unwritten -= count;
        if (unwritten > 0) break;
        distance = 0;
      }

      for (; bitCount <= 16 && head < sourceEnd; bitCount += 8) bits = (bits << 8) | source[head++];
      const isLiteral = distance === 0 && bits >> (bitCount - 1) !== 0;
      const width = isLiteral ? Literal.BITS : distance === 0 ? 1 + distanceBits : lengthBits;
      if (bitCount < width) {
        status = Status.NEED_INPUT;
        break;
      }
      if (isLiteral && tail === targetEnd) break;
      bitCount -= width;
      const field = bits >> bitCount;
      bits -= field << bitCount;

      if (isLiteral) {
        if (field === needless) {
          status = Status.SETTINGS_MISMATCH;
          break;
        }
        needless = 0;
        recent[place++ & mask] = field;
        target[tail++] = field;
      } else if (distance === 0) distance = field + 1;
      else {
        unwritten = field + 1;
        if (!isStrict) continue;
        // Literals would be shorter, or the same zeros lie nearer to the start of the stream.
        if (unwritten * Literal.BITS < matchBits || distance > place + unwritten) {
          status = Status.SETTINGS_MISMATCH;
          break;
        }
        const following = recent[(place - distance + (unwritten % distance)) & mask];
        needless = unwritten < 1 << lengthBits ? Literal.FLAG | following : 0;
      }
    }

    this.place = place > mask ? recent.length | (place & mask) : place;
    this.distance = distance;
    this.unwritten = unwritten;
    this.needless = needless;
    this.bits = bits;
    this.bitCount = bitCount;
    readUpTo(input, head);
    wroteUpTo(output, tail);
    return status;
  }
}
