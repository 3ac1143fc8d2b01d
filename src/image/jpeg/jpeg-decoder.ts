// Decodes sequential, Huffman-coded grey JPEG of 8 bits, eight lines at a time. It takes any
// quantizer and Huffman tables, restart markers, and sizes that are no multiple of 8. Progressive,
// lossless, arithmetic-coded, 12-bit and colour files are UNSUPPORTED.
//
// Tables: 8 bytes a column, and about 3.7 KB.

import { starved, StreamCodec } from "../../core/codec";
import { integerOption } from "../../core/options";
import type { Ring } from "../../core/ring";
import { takeByte } from "../../core/ring-bytes";
import { Status } from "../../core/status";
import { Prefix, PrefixTable, prefixTableBytes } from "../../entropy/prefix/prefix-table";
import { zigzagOrder } from "../../signal/transforms/zigzag";
import { inverseLines, scaledStep } from "./jpeg-dct";
import { Jpeg, Marker, paddedWidth } from "./jpeg-format";
import { JpegSegments, Segments } from "./jpeg-segments";

export interface JpegDecoderOptions {
  /** The widest image that it can take, up to 65,535. Default 640. */
  width?: number;
}

const enum Phase {
  HEADER,
  BLOCK,
  LINES,
  RESTART,
  SCAN_END,
  TRAILER,
}

const enum Code {
  DC_FAST_BITS = 5,
  DC_WORDS = 16,
  AC_FAST_BITS = 8,
  AC_WORDS = 256,
}

const enum Decoder {
  /** Of the 12 bits of fraction in a scaled step, terms keep 5. The transform adds 3. */
  TERM_SHIFT = 7,
  PIXEL_SHIFT = 8,
  NO_SYMBOL = -1,
  NO_MARKER = 0,
}

const stripBytes = (options: JpegDecoderOptions): number =>
  8 * paddedWidth(integerOption("width", options.width, 1, Jpeg.MOST_SIDE, 640));

/** Writes a byte a pixel, 0 for black, and is DONE at the marker that ends the image. */
export class JpegDecoder extends StreamCodec {
  /** The image's size. It is 0 until the header has been read, and set before the first pixel. */
  width!: number;
  height!: number;
  /** @internal */
  readonly segments: JpegSegments;
  private readonly strip: Uint8ClampedArray;
  private readonly block: Int32Array;
  /** Clears a block in one native call, as not every engine has `fill`. */
  private readonly zeros: Int32Array;
  private readonly zigzag: Uint16Array;
  /** The scaled steps, in zigzag order. */
  private readonly factors: Int32Array;
  private readonly dcCode: PrefixTable;
  private readonly acCode: PrefixTable;
  private phase!: Phase;
  /** Coded data, without its stuffed zeros: the low `bitCount` bits are unread. */
  private bits!: number;
  private bitCount!: number;
  /** The marker at which coded data has stopped; PREFIX while that is all we have of it. */
  private stop!: number;
  /** The next term, and its symbol if that has been read. */
  private term!: number;
  private symbol!: number;
  private lastDc!: number;
  private blocksDecoded!: number;
  /** The next block's column, or while lines go out, the next pixel's. */
  private x!: number;
  private y!: number;

  constructor(options: JpegDecoderOptions = {}) {
    super();
    this.strip = new Uint8ClampedArray(stripBytes(options));
    this.segments = new JpegSegments();
    this.block = new Int32Array(Jpeg.TERMS);
    this.zeros = new Int32Array(Jpeg.TERMS);
    this.zigzag = zigzagOrder(8);
    this.factors = new Int32Array(Jpeg.TERMS);
    this.dcCode = new PrefixTable(Code.DC_FAST_BITS, Code.DC_WORDS);
    this.acCode = new PrefixTable(Code.AC_FAST_BITS, Code.AC_WORDS);
    this.reset();
  }

  static tableBytes(options: JpegDecoderOptions = {}): number {
    const forCodes =
      prefixTableBytes(Code.DC_FAST_BITS, Code.DC_WORDS) +
      prefixTableBytes(Code.AC_FAST_BITS, Code.AC_WORDS);
    return stripBytes(options) + 14 * Jpeg.TERMS + Segments.TABLE_BYTES + forCodes;
  }

