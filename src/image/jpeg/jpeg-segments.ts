// Reads the marker segments of a JPEG a byte at a time, and keeps the tables that they define.
// Only the scan's header says which tables are meant, so until then they stay as they came.

import { Status } from "../../core/status";
import { Prefix, type PrefixTable } from "../../entropy/prefix/prefix-table";
import { Jpeg, Marker } from "./jpeg-format";

export const enum Segments {
  QUANTIZERS = 4,
  /** A code is the count of words of each length, then their symbols. Two are DC, two AC. */
  DC_BYTES = 16 + 16,
  AC_BYTES = 16 + 256,
  CODE_BYTES = 2 * (DC_BYTES + AC_BYTES),
  /** Enough for a frame or scan header of one component. */
  FIELD_BYTES = 9,
  TABLE_BYTES = 2 * QUANTIZERS * Jpeg.TERMS + CODE_BYTES + FIELD_BYTES,
}

/** What the next byte is. */
const enum Expect {
  SIGNATURE_PREFIX,
  SIGNATURE,
  PREFIX,
  MARKER,
  LENGTH_HIGH,
  LENGTH_LOW,
  BODY,
}

/** Where a code lies in `codes`, by the byte that names it: 16 for AC, plus its number. */
const codeStart = (name: number): number =>
  (name & 1) * (Segments.DC_BYTES + Segments.AC_BYTES) + (name >> 4) * Segments.DC_BYTES;

export class JpegSegments {
  /** The last marker read. After an error it is the one at fault. */
  marker!: number;
  /** The first bytes of the last frame header, scan header or restart interval. */
  readonly fields: Uint8Array;
  /** Each table's steps in zigzag order. */
  readonly steps: Uint16Array;
  /** The frame's size, or 0 before its header. */
  frameWidth!: number;
  frameHeight!: number;
  /** Where the frame's table starts in `steps`. */
  stepsStart!: number;
  interval!: number;
  private readonly codes: Uint8Array;
  private component!: number;
  /** A bit for each table that has been defined: quantizers, then codes. */
  private defined!: number;
  private expect!: Expect;
  /** Bytes of the body that are yet to come. */
  private remaining!: number;
  /** Bytes read of the body, or of the table in it, and that table's name and length. */
  private taken!: number;
  private tableName!: number;
  private tableLength!: number;

  constructor() {
    this.fields = new Uint8Array(Segments.FIELD_BYTES);
    this.steps = new Uint16Array(Segments.QUANTIZERS * Jpeg.TERMS);
    this.codes = new Uint8Array(Segments.CODE_BYTES);
    this.reset();
  }

  reset(): void {
    this.marker = this.frameWidth = this.frameHeight = this.stepsStart = this.interval = 0;
    this.component = this.defined = this.remaining = 0;
    this.taken = this.tableName = this.tableLength = 0;
    this.expect = Expect.SIGNATURE_PREFIX;
  }

  /**
   * A file starts FF D8. A segment is FF, a marker, a 16-bit length that counts itself, and a body.
   * Returns NEED_INPUT, an error, or DONE after a scan's header or the marker that ends the image.
   */
  take(byte: number): Status {
    const expect = this.expect;
    if (expect === Expect.BODY) {
      const status = this.takeBody(byte);
      if (status !== Status.DONE) return status;
      return --this.remaining > 0 ? Status.NEED_INPUT : this.endSegment();
    }
    if (expect === Expect.MARKER) return this.takeMarker(byte);
    this.expect++;
    if (expect <= Expect.SIGNATURE) {
      const wanted = expect === Expect.SIGNATURE ? Marker.START : Marker.PREFIX;
      return byte === wanted ? Status.NEED_INPUT : Status.BAD_SIGNATURE;
    }
    if (expect === Expect.PREFIX) {
      return byte === Marker.PREFIX ? Status.NEED_INPUT : Status.BAD_HEADER;
    }
    if (expect === Expect.LENGTH_HIGH) {
      this.remaining = byte << 8;
      return Status.NEED_INPUT;
    }
    this.remaining += byte - 2;
    if (this.remaining < 0) return Status.BAD_HEADER;
    return this.remaining > 0 ? Status.NEED_INPUT : this.endSegment();
  }

  /** Like `take`, for the byte after an 0xFF. */
  takeMarker(marker: number): Status {
    // Any number of 0xFF may come before a marker.
    if (marker === Marker.PREFIX) return Status.NEED_INPUT;
    this.marker = marker;
    this.taken = 0;
    if (marker === Marker.END) return Status.DONE;
    if (marker < Marker.BASELINE_FRAME || marker === Marker.START) return Status.BAD_HEADER;
    const isOtherFrame = marker > Marker.EXTENDED_FRAME && marker <= Marker.LAST_FRAME;
    if (isOtherFrame && marker !== Marker.HUFFMAN_TABLES) return Status.UNSUPPORTED;
    if (marker === Marker.HIERARCHY || marker === Marker.LS_FRAME) return Status.UNSUPPORTED;
    const isRestart = marker >= Marker.FIRST_RESTART && marker <= Marker.LAST_RESTART;
    this.expect = isRestart ? Expect.PREFIX : Expect.LENGTH_HIGH;
    return Status.NEED_INPUT;
  }

