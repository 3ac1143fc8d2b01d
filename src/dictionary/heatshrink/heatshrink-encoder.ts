// LZSS in the heatshrink format: at each place, the longest match in the window or else a literal.
// Places that start with the same two bytes are chained, nearest first, so few are compared.
// Memory: two windows of bytes, for past and lookahead, and two bytes a place for links and heads.

import { StreamCodec } from "../../core/codec";
import type { Ring } from "../../core/ring";
import { readEnd, readUpTo, writeEnd, wroteUpTo } from "../../core/ring-spans";
import { Status } from "../../core/status";
import {
  type HeatshrinkOptions,
  Literal,
  lookaheadBitsOf,
  windowBitsOf,
} from "./heatshrink-options";

const enum Search {
  /** Places are numbered modulo 65,536. A stale link costs a comparison and does no harm. */
  PLACE_MASK = 0xffff,
  /** Odd, so no bit of the first byte is lost; above 26, so pairs of letters seldom collide. */
  HASH_FACTOR = 37,
  /** Bounds the time for one token. It is all of Espruino's window. */
  MOST_TRIES = 256,
}

/** At worst n bytes become `ceil(n * 9 / 8)`. */
export class HeatshrinkEncoder extends StreamCodec {
  private readonly distanceBits: number;
  private readonly lengthBits: number;
  private readonly recent: Uint8Array;
  /** The latest place for each hash of two bytes. */
  private readonly heads: Uint16Array;
  /** For each place in the window, the one before it with the same hash. */
  private readonly links: Uint16Array;
  /** The place of the next byte to encode, and how many bytes are held from there on. */
  private place!: number;
  private ahead!: number;
  /** The distance of the match that `longestMatch` found. */
  private distance!: number;
  /** The length of a match of which only the distance is out: both may not fit in `bits`. */
  private matched!: number;
  private bits!: number;
  private bitCount!: number;

  static tableBytes(options: HeatshrinkOptions = {}): number {
    return 6 << windowBitsOf(options);
  }

  constructor(options: HeatshrinkOptions = {}) {
    super();
    this.distanceBits = windowBitsOf(options);
    this.lengthBits = lookaheadBitsOf(options);
    this.recent = new Uint8Array(2 << this.distanceBits);
    this.heads = new Uint16Array(1 << this.distanceBits);
    this.links = new Uint16Array(1 << this.distanceBits);
    this.reset();
  }

  /** @internal */
  protected restart(): void {
    const heads = this.heads;
    for (let hash = heads.length; hash > 0;) heads[--hash] = 0;
    // This leaves place 0, which empty heads name, just outside the window.
    this.place = heads.length + 1;
    this.ahead = this.distance = this.matched = this.bits = this.bitCount = 0;
  }

  /** @internal */
  protected step(input: Ring, output: Ring): Status {
    for (;;) {
      // Waiting for a full lookahead keeps the output the same however the input is cut up.
      const reserve = input.closed && input.used === 0 ? 0 : 1 << this.lengthBits;
      if (this.bitCount >= 8 && output.used === output.size) return Status.NEED_OUTPUT;
      if (this.bitCount >= 8 || this.ahead > reserve) this.encodeSpan(output, reserve);
      else if (input.used > 0) this.load(input);
      else if (!input.closed) return Status.NEED_INPUT;
      else if (this.bitCount === 0) return Status.DONE;
      else {
        this.bits <<= 8 - this.bitCount;
        this.bitCount = 8;
      }
    }
  }

  private load(input: Ring): void {
    const recent = this.recent;
    const mask = recent.length - 1;
    const source = input.data;
    let head = input.head;
    let to = this.place + this.ahead;
    const end = Math.min(readEnd(input), head + this.links.length - this.ahead) | 0;
    this.ahead += end - head;
    while (head < end) recent[to++ & mask] = source[head++];
    readUpTo(input, head);
  }

  /** Encodes until only `reserve` bytes are ahead, or a span of the output ends. */
  private encodeSpan(output: Ring, reserve: number): void {
    const { recent, heads, links, distanceBits, lengthBits } = this;
    const mask = recent.length - 1;
    const windowMask = links.length - 1;
    const longest = 1 << lengthBits;
    const matchBits = 1 + distanceBits + lengthBits;
    const target = output.data;
    const targetEnd = writeEnd(output);
    let { place, ahead, matched, bits, bitCount } = this;
    let tail = output.tail;

    for (;;) {
      while (bitCount >= 8 && tail < targetEnd) {
        bitCount -= 8;
        target[tail++] = bits >> bitCount;
      }
      if (bitCount >= 8 || ahead <= reserve) break;

      let byte = recent[place & mask];
      let covered = matched;
      if (matched > 0) {
        bits = (bits << lengthBits) | (matched - 1);
        bitCount += lengthBits;
        matched = 0;
      } else {
        const hash = byte * Search.HASH_FACTOR + recent[(place + 1) & mask];
        const from = heads[hash & windowMask];
        if (((place - from - 1) & Search.PLACE_MASK) <= windowMask) {
          matched = this.longestMatch(place, from, ahead < longest ? ahead : longest);
        }
        if (matched > 1 && matched * Literal.BITS > matchBits) {
          bits = (bits << (1 + distanceBits)) | (this.distance - 1);
          bitCount += 1 + distanceBits;
          continue;
        }
        bits = (bits << Literal.BITS) | Literal.FLAG | byte;
        bitCount += Literal.BITS;
        matched = 0;
        covered = 1;
      }

      ahead -= covered;
      for (const end = place + covered; place < end; place++) {
        const following = recent[(place + 1) & mask];
        const hash = (byte * Search.HASH_FACTOR + following) & windowMask;
        links[place & windowMask] = heads[hash];
        heads[hash] = place;
        byte = following;
      }
    }

    this.place = place & Search.PLACE_MASK;
    this.ahead = ahead;
    this.matched = matched;
    this.bits = bits;
    this.bitCount = bitCount;
    wroteUpTo(output, tail);
  }

  /** Follows the chain that starts at `from`, and returns the best length. */
  private longestMatch(place: number, from: number, longest: number): number {
    const { recent, links } = this;
    const mask = recent.length - 1;
    const windowMask = links.length - 1;
    let best = 0;
    let tried = 0;
    for (let tries = Search.MOST_TRIES; tries > 0; tries--) {
      const distance = (place - from) & Search.PLACE_MASK;
      if (distance <= tried || distance > links.length) break;
      tried = distance;
      // Only a match that goes on where the best one stopped can beat it.
      if (recent[(from + best) & mask] === recent[(place + best) & mask]) {
        let length = 0;
        while (
          length < longest &&
          recent[(from + length) & mask] === recent[(place + length) & mask]
        ) {
          length++;
        }
        if (length > best) {
          best = length;
          this.distance = distance;
          if (best === longest) break;
        }
      }
      from = links[from & windowMask];
    }
    return best;
  }
}
