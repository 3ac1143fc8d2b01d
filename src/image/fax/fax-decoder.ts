// Group 3 and Group 4 decoding into packed rows. This file follows what lies between the lines:
// fill, ends of line, tags and the end of the page. FaxLineReader reads the lines themselves.
//
// A Group 3 line counts as good only once its end of line has arrived where it should. In place
// of a bad one the row above is repeated, and so it is for two-dimensional lines that build on it.
//
// Memory: the code tables, two bytes a pixel and two rows; 5,668 bytes for 1,728 pixels.

import { BitReader } from "../../core/bit-reader";
import { starved, StreamCodec } from "../../core/codec";
import { integerOption } from "../../core/options";
import type { Ring } from "../../core/ring";
import { Status } from "../../core/status";
import { Eol } from "./fax-codes";
import { FaxLineReader, faxLineReaderBytes } from "./fax-line-reader";
import { type FaxOptions, hasEols, Scheme, schemeOption, widthOption } from "./fax-options";
import { sendRow } from "../packed-row";

export interface FaxDecoderOptions extends FaxOptions {
  /** Stop after this many rows, and call fewer an error. Default: read to the page's end. */
  height?: number;
}

const enum Phase {
  FIRST_BITS,
  TAG,
  START,
  LINE,
  SEEK_EOL,
  ENDED,
}

/** What came between the last end of line and the one being sought. */
const enum Found {
  NOTHING,
  WHOLE_LINE,
  BAD_LINE,
}

const enum Noise {
  /** No word starts with this many zeros. */
  ZEROS_IN_NO_WORD = 8,
  /** A word ends in at most this many, which a bad line may have taken from its end of line. */
  ZEROS_ENDING_A_WORD = 3,
  /** Ones that may follow a whole line: some writers add an empty run, or pad with ones. */
  MOST_PADDING_ONES = 7,
}

const hasOneBitAtMost = (bits: number): boolean => (bits & (bits - 1)) === 0;

/** Whether a single one stands among the zeros that `bits` would need to end in an end of line. */
function isDamagedEol(bits: number): boolean {
  const wrong = bits ^ 1;
  return wrong > 1 && wrong <= 1 << Eol.ZEROS && hasOneBitAtMost(wrong);
}

/** Ends at RTC, at EOFB, after `height` rows, or where the input is closed between two lines. */
export class FaxDecoder extends StreamCodec {
  /** How many rows this page has had so far. */
  rows!: number;
  /** How many of them stand in for a damaged line. */
  concealedLines!: number;

  private readonly coding: Scheme;
  private readonly aligns: boolean;
  private readonly rowLimit: number;
  private readonly reader: BitReader;
  private readonly lines: FaxLineReader;

  private phase!: Phase;
  /** How many bytes of the last row have been written. */
  private sent!: number;
  private twoDimensional!: boolean;
  private aboveIsLost!: boolean;
  /** Ends of line since the last line, or since the start. */
  private eolCount!: number;
  private found!: Found;
  /** Whether the page opens with an end of line but for one bit, so that a line must follow. */
  private opensLikeEol!: boolean;
  /** In the search for an end of line: the zeros in a row, and the ones passed over. */
  private zeros!: number;
  private strayOnes!: number;

  static tableBytes(options: FaxDecoderOptions = {}): number {
    return faxLineReaderBytes(widthOption(options.width));
  }

  constructor(options: FaxDecoderOptions = {}) {
    super();
    this.coding = schemeOption(options);
    this.aligns = !!options.byteAlign;
    this.rowLimit = integerOption("height", options.height, 0, 1 << 30, 0);
    this.reader = new BitReader();
    this.lines = new FaxLineReader(widthOption(options.width), !!options.lsbFirst, this.reader);
    this.reset();
  }

  /** @internal */
  protected restart(): void {
    this.reader.reset();
    this.lines.clear();
    this.phase = hasEols(this.coding) ? Phase.FIRST_BITS : Phase.START;
    this.sent = this.lines.row.length;
    this.twoDimensional = this.coding === Scheme.G4;
    this.aboveIsLost = this.opensLikeEol = false;
    this.rows = this.concealedLines = this.eolCount = this.zeros = this.strayOnes = 0;
    this.found = Found.NOTHING;
  }

  /**
   * @internal In Group 3 each line follows an end of line (EOL): eleven or more zeros and a one. In
   * two dimensions a tag bit comes between them, 1 for a one-dimensional line. Six EOLs end the
   * page. Group 4 is two-dimensional lines with nothing between them, and then two EOLs.
   */
  protected step(input: Ring, output: Ring): Status {
    const row = this.lines.row;
    let status = Status.DONE;
    while (status === Status.DONE) {
      if (this.sent < row.length) {
        this.sent = sendRow(output, row, row.length, this.sent);
        if (this.sent < row.length) return Status.NEED_OUTPUT;
      }
      if (this.phase === Phase.START) status = this.startLine(input);
      else if (this.phase === Phase.LINE) status = this.readLine(input);
      else if (this.phase === Phase.SEEK_EOL) status = this.seekEol(input);
      else if (this.phase === Phase.TAG) status = this.readTag(input);
      else if (this.phase === Phase.FIRST_BITS) status = this.inspectFirstBits(input);
      else return this.rows < this.rowLimit ? Status.TRUNCATED : Status.DONE;
    }
    return status;
  }

