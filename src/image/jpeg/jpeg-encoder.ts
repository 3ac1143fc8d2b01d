// Baseline grey JPEG, eight lines at a time. Each 8×8 block goes through the DCT and the quantizer;
// its first term is sent as a difference from the block before, and the rest in zigzag order as
// runs of zeros and values, in the standard's Huffman codes.
//
// Tables: 8 bytes a column, and about 2 KB.

import { BitWriter } from "../../core/bit-writer";
import { starved, StreamCodec } from "../../core/codec";
import { integerOption } from "../../core/options";
import type { Ring } from "../../core/ring";
import { putByte, takeByte } from "../../core/ring-bytes";
import { Status } from "../../core/status";
import { assignWords, Canonical } from "../../entropy/prefix/prefix-canonical";
import { zigzagOrder } from "../../signal/transforms/zigzag";
import { forwardLines, scaledStep } from "./jpeg-dct";
import { Jpeg, Marker, paddedWidth } from "./jpeg-format";
import { acLengths, buildHeader, dcLengths, headerBytes, stepsForQuality } from "./jpeg-tables";

export interface JpegEncoderOptions {
  /** 1 to 65,535. */
  width: number;
  height: number;
  /** 1 to 100, with the meaning that it has in `cjpeg`. Default 75. */
  quality?: number;
  /** Blocks between restart markers, at which a viewer recovers from damage. Default 0: none. */
  restartInterval?: number;
}

const enum Encoder {
  /** A block is at most 20 + 63 × 26 bits, and follows at most 7. */
  QUEUE_BYTES = 209,
  /** Pixels enter the transform in sixteenths. */
  FRACTION_BITS = 4,
  /** Brings a term, which has 3 + 4 bits of fraction, to the 12 of a scaled step. */
  TERM_SHIFT = 5,
  MOST_BITS_A_PUT = 24,
}

const enum Phase {
  FILL_STRIP,
  CODE_BLOCKS,
  ENDED,
}

const widthOf = (options: JpegEncoderOptions): number =>
  integerOption("width", options.width, 1, Jpeg.MOST_SIDE);

const intervalOf = (options: JpegEncoderOptions): number =>
  integerOption("restartInterval", options.restartInterval, 0, 0xffff, 0);

/**
 * Reads a byte a pixel, 0 for black, and is DONE after `width * height` of them.
 * The output is at most 336 bytes plus 420 for each block.
 */
export class JpegEncoder extends StreamCodec {
  private readonly columns: number;
  private readonly lines: number;
  private readonly interval: number;
  private readonly header: Uint8Array;
  /** Eight lines, each padded to whole blocks. */
  private readonly strip: Uint8Array;
  private readonly block: Int32Array;
  private readonly zigzag: Uint16Array;
  /** The scaled steps, in zigzag order. */
  private readonly divisors: Int32Array;
  private readonly dcLengths: Uint8Array;
  private readonly dcWords: Uint16Array;
  private readonly acLengths: Uint8Array;
  private readonly acWords: Uint16Array;
  private readonly writer: BitWriter;
  private phase!: Phase;
  private headerSent!: number;
  /** Where the next pixel belongs. */
  private x!: number;
  private y!: number;
  /** The first column of the next block. */
  private blockX!: number;
  private blocksCoded!: number;
  private lastDc!: number;
  /** Bytes that go out as they are once the queue is empty: this many, from the high end. */
  private literalCount!: number;
  private literals!: number;
  /** Whether the zero that follows an 0xFF in coded data is yet to be written. */
  private owesZero!: boolean;

  constructor(options: JpegEncoderOptions) {
    super();
    this.columns = widthOf(options);
    this.lines = integerOption("height", options.height, 1, Jpeg.MOST_SIDE);
    this.interval = intervalOf(options);
    const steps = stepsForQuality(integerOption("quality", options.quality, 1, 100, 75));
    this.strip = new Uint8Array(8 * paddedWidth(this.columns));
    this.block = new Int32Array(Jpeg.TERMS);
    this.zigzag = zigzagOrder(8);
    this.divisors = new Int32Array(Jpeg.TERMS);
    for (let k = 0; k < Jpeg.TERMS; k++) this.divisors[k] = scaledStep(steps[k], this.zigzag[k]);
    this.dcLengths = dcLengths();
    this.dcWords = new Uint16Array(Jpeg.DC_SYMBOLS);
    this.acLengths = acLengths();
    this.acWords = new Uint16Array(256);
    const scratch = new Uint16Array(Canonical.LENGTH_SLOTS);
    assignWords(this.dcLengths, this.dcWords, scratch);
    assignWords(this.acLengths, this.acWords, scratch);
    const { columns, lines, interval } = this;
    this.header = buildHeader(columns, lines, interval, steps, this.dcLengths, this.acLengths);
    this.writer = new BitWriter(Encoder.QUEUE_BYTES);
    this.reset();
  }

  static tableBytes(options: JpegEncoderOptions): number {
    const forBlocks = 8 * paddedWidth(widthOf(options)) + 10 * Jpeg.TERMS;
    const forCodes = 3 * (Jpeg.DC_SYMBOLS + 256) + 2 * Canonical.LENGTH_SLOTS;
    return headerBytes(intervalOf(options)) + forBlocks + forCodes + Encoder.QUEUE_BYTES;
  }

  /** @internal */
  protected restart(): void {
    this.writer.reset();
    this.headerSent = this.x = this.y = this.blocksCoded = this.lastDc = 0;
    this.literalCount = this.literals = 0;
    this.blockX = 0;
    this.phase = Phase.FILL_STRIP;
    this.owesZero = false;
  }

