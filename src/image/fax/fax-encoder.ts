// Group 3 and Group 4 encoding of packed rows. A one-dimensional line is its runs of white and
// black. A two-dimensional one places each change of colour against the row above, with the names
// of T.4: a0 is the position reached, a1 and a2 the next changes, b1 and b2 the next ones above.
//
// Memory: the code words, two rows and a short queue; 935 bytes for 1,728 pixels.

import { BitWriter } from "../../core/bit-writer";
import { StreamCodec } from "../../core/codec";
import { integerOption } from "../../core/options";
import type { Ring } from "../../core/ring";
import { putByte, takeByte } from "../../core/ring-bytes";
import { Status } from "../../core/status";
import { Eol, markedLength, markedWords, Mode, Run, Word } from "./fax-codes";
import { type FaxOptions, hasEols, Scheme, schemeOption, widthOption } from "./fax-options";
import { packedBytes, receiveRow, reverseByte } from "../packed-row";

export interface FaxEncoderOptions extends FaxOptions {
  /** For `g3-2d`: every k-th line is one-dimensional, which bounds an error's reach. Default 4. */
  k?: number;
  /** For Group 3: fill each line to this many bits, its end of line included. Default 0. */
  minLineBits?: number;
  /** Whether RTC (Group 3) or EOFB (Group 4) ends the page. Default true. */
  endMarker?: boolean;
}

const enum Phase {
  RECEIVE,
  CODE,
  ENDED,
}

const enum Queue {
  /** Coding pauses when this many bytes wait. */
  BATCH = 40,
  /** Enough for an aligned RTC, or for a mode and two short runs. */
  TOKEN = 24,
}

const enum Row {
  /** Pixels of both colours. */
  STOP_BYTE = 0x55,
  /** As a1 or b1: left of any a0, so that it is sought. */
  NOT_FOUND = -1,
}

function minLineBitsOption(options: FaxEncoderOptions): number {
  return integerOption("minLineBits", options.minLineBits, 0, 8192, 0);
}

function queueBytes(options: FaxEncoderOptions): number {
  const makeUpBytes = widthOption(options.width) >> 10;
  return Queue.BATCH + Queue.TOKEN + makeUpBytes + (minLineBitsOption(options) >> 3);
}

/** A row, and after it a byte of both colours, at which any run ends without a test for the edge. */
function createRow(width: number): Uint8Array {
  const row = new Uint8Array(packedBytes(width) + 1);
  row[row.length - 1] = Row.STOP_BYTE;
  return row;
}

/** The first pixel from `x` on that is not of `colour` (1 for black), or else `width`. */
function endOfRun(row: Uint8Array, width: number, x: number, colour: number): number {
  if (x >= width) return width;
  const same = colour * 0xff;
  let index = x >> 3;
  let other = (row[index] ^ same) & (0xff >> (x & 7));
  if (other === 0) {
    do index++;
    while (row[index] === same);
    other = row[index] ^ same;
  }
  x = index << 3;
  if (other < 0x10) {
    x += 4;
    other <<= 4;
  }
  if (other < 0x40) {
    x += 2;
    other <<= 2;
  }
  if (other < 0x80) x++;
  return x < width ? x : width;
}

/**
 * Reads whole rows until the input is closed. At worst a row takes 7 bits a pixel and 5 bytes, or
 * `minLineBits`, and the end of the page 13 bytes.
 */
export class FaxEncoder extends StreamCodec {
  private readonly columns: number;
  private readonly coding: Scheme;
  private readonly aligns: boolean;
  private readonly reverses: boolean;
  private readonly marksEnd: boolean;
  private readonly period: number;
  private readonly leastBits: number;
  /** `length << 8 | word`: no word has a one before its last eight bits. */
  private readonly words: Uint16Array;
  private readonly writer: BitWriter;
  private row: Uint8Array;
  private above: Uint8Array;

  private phase!: Phase;
  private filled!: number;
  /** Rows since the last one-dimensional one, where there are both kinds. */
  private sinceOneDimensional!: number;
  /** How many more bits this line needs before its end of line. */
  private bitsOwed!: number;
  private a0!: number;
  /** The colour at a0. */
  private colour!: number;

  static tableBytes(options: FaxEncoderOptions = {}): number {
    return 2 * (Word.COUNT + packedBytes(widthOption(options.width)) + 1) + queueBytes(options);
  }

  constructor(options: FaxEncoderOptions = {}) {
    super();
    this.columns = widthOption(options.width);
    this.coding = schemeOption(options);
    this.aligns = !!options.byteAlign;
    this.reverses = !!options.lsbFirst;
    this.marksEnd = options.endMarker !== false;
    this.period = integerOption("k", options.k, 1, 1 << 20, 4);
    this.leastBits = minLineBitsOption(options);
    this.words = new Uint16Array(markedWords());
    for (let index = 0; index < Word.COUNT; index++) {
      const length = markedLength(this.words[index]);
      this.words[index] += (length << 8) - (1 << length);
    }
    this.writer = new BitWriter(queueBytes(options));
    this.row = createRow(this.columns);
    this.above = createRow(this.columns);
    this.reset();
  }

  /** @internal */
  protected restart(): void {
    for (let index = 0; index < this.above.length - 1; index++) this.above[index] = 0;
    this.writer.reset();
    this.phase = Phase.RECEIVE;
    this.filled = this.sinceOneDimensional = this.bitsOwed = this.a0 = this.colour = 0;
  }