  /** @internal */
  protected restart(): void {
    this.segments.reset();
    this.block.set(this.zeros);
    this.phase = Phase.HEADER;
    this.symbol = Decoder.NO_SYMBOL;
    this.width = this.height = this.bits = this.bitCount = this.term = 0;
    this.stop = Decoder.NO_MARKER;
    this.lastDc = this.blocksDecoded = this.x = this.y = 0;
  }

  /** @internal */
  protected step(input: Ring, output: Ring): Status {
    for (;;) {
      const phase = this.phase;
      let status: Status;
      if (phase === Phase.BLOCK) status = this.readBlock(input);
      else if (phase === Phase.LINES) status = this.writeLines(output);
      else if (phase === Phase.RESTART || phase === Phase.SCAN_END) status = this.readStop(input);
      else status = this.readSegments(input);
      if (status !== Status.DONE) return status;
      if (this.segments.marker === Marker.END) return Status.DONE;
    }
  }

  private readSegments(input: Ring): Status {
    const segments = this.segments;
    let status = Status.NEED_INPUT;
    while (status === Status.NEED_INPUT) {
      if (input.used === 0) return starved(input);
      status = segments.take(takeByte(input));
    }
    if (status !== Status.DONE) return status;
    const wanted = this.phase === Phase.HEADER ? Marker.SCAN : Marker.END;
    if (segments.marker !== wanted) return Status.BAD_HEADER;
    return wanted === Marker.SCAN ? this.beginScan() : Status.DONE;
  }

  private beginScan(): Status {
    const segments = this.segments;
    const codes = segments.fields[2];
    if (!segments.loadCode(codes >> 4, this.dcCode)) return Status.BAD_HEADER;
    if (!segments.loadCode(16 | (codes & 15), this.acCode)) return Status.BAD_HEADER;
    this.width = segments.frameWidth;
    this.height = segments.frameHeight;
    if (8 * this.width > this.strip.length) return Status.TABLES_TOO_SMALL;
    for (let k = 0; k < Jpeg.TERMS; k++) {
      this.factors[k] = scaledStep(segments.steps[segments.stepsStart + k], this.zigzag[k]);
    }
    this.phase = Phase.BLOCK;
    return Status.DONE;
  }

  /** Loads coded data until more than 16 bits are held, the input is empty or a marker comes. */
  private loadBits(input: Ring): void {
    while (this.bitCount <= 16 && input.used > 0) {
      const afterPrefix = this.stop === Marker.PREFIX;
      if (this.stop !== Decoder.NO_MARKER && !afterPrefix) return;
      const byte = takeByte(input);
      if (byte === Marker.PREFIX || (afterPrefix && byte !== Marker.STUFFING)) this.stop = byte;
      else {
        this.bits = ((this.bits & 0xffff) << 8) | (afterPrefix ? Marker.PREFIX : byte);
        this.bitCount += 8;
        this.stop = Decoder.NO_MARKER;
      }
    }
  }

  /** The status when the bits that are held do not reach. */
  private lacksBits(input: Ring): Status {
    return this.stop === Decoder.NO_MARKER || this.stop === Marker.PREFIX
      ? starved(input)
      : Status.BAD_LENGTH;
  }