  /** @internal */
  protected step(input: Ring, output: Ring): Status {
    if (this.headerSent < this.header.length) {
      const count = output.write(this.header, this.headerSent);
      this.headerSent += count;
      if (this.headerSent < this.header.length) return Status.NEED_OUTPUT;
    }
    while (this.drain(output)) {
      if (this.phase === Phase.CODE_BLOCKS) {
        this.transformBlock();
        this.codeBlock();
        this.endBlock();
      } else if (this.phase === Phase.ENDED) return Status.DONE;
      else if (!this.fillStrip(input)) return starved(input);
    }
    return Status.NEED_OUTPUT;
  }

  /** Returns true with the strip full. Edge pixels are repeated to fill the last blocks. */
  private fillStrip(input: Ring): boolean {
    const { columns, strip } = this;
    const stride = strip.length >> 3;
    let end: number;
    do {
      const start = (this.y & 7) * stride;
      const count = input.read(strip, start + this.x, columns - this.x);
      this.x += count;
      if (this.x < columns) return false;
      end = start + stride;
      for (let at = start + columns; at < end; at++) strip[at] = strip[at - 1];
      this.x = 0;
      this.y++;
    } while (end < strip.length && this.y < this.lines);
    for (; end < strip.length; end++) strip[end] = strip[end - stride];
    this.blockX = 0;
    this.phase = Phase.CODE_BLOCKS;
    return true;
  }

  private transformBlock(): void {
    const { block, strip } = this;
    const skip = (strip.length >> 3) - 8;
    for (let to = 0, from = this.blockX; to < Jpeg.TERMS; from += skip) {
      do block[to++] = strip[from++] << Encoder.FRACTION_BITS;
      while (to & 7);
    }
    forwardLines(block, 1);
    forwardLines(block, 8);
    // The standard centres pixels on zero, which changes only their sum.
    block[0] -= (Jpeg.CENTRE * Jpeg.TERMS) << Encoder.FRACTION_BITS;
  }

  private codeBlock(): void {
    const { acLengths, acWords, block, divisors, writer, zigzag } = this;
    const dc = quantize(block[0], divisors[0]);
    this.putTerm(this.dcWords, this.dcLengths, 0, dc - this.lastDc);
    this.lastDc = dc;
    let last = 0;
    for (let k = 1; k < Jpeg.TERMS; k++) {
      const value = block[zigzag[k]];
      // Most terms are under half a step, which takes no division to see.
      if ((value < 0 ? -value : value) << (Encoder.TERM_SHIFT + 1) < divisors[k]) continue;
      let run = k - last - 1;
      for (; run >= 16; run -= 16) {
        writer.put(acWords[Jpeg.SIXTEEN_ZEROS], acLengths[Jpeg.SIXTEEN_ZEROS]);
      }
      this.putTerm(acWords, acLengths, run, quantize(value, divisors[k]));
      last = k;
    }
    if (last < Jpeg.TERMS - 1) writer.put(acWords[Jpeg.END_OF_BLOCK], acLengths[Jpeg.END_OF_BLOCK]);
  }

  /** A word for the run and the term's bit length, then its bits: inverted if it is negative. */
  private putTerm(words: Uint16Array, lengths: Uint8Array, run: number, term: number): void {
    let size = 0;
    for (let rest = term < 0 ? -term : term; rest > 0; rest >>= 1) size++;
    const symbol = (run << 4) | size;
    const length = lengths[symbol];
    const bits = term < 0 ? term + (1 << size) - 1 : term;
    if (length + size <= Encoder.MOST_BITS_A_PUT)
      this.writer.put((words[symbol] << size) | bits, length + size);
    else {
      this.writer.put(words[symbol], length);
      this.writer.put(bits, size);
    }
  }

  private endBlock(): void {
    this.blockX += 8;
    this.blocksCoded++;
    if (this.blockX >= this.columns)
      this.phase = this.y < this.lines ? Phase.FILL_STRIP : Phase.ENDED;
    if (this.phase === Phase.ENDED) this.putMarker(Marker.END);
    else if (this.interval > 0 && this.blocksCoded % this.interval === 0) {
      this.putMarker(Marker.FIRST_RESTART + ((this.blocksCoded / this.interval - 1) & 7));
      this.lastDc = 0;
    }
  }

  private putMarker(marker: number): void {
    const padding = -this.writer.bitCount & 7;
    this.writer.put((1 << padding) - 1, padding);
    this.literals = (Marker.PREFIX << 8) | marker;
    this.literalCount = 2;
  }

  /** Writes what is waiting, and returns true if that was all. */
  private drain(output: Ring): boolean {
    const queue = this.writer.queue;
    while (this.owesZero || queue.used > 0) {
      if (output.used === output.size) return false;
      const byte = this.owesZero ? 0 : takeByte(queue);
      putByte(output, byte);
      this.owesZero = byte === Marker.PREFIX;
    }
    for (; this.literalCount > 0; this.literalCount--) {
      if (output.used === output.size) return false;
      putByte(output, this.literals >> (8 * this.literalCount - 8));
    }
    return true;
  }
}

/** The nearest multiple of a step, with halves rounded away from zero. */
function quantize(value: number, divisor: number): number {
  const half = divisor >> 1;
  return (((value << Encoder.TERM_SHIFT) + (value < 0 ? -half : half)) / divisor) | 0;
}
