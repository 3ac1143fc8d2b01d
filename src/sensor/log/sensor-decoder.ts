// Reads a sensor log. It holds one segment until its checksum has been seen, so a row that it gives
// is never wrong. It reads on past damage, and reports that at the end.

import { choiceOption, integerOption } from "../../core/options";
import type { Ring } from "../../core/ring";
import { Status } from "../../core/status";
import { createBestReader, bestReaderBytes } from "../best/best-row-reader";
import { createFastReader, fastReaderBytes } from "../fast/fast-row-reader";
import { Has, Log, Marker } from "../format";
import type { MutableRow } from "../description";
import { RowDecoder } from "../row-decoder";
import { type RowReader, SegmentReader } from "../segment-reader";
import { Found, Scanner, SegmentScanner } from "./segment-scanner";

/** These only size the tables. A log that needs more gives TABLES_TOO_SMALL. */
export interface SensorDecoderOptions {
  /** Default 64. */
  maxChannels?: number;
  /** Default 4,096. */
  maxFrameSize?: number;
  /** `fast` leaves out the tables of level `best`, which is the default. */
  maxLevel?: "fast" | "best";
}

function sizesOf(options: SensorDecoderOptions = {}): [number, number, boolean] {
  return [
    integerOption("maxChannels", options.maxChannels, 1, Log.MAX_CHANNELS, 64),
    integerOption(
      "maxFrameSize",
      options.maxFrameSize,
      1,
      Log.MAX_FRAME_BYTES,
      Log.DEFAULT_FRAME_BYTES,
    ),
    choiceOption("maxLevel", options.maxLevel, ["best", "fast"]) === 0,
  ];
}

export class SensorDecoder extends RowDecoder {
  /** How many bytes have been skipped as damaged or cut short. */
  damagedBytes!: number;
  /** @internal */
  protected readonly source: SegmentReader;
  /** @internal */
  protected readonly scanner: SegmentScanner;
  /** @internal */
  protected readonly channelDecimals: Uint8Array;
  /** @internal */
  protected firstRow = 0;
  private readonly readers: RowReader[];
  private reader: RowReader;
  private nextIndex!: number;
  private rowsKnown!: number;
  /** What the end of the input will mean, as far as the last segment says. */
  private verdict!: Status;
  private outcome!: Status;

  static tableBytes(options?: SensorDecoderOptions): number {
    const [channels, frameBytes, readsBest] = sizesOf(options);
    const rowTables = fastReaderBytes(channels) + (readsBest ? bestReaderBytes(channels) : 0);
    return frameBytes + Scanner.TABLE_BYTES + 13 * channels + rowTables;
  }

  constructor(options?: SensorDecoderOptions) {
    const [channels, frameBytes, readsBest] = sizesOf(options);
    super(channels);
    this.source = new SegmentReader(frameBytes, true);
    this.scanner = new SegmentScanner(this.source.bytes);
    this.channelDecimals = new Uint8Array(channels);
    this.reader = createFastReader(this.source, channels);
    this.readers = [this.reader];
    if (readsBest) this.readers.push(createBestReader(this.source, channels));
    this.reset();
  }

  override reset(): void {
    super.reset();
    this.scanner.resetScanner();
    this.nextIndex = this.rowsKnown = this.damagedBytes = this.channels = 0;
    this.verdict = Status.TRUNCATED;
    this.outcome = Status.NEED_INPUT;
  }

  pull(input: Ring, row: MutableRow): number {
    const index = this.nextIndex;
    if (index >= this.rowsKnown)
      return this.findRows(input, row) ? this.pull(input, row) : this.outcome;
    this.nextIndex = index + 1;
    this.rowNumber = this.firstRow + index;
    this.reader.readRow(row, index);
    if (this.frameFlags & (Has.TIME | Has.MAX_ERROR)) this.restoreValues(row);
    return Status.NEED_OUTPUT;
  }

  /** @internal Reads the names, which only a host has a use for. */
  protected takeNames(length: number): void {
    while (length--) this.takeCharacter();
  }