  /** Makes `table` decode the code of this name. False if it is missing or no prefix code. */
  loadCode(name: number, table: PrefixTable): boolean {
    if (!(this.defined & codeBit(name))) return false;
    const codes = this.codes;
    const start = codeStart(name);
    table.clear();
    let at = start + Prefix.MAX_LENGTH;
    for (let length = 1, word = 0; length <= Prefix.MAX_LENGTH; length++, word <<= 1) {
      const end = word + codes[start + length - 1];
      if (end > 1 << length) return false;
      for (; word < end; word++) table.addWord(codes[at++], word, length);
    }
    return true;
  }

  private takeBody(byte: number): Status {
    const marker = this.marker;
    const index = this.taken++;
    if (marker !== Marker.QUANTIZER_TABLES && marker !== Marker.HUFFMAN_TABLES) {
      if (index < Segments.FIELD_BYTES) this.fields[index] = byte;
      return Status.DONE;
    }
    if (index === 0) this.tableName = byte;
    const status =
      marker === Marker.HUFFMAN_TABLES ? this.takeCode(index, byte) : this.takeStep(index, byte);
    // A segment may hold several tables.
    if (index === this.tableLength) this.taken = 0;
    return status;
  }

  /** A quantizer is a byte of 16 if its steps are 16-bit, plus its number; then 64 steps. */
  private takeStep(index: number, byte: number): Status {
    const isWide = this.tableName >> 4;
    const number = this.tableName & 15;
    if (index === 0) {
      if (isWide > 1 || number >= Segments.QUANTIZERS) return Status.BAD_HEADER;
      this.tableLength = Jpeg.TERMS << isWide;
      this.defined |= 1 << number;
    } else {
      const at = number * Jpeg.TERMS + ((index - 1) >> isWide);
      this.steps[at] = isWide && (index & 1) === 0 ? (this.steps[at] << 8) | byte : byte;
    }
    return Status.DONE;
  }

  /** A code is its name, the counts of words of 1 to 16 bits, and the symbols in the words' order. */
  private takeCode(index: number, byte: number): Status {
    const name = this.tableName;
    if (index === 0) {
      if (name & ~0x13) return Status.BAD_HEADER;
      if (name & 2) return Status.UNSUPPORTED;
      this.tableLength = Prefix.MAX_LENGTH;
      this.defined |= codeBit(name);
    } else {
      if (index <= Prefix.MAX_LENGTH) this.tableLength += byte;
      const room = name >> 4 ? Segments.AC_BYTES : Segments.DC_BYTES;
      if (this.tableLength > room) return Status.BAD_HEADER;
      this.codes[codeStart(name) + index - 1] = byte;
    }
    return Status.DONE;
  }

  private endSegment(): Status {
    const { fields, marker, taken } = this;
    this.expect = Expect.PREFIX;
    if (marker <= Marker.EXTENDED_FRAME) return this.endFrameHeader();
    if (marker === Marker.SCAN) return this.endScanHeader();
    if (marker === Marker.RESTART_INTERVAL) {
      if (taken !== 2) return Status.BAD_HEADER;
      this.interval = (fields[0] << 8) | fields[1];
    }
    const holdsTables = marker === Marker.QUANTIZER_TABLES || marker === Marker.HUFFMAN_TABLES;
    return holdsTables && taken > 0 ? Status.BAD_HEADER : Status.NEED_INPUT;
  }

  /** Precision, height, width, components, and for each its number, sampling and quantizer. */
  private endFrameHeader(): Status {
    const fields = this.fields;
    if (this.frameWidth > 0 || this.taken < Segments.FIELD_BYTES) return Status.BAD_HEADER;
    if (this.taken !== 6 + 3 * fields[5] || fields[8] >= Segments.QUANTIZERS) {
      return Status.BAD_HEADER;
    }
    const height = (fields[1] << 8) | fields[2];
    if (fields[0] !== 8 || fields[5] > 1 || height === 0) return Status.UNSUPPORTED;
    this.frameHeight = height;
    this.frameWidth = (fields[3] << 8) | fields[4];
    this.component = fields[6];
    this.stepsStart = fields[8] * Jpeg.TERMS;
    return this.frameWidth > 0 ? Status.NEED_INPUT : Status.BAD_HEADER;
  }

  /** One component, its number and its codes. The three bytes after them matter only if progressive. */
  private endScanHeader(): Status {
    const fields = this.fields;
    const isOfFrame = this.frameWidth > 0 && fields[0] === 1 && fields[1] === this.component;
    const hasSteps = this.defined & (1 << (this.stepsStart / Jpeg.TERMS));
    const isValid = this.taken === 6 && isOfFrame && hasSteps && (fields[2] & ~0x11) === 0;
    return isValid ? Status.DONE : Status.BAD_HEADER;
  }
}

function codeBit(name: number): number {
  return 16 << ((name >> 3) | (name & 1));
}
