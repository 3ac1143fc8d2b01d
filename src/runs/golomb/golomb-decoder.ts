import { BitReader } from "../../core/bit-reader";
import { starved } from "../../core/codec";
import { CrcTable, makeCrcTable, updateRingCrcByTable } from "../../core/crc32-table";
import { CodecId } from "../../core/envelope/envelope";
import { EnvelopeDecoder, envelopeDecoderBytes } from "../../core/envelope/envelope-decoder";
import { integerOption } from "../../core/options";
import type { Ring } from "../../core/ring";
import { readEnd, readUpTo, writeEnd, wroteUpTo } from "../../core/ring-spans";
import { Status } from "../../core/status";
import { remainderWidth } from "../../entropy/golomb/golomb-code";
import { levelWidth, Runs } from "./golomb-format";
import { RunTables, runTablesBytes } from "./golomb-tables";
import { Change, RunWindow, Window } from "./golomb-window";

export interface GolombDecoderOptions {
  /** Reads the differential form. */
  differential?: boolean;
  /** The width of the look-up tables' index: 0 (no tables) to 12, by default 10. */
  lookupBits?: number;
}

const enum Ending {
  /** The tail flag, the stop bit and the padding. */
  MOST_BITS = 9,
  /** With this many bits loaded, the next token is whole and is no part of the ending. */
  SAFE_BITS = 23,
  /** In place of the tail flag, until the end of the payload is in sight. */
  UNSEEN = -1,
}

function lookupBitsOption(options: GolombDecoderOptions | undefined): number {
  return integerOption("lookupBits", options && options.lookupBits, 0, 12, 10);
}

/**
 * Reads what `GolombEncoder` writes, at any order.
 * Tables: 1,094 + 10 * 2^lookupBits bytes, or 70 where `lookupBits` is 0.
 */
export class GolombDecoder extends EnvelopeDecoder {
  /** After DONE: how many zeros were added to fill the last byte of the output. */
  spareBits = 0;
  private readonly isDifferential: boolean;
  private readonly reader: BitReader;
  private readonly window: RunWindow;
  private readonly tables: RunTables | undefined;
  private readonly crcTable: Int32Array | undefined;
  private fixedOrder: number = Runs.ADAPTIVE;
  private fixedWidth = 0;
  private usesTable = false;
  /** Whether the likelier bit has been read. */
  private started = false;
  private tailFlag = 0;
  /** The last token's tail as a `Change`, or 0. It waits until more is known to follow. */
  private dueTail = 0;

  constructor(options?: GolombDecoderOptions) {
    const differential = !!(options && options.differential);
    super(differential ? CodecId.DIFF_GOLOMB : CodecId.GOLOMB, Runs.PARAMETER_COUNT);
    this.isDifferential = differential;
    this.reader = new BitReader();
    this.window = new RunWindow();
    const lookupBits = lookupBitsOption(options);
    if (lookupBits > 0) {
      this.tables = new RunTables(lookupBits);
      this.crcTable = makeCrcTable();
    }
    this.reset();
  }

  static tableBytes(options?: GolombDecoderOptions): number {
    const lookupBits = lookupBitsOption(options);
    const tables = lookupBits > 0 ? runTablesBytes(lookupBits) + CrcTable.BYTES : 0;
    return envelopeDecoderBytes(Runs.PARAMETER_COUNT) + Window.FILL_BYTES + tables;
  }

  /** @internal */
  protected override addToCrc(crc: number, ring: Ring, from: number, count: number): number {
    if (!this.crcTable) return super.addToCrc(crc, ring, from, count);
    return updateRingCrcByTable(this.crcTable, crc, ring, from, count);
  }

  /** @internal */
  protected beginPayload(parameters: Uint8Array): Status {
    const order = parameters[0] | (parameters[1] << 8);
    if (order > Runs.MAX_ORDER) return Status.BAD_HEADER;
    const tail = this.isDifferential ? Change.ALL_BITS : Change.ONE_BIT;
    this.fixedOrder = order;
    this.fixedWidth = remainderWidth(order);
    this.usesTable = !!this.tables && this.tables.prepare(order, tail);
    this.dueTail = this.spareBits = 0;
    this.started = false;
    this.tailFlag = Ending.UNSEEN;
    this.reader.reset();
    return Status.DONE;
  }