  /** @internal */
  protected takeCharacter(): number {
    return this.source.takeBits(this.source.takeBits(1) ? 16 : 7);
  }

  /** @internal Likewise, the annex. */
  protected takeAnnex(length: number): void {
    while (length--) this.source.takeBits(8);
  }

  /** @internal Tells a host that a good segment is about to be read. */
  protected noteSegment(): void {}

  private findRows(input: Ring, row: MutableRow): boolean {
    const scanner = this.scanner;
    while (this.outcome > Status.DONE && this.nextIndex >= this.rowsKnown) {
      const found = scanner.scan(input);
      if (found === Found.SEGMENT) this.outcome = this.openSegment(row);
      else if (found === Found.NOTHING) {
        if (!input.closed) return false;
        const wasDamaged = scanner.strayBytes > 0;
        scanner.abandon();
        if (wasDamaged) this.outcome = this.channels ? Status.BAD_CHECKSUM : Status.BAD_SIGNATURE;
        else this.outcome = scanner.strayBytes ? Status.TRUNCATED : this.verdict;
      }
      this.damagedBytes = scanner.strayBytes;
    }
    return this.outcome > Status.DONE;
  }

  /** Returns NEED_INPUT, or an error. */
  private openSegment(row: MutableRow): Status {
    const { scanner, source } = this;
    if (scanner.bodyBytes > source.bytes.length) return Status.TABLES_TOO_SMALL;
    source.openSegment(scanner.bodyBytes);
    const status = scanner.startsFrame ? this.readHeader() : Status.DONE;
    if (status) return status;
    if (row.length < this.channels && "buffer" in row) return Status.OUTPUT_TOO_SMALL;
    if (scanner.rowsAtEnd < this.nextIndex || scanner.rowsAtEnd > Log.MAX_FRAME_ROWS) {
      return Status.BAD_LENGTH;
    }
    this.noteSegment();
    this.reader.startSegment();
    this.rowsKnown = scanner.rowsAtEnd;
    this.verdict = scanner.endMarker === Marker.FULL ? Status.TRUNCATED : Status.DONE;
    return Status.NEED_INPUT;
  }

  private readHeader(): Status {
    const source = this.source;
    if (source.takeBits(8) !== Log.VERSION) return Status.BAD_VERSION;
    this.firstRow = source.takeNumber();
    this.timeLevel = source.takeNumber();
    const flags = (this.frameFlags = source.takeNumber());
    const channels = source.takeNumber();
    if (flags < 0 || flags >= Has.UNKNOWN) return Status.UNSUPPORTED;
    if (channels < 1 || channels > Log.MAX_CHANNELS || this.firstRow < 0 || this.timeLevel < 0) {
      return Status.BAD_HEADER;
    }
    this.reader = this.readers[flags & Has.LEVEL_BEST ? 1 : 0];
    if (!this.reader || channels > this.channelErrors.length) return Status.TABLES_TOO_SMALL;
    let isValid = this.readList(
      this.channelDecimals,
      channels,
      flags & Has.DECIMALS && Log.MAX_DECIMALS,
    );
    if (!this.readList(this.channelErrors, channels, flags & Has.MAX_ERROR && Log.MAX_ERROR))
      isValid = false;
    this.takeNames(this.takeLength());
    this.takeAnnex(flags & Has.ANNEX && this.takeLength());
    if (!isValid || source.hasOverrun()) return Status.BAD_HEADER;
    this.channels = channels;
    this.nextIndex = this.rowsKnown = 0;
    this.reader.restartRows(channels);
    return Status.DONE;
  }

  /** A length that the segment cannot hold is cut to one that just overruns it. */
  private takeLength(): number {
    return Math.min(this.source.takeNumber() >>> 0, this.source.segmentEnd);
  }

  /** Reads a number for each channel, or sets zeros if `most` is 0. False if one is above `most`. */
  private readList(list: Uint8Array | Int32Array, channels: number, most: number): boolean {
    for (let channel = 0; channel < channels; channel++) {
      const value = most && this.source.takeNumber();
      if (value < 0 || value > most) return false;
      list[channel] = value;
    }
    return true;
  }
}