  /** @internal */
  protected step(input: Ring, output: Ring): Status {
    while (this.drain(output)) {
      if (this.phase === Phase.ENDED) return Status.DONE;
      if (this.phase === Phase.CODE) {
        const twoDimensional = this.coding === Scheme.G4 || this.sinceOneDimensional > 0;
        if (twoDimensional ? this.codeModes() : this.codeRuns()) this.endRow();
      } else {
        this.filled = receiveRow(input, this.row, this.columns, this.filled);
        if (this.filled === packedBytes(this.columns)) this.startRow();
        else if (!input.closed) return Status.NEED_INPUT;
        else if (this.filled > 0) return Status.TRUNCATED;
        else this.endPage();
      }
    }
    return Status.NEED_OUTPUT;
  }

  private drain(output: Ring): boolean {
    const queue = this.writer.queue;
    while (queue.used > 0 && output.used < output.size) {
      const byte = takeByte(queue);
      putByte(output, this.reverses ? reverseByte(byte) : byte);
    }
    return queue.used === 0;
  }

  private startRow(): void {
    if (hasEols(this.coding)) this.putEol(this.sinceOneDimensional === 0);
    this.bitsOwed = this.leastBits - Eol.LENGTH - (this.coding === Scheme.G3_2D ? 1 : 0);
    this.a0 = this.colour = this.filled = 0;
    this.phase = Phase.CODE;
  }

  private endRow(): void {
    if (this.coding === Scheme.G3_2D) {
      this.sinceOneDimensional = (this.sinceOneDimensional + 1) % this.period;
    } else if (!hasEols(this.coding) && this.aligns) this.writer.pad();
    const finished = this.row;
    this.row = this.above;
    this.above = finished;
    this.phase = Phase.RECEIVE;
  }

  private endPage(): void {
    if (this.marksEnd && this.coding !== Scheme.MH) {
      const count = this.coding === Scheme.G4 ? Eol.IN_EOFB : Eol.IN_RTC;
      for (let index = 0; index < count; index++) this.putEol(true);
    }
    this.writer.pad();
    this.phase = Phase.ENDED;
  }

  /** Puts any fill, the end of line, and the tag that says how the next line is coded. */
  private putEol(nextIsOneDimensional: boolean): void {
    const writer = this.writer;
    if (this.coding !== Scheme.G4) {
      for (; this.bitsOwed > 0; this.bitsOwed -= 8) writer.put(0, Math.min(this.bitsOwed, 8));
      if (this.aligns) writer.put(0, -(writer.bitCount + Eol.LENGTH) & 7);
    }
    writer.put(1, Eol.LENGTH);
    if (this.coding === Scheme.G3_2D) writer.put(nextIsOneDimensional ? 1 : 0, 1);
  }

  /** Codes until the queue has a batch. Returns true at the end of the row. */
  private codeRuns(): boolean {
    const width = this.columns;
    const queue = this.writer.queue;
    while (this.a0 < width && queue.used < Queue.BATCH) {
      const a1 = endOfRun(this.row, width, this.a0, this.colour);
      this.putRun(a1 - this.a0, this.colour);
      this.a0 = a1;
      this.colour ^= 1;
    }
    return this.a0 === width;
  }

  /** The same for a two-dimensional line. */
  private codeModes(): boolean {
    const width = this.columns;
    const queue = this.writer.queue;
    const row = this.row;
    const above = this.above;
    let a0 = this.a0;
    let colour = this.colour;
    // A change found far ahead is kept until it is reached, so that the work stays linear.
    let a1: number = Row.NOT_FOUND;
    let b1: number = Row.NOT_FOUND;
    while (a0 < width && queue.used < Queue.BATCH) {
      if (a1 <= a0) a1 = endOfRun(row, width, a0, colour);
      if (b1 <= a0) {
        // A row starts left of its first pixel, where the row above is white too.
        const sameAbove = a0 + colour === 0 ? 0 : endOfRun(above, width, a0, colour ^ 1);
        b1 = endOfRun(above, width, sameAbove, colour);
      }
      const b2 = b1 < a1 ? endOfRun(above, width, b1, colour ^ 1) : width;
      if (b2 < a1) {
        this.putWord(Word.MODES + Mode.PASS);
        a0 = b2;
      } else if (a1 - b1 <= Mode.VERTICAL && b1 - a1 <= Mode.VERTICAL) {
        this.putWord(Word.MODES + Mode.VERTICAL + a1 - b1);
        a0 = a1;
        colour ^= 1;
        b1 = Row.NOT_FOUND;
      } else {
        const a2 = endOfRun(row, width, a1, colour ^ 1);
        this.putWord(Word.MODES + Mode.HORIZONTAL);
        this.putRun(a1 - a0, colour);
        this.putRun(a2 - a1, colour ^ 1);
        a0 = a2;
      }
    }
    this.a0 = a0;
    this.colour = colour;
    return a0 === width;
  }

  private putRun(length: number, colour: number): void {
    const first = colour * Word.PER_COLOUR;
    while (length >= Run.LEAST_MAKE_UP) {
      const steps = Math.min(length, Run.MOST_MAKE_UP) >> Run.MAKE_UP_BITS;
      this.putWord(first + Run.LEAST_MAKE_UP - 1 + steps);
      length -= steps << Run.MAKE_UP_BITS;
    }
    this.putWord(first + length);
  }

  private putWord(index: number): void {
    const entry = this.words[index];
    this.writer.put(entry & 0xff, entry >> 8);
    this.bitsOwed -= entry >> 8;
  }
}