  // Each phase returns DONE when the next may begin.

  private inspectFirstBits(input: Ring): Status {
    const reader = this.reader;
    while (reader.bitCount < 16 && hasOneBitAtMost(reader.peek(8))) {
      if (this.lines.loadByte(input)) continue;
      if (!input.closed) return Status.NEED_INPUT;
      break;
    }
    // An end of line takes 12 bits, or 16 where it is filled to end on a byte.
    this.opensLikeEol = isDamagedEol(reader.peek(12)) || isDamagedEol(reader.peek(16));
    this.phase = Phase.START;
    return Status.DONE;
  }

  private readTag(input: Ring): Status {
    if (this.reader.bitCount === 0 && !this.lines.loadByte(input)) return this.endAtClose(input);
    this.twoDimensional = this.reader.take(1) === 0;
    this.phase = Phase.START;
    return Status.DONE;
  }

  private startLine(input: Ring): Status {
    const reader = this.reader;
    if (reader.peek(Noise.ZEROS_IN_NO_WORD) === 0) {
      if (reader.bitCount >= Noise.ZEROS_IN_NO_WORD) this.startSeeking(Found.NOTHING);
      else if (!this.lines.loadByte(input)) return this.endAtClose(input);
    } else if (this.twoDimensional && this.aboveIsLost) this.startSeeking(Found.BAD_LINE);
    else {
      this.lines.startLine(this.twoDimensional);
      this.phase = Phase.LINE;
    }
    return Status.DONE;
  }

  private readLine(input: Ring): Status {
    const status = this.lines.readLine(input);
    if (status === Status.NEED_INPUT) return starved(input);
    if (!hasEols(this.coding)) {
      if (status !== Status.DONE) return status;
      if (this.aligns) this.reader.bitCount &= ~7;
      this.phase = Phase.START;
      this.addRow(true);
    } else if (status !== Status.DONE) {
      // The reader still holds the bits that it has just given out.
      this.reader.bitCount += Noise.ZEROS_ENDING_A_WORD;
      this.startSeeking(Found.BAD_LINE);
    } else if (this.rows + 1 === this.rowLimit) this.addRow(true);
    else this.startSeeking(Found.WHOLE_LINE);
    return Status.DONE;
  }

  private startSeeking(found: Found): void {
    this.found = found;
    this.zeros = this.strayOnes = 0;
    this.phase = Phase.SEEK_EOL;
  }

  private seekEol(input: Ring): Status {
    const reader = this.reader;
    while (reader.bitCount > 0 || this.lines.loadByte(input)) {
      if (((reader.bits >> --reader.bitCount) & 1) === 0) {
        if (this.zeros < Eol.ZEROS) this.zeros++;
      } else if (this.zeros === Eol.ZEROS) return this.passEol();
      else if (!hasEols(this.coding)) return Status.BAD_CODE;
      else {
        // Right after a whole line an end of line is due, so one wrong bit in it is read as zero.
        // That saves the next row, and the page keeps its length.
        const forgiven = this.found === Found.WHOLE_LINE && this.strayOnes === 0;
        this.zeros = forgiven ? this.zeros + 1 : 0;
        if (this.strayOnes <= Noise.MOST_PADDING_ONES) this.strayOnes++;
      }
    }
    if (input.closed) this.settleLine(Noise.MOST_PADDING_ONES);
    return this.endAtClose(input);
  }

  private passEol(): Status {
    this.phase = this.coding === Scheme.G3_2D ? Phase.TAG : Phase.START;
    // A damaged two-dimensional line often reaches the edge exactly, but too early.
    this.settleLine(this.twoDimensional ? 1 : Noise.MOST_PADDING_ONES);
    const endOfPage = this.coding === Scheme.G4 ? Eol.IN_EOFB : Eol.IN_RTC;
    if (++this.eolCount >= endOfPage && this.rows > 0) this.phase = Phase.ENDED;
    return Status.DONE;
  }

  /** Makes a row of what was found, now that all that follows it is known. */
  private settleLine(mostStrayOnes: number): void {
    if (this.found === Found.WHOLE_LINE && this.strayOnes <= mostStrayOnes) this.addRow(true);
    else if (this.found !== Found.NOTHING || this.strayOnes > 0) {
      // Other noise before the first end of line is not part of the page.
      if (this.rows + this.eolCount > 0 || this.opensLikeEol) this.addRow(false);
    }
  }

  private addRow(isGood: boolean): void {
    if (isGood) this.lines.paint();
    else this.concealedLines++;
    this.aboveIsLost = !isGood;
    this.sent = this.eolCount = 0;
    if (++this.rows === this.rowLimit) this.phase = Phase.ENDED;
  }

  private endAtClose(input: Ring): Status {
    if (!input.closed) return Status.NEED_INPUT;
    this.phase = Phase.ENDED;
    return Status.DONE;
  }
}