  /**
   * A block is its 64 terms in zigzag order. Each that is sent is a Huffman word for a symbol, then
   * as many bits as the symbol's low half says; with a first bit of 0 they are a negative value.
   * The first term is a difference from the block before. For the others, the symbol's high half
   * counts zeros to pass over, and a symbol of 0 ends the block.
   */
  private readBlock(input: Ring): Status {
    const { block, factors, zigzag } = this;
    while (this.term < Jpeg.TERMS) {
      let symbol = this.symbol;
      if (symbol === Decoder.NO_SYMBOL) {
        if (this.bitCount < Prefix.MAX_LENGTH) this.loadBits(input);
        const spare = this.bitCount - Prefix.MAX_LENGTH;
        const window = (spare >= 0 ? this.bits >> spare : this.bits << -spare) & 0xffff;
        const entry = (this.term === 0 ? this.dcCode : this.acCode).lookUp(window);
        const length = entry >> Prefix.LENGTH_SHIFT;
        if (entry === 0 || length > this.bitCount) {
          return spare >= 0 ? Status.BAD_CODE : this.lacksBits(input);
        }
        this.bitCount -= length;
        symbol = entry & Prefix.SYMBOL_MASK;
      }
      const size = symbol & 15;
      if (this.bitCount < size) {
        this.loadBits(input);
        this.symbol = symbol;
        if (this.bitCount < size) return this.lacksBits(input);
      }
      this.symbol = Decoder.NO_SYMBOL;
      this.bitCount -= size;
      const mask = (1 << size) - 1;
      let value = (this.bits >> this.bitCount) & mask;
      if (value <= mask >> 1) value -= mask;

      if (this.term === 0) {
        if (symbol >= Jpeg.DC_SYMBOLS) return Status.BAD_CODE;
        value += this.lastDc;
        if (value > 0x7fff || value < -0x8000) return Status.BAD_CODE;
        this.lastDc = value;
      } else if (size === 0 && symbol !== Jpeg.SIXTEEN_ZEROS) break;
      const k = this.term + (symbol >> 4);
      if (k >= Jpeg.TERMS) return Status.BAD_LENGTH;
      block[zigzag[k]] =
        (value * factors[k] + (1 << (Decoder.TERM_SHIFT - 1))) >> Decoder.TERM_SHIFT;
      this.term = k + 1;
    }
    this.storeBlock();
    this.blocksDecoded++;
    this.term = 0;
    this.x += 8;
    if (this.x < this.width) this.chooseNext();
    else {
      this.x = 0;
      this.phase = Phase.LINES;
    }
    return Status.DONE;
  }

  /** Turns the block into pixels of the strip, and leaves it all zeros. */
  private storeBlock(): void {
    const { block, strip } = this;
    // The first term adds to every pixel alike, so it carries the centre and the rounding.
    block[0] += (Jpeg.CENTRE << Decoder.PIXEL_SHIFT) + (1 << (Decoder.PIXEL_SHIFT - 1));
    inverseLines(block, 8);
    inverseLines(block, 1);
    const skip = (strip.length >> 3) - 8;
    for (let from = 0, to = this.x; from < Jpeg.TERMS; to += skip) {
      do strip[to++] = block[from++] >> Decoder.PIXEL_SHIFT;
      while (from & 7);
    }
    block.set(this.zeros);
  }

  private writeLines(output: Ring): Status {
    const { strip, width } = this;
    do {
      const start = (this.y & 7) * (strip.length >> 3);
      const count = output.write(strip, start + this.x, width - this.x);
      this.x += count;
      if (this.x < width) return Status.NEED_OUTPUT;
      this.x = 0;
      this.y++;
    } while (this.y & 7 && this.y < this.height);
    this.chooseNext();
    return Status.DONE;
  }

  private chooseNext(): void {
    const interval = this.segments.interval;
    if (this.y === this.height) this.phase = Phase.SCAN_END;
    else if (interval > 0 && this.blocksDecoded % interval === 0) this.phase = Phase.RESTART;
    else this.phase = Phase.BLOCK;
  }

  /** Reads the marker after an interval or the scan. Only the last byte's padding may precede it. */
  private readStop(input: Ring): Status {
    const segments = this.segments;
    this.loadBits(input);
    const marker = this.stop;
    if (this.bitCount >= 8) return Status.BAD_LENGTH;
    if (marker === Decoder.NO_MARKER || marker === Marker.PREFIX) return starved(input);
    this.bitCount = this.lastDc = 0;
    this.stop = Decoder.NO_MARKER;
    if (this.phase === Phase.RESTART) {
      this.phase = Phase.BLOCK;
      const number = (this.blocksDecoded / segments.interval - 1) & 7;
      return marker === Marker.FIRST_RESTART + number ? Status.DONE : Status.BAD_LENGTH;
    }
    this.phase = Phase.TRAILER;
    const status = segments.takeMarker(marker);
    return status < 0 ? status : Status.DONE;
  }
}