  /**
   * @internal The payload is the likelier bit, the tokens of golomb-format.ts, a flag that says
   * whether the last run has its tail, a 1, and zeros to the end of the byte.
   */
  protected decodePayload(input: Ring, output: Ring): Status {
    const { reader, window } = this;
    if (!this.started) {
      if (!reader.load(input, 1)) return starved(input);
      const ones = this.isDifferential ? Change.EVERY_OTHER_BIT : Change.ALL_BITS;
      window.begin(reader.take(1) === 1 ? ones : 0);
      this.started = true;
    }
    while (window.flush(output)) {
      if (this.tailFlag === Ending.UNSEEN && !reader.load(input, Ending.SAFE_BITS)) {
        if (!input.closed) return Status.NEED_INPUT;
        if (!this.takeEnding()) return Status.TRUNCATED;
      }
      if (reader.bitCount <= 0) return this.finish(output);
      this.applyTail();
      if (!this.usesTable || !this.tables!.decode(reader, input, window, output)) {
        this.takeTokens(input, output);
      }
    }
    return Status.NEED_OUTPUT;
  }

  private applyTail(): void {
    const window = this.window;
    if (this.dueTail !== 0) window.upcoming ^= this.dueTail >>> window.position++;
    this.dueTail = 0;
  }

  /**
   * The decoder without tables. It takes one token, and goes on until a ring's span ends or a long
   * run needs `flush`. test/bench/peers/golomb.js has a plainer one, which goes bit by bit.
   */
  private takeTokens(input: Ring, output: Ring): void {
    const { reader, window, fixedOrder, isDifferential } = this;
    const source = input.data;
    const target = output.data;
    const headEnd = readEnd(input);
    const tailEnd = writeEnd(output) - 8;
    const plainTail = isDifferential ? Change.ALL_BITS : Change.ONE_BIT;
    let head = input.head;
    let tail = output.tail;
    let { bits, bitCount } = reader;
    let { upcoming, position, level, otherLevel } = window;
    let width = fixedOrder > 0 ? this.fixedWidth : levelWidth(level);
    let token = reader.peek(1 + width);
    let change: number;
    for (;;) {
      if (token >> width === 1) {
        bitCount--;
        change = 0;
        position += fixedOrder || 1 << width;
        if (fixedOrder === Runs.ADAPTIVE && level < Runs.TOP_LEVEL) width = levelWidth(++level);
      } else if (fixedOrder > 0) {
        const shortWords = (1 << width) - fixedOrder;
        const isShort = token >> 1 < shortWords;
        bitCount -= isShort ? width : width + 1;
        position += isShort ? token >> 1 : token - shortWords;
        change = plainTail;
      } else {
        bitCount -= width + 1;
        position += token;
        // Below the lowest level the bits change roles, so the tail is the first bit of a run.
        change = level > 0 ? plainTail : Change.ALL_BITS;
        if (level > 0) level--;
        if (isDifferential) {
          const next = otherLevel;
          otherLevel = level;
          level = next;
        }
        width = levelWidth(level);
      }
      while (bitCount < Ending.SAFE_BITS && head < headEnd) {
        bits = (bits << 8) | source[head++];
        bitCount += 8;
      }
      if (bitCount < Ending.SAFE_BITS) break;
      if (position > 7) {
        if (position > 63 || tail >= tailEnd) break;
        do {
          target[tail++] = upcoming >> 24;
          upcoming = (upcoming << 8) | ((upcoming & 3) * 0x55);
          position -= 8;
        } while (position > 7);
      }
      if (change !== 0) upcoming ^= change >>> position++;
      token = (bits >> (bitCount - 1 - width)) & ((2 << width) - 1);
    }
    this.dueTail = change;
    window.level = level;
    window.otherLevel = otherLevel;
    reader.bits = bits;
    reader.bitCount = bitCount;
    window.upcoming = upcoming;
    window.position = position;
    readUpTo(input, head);
    wroteUpTo(output, tail);
  }

  /** Takes the padding, the stop bit and the tail flag off the far end of the loaded bits. */
  private takeEnding(): boolean {
    const reader = this.reader;
    let length = 2;
    while (length <= Ending.MOST_BITS && ((reader.bits >> (length - 2)) & 1) === 0) length++;
    if (length > Ending.MOST_BITS || length > reader.bitCount) return false;
    this.tailFlag = (reader.bits >> (length - 1)) & 1;
    reader.bits >>= length;
    reader.bitCount -= length;
    return true;
  }

  private finish(output: Ring): Status {
    const window = this.window;
    if (this.reader.bitCount < 0) return Status.TRUNCATED;
    if (this.tailFlag === 1) this.applyTail();
    this.dueTail = 0;
    if ((window.position & 7) > 0) {
      this.spareBits = 8 - window.position;
      window.upcoming &= ~(Change.ALL_BITS >>> window.position);
      window.position = 8;
    }
    return window.flush(output) ? Status.DONE : Status.NEED_OUTPUT;
  }
}
