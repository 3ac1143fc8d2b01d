// Reads a sensor log. It holds one segment until its check has been seen, and only then gives its
// rows. It reads on past damage, and reports that at the end.

import { CrcTable } from "../../core/crc32-table";
import { choiceOption, integerOption } from "../../core/options";
import type { Ring } from "../../core/ring";
import { Status } from "../../core/status";
import { createBestReader, bestReaderBytes } from "../best/best-row-reader";
import { createFastReader, fastReaderBytes } from "../fast/fast-row-reader";
import { Has, Log, Marker, Rules, Short, Version } from "../format";
import type { MutableRow } from "../description";
import { RowDecoder } from "../row-decoder";
import { type RowReader, SegmentReader } from "../segment-reader";
import { Found, SegmentScanner } from "./segment-scanner";

/** These only size the tables. A log that needs more gives TABLES_TOO_SMALL. */
export interface SensorDecoderOptions {
  /** Default 64. */
  maxChannels?: number;
  /** Default 4,096. */
  maxFrameSize?: number;
  /** `fast` leaves out the tables of level `best`, which is the default. */
  maxLevel?: "fast" | "best";
}

/** A channel's bound, decimals, step, power of ten and sign, and a value that waits for output. */
const BYTES_A_CHANNEL = 4 + 1 + 4 + 8 + 1 + 8;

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
  /** How many rows are known to be missing after the first that was given, by their numbers. */
  lostRows!: number;
  /** @internal */
  protected readonly source: SegmentReader;
  /** @internal */
  protected readonly scanner: SegmentScanner;
  /** @internal */
  protected readonly channelDecimals: Uint8Array;
  /** @internal */
  protected readonly channelSteps: Int32Array;
  /** @internal */
  protected firstRow = 0;
  /** @internal Whether values with a resolution are left as whole numbers of their last decimal. */
  protected keepsWholeNumbers = false;
  private readonly channelPowers: Float64Array;
  private readonly channelIsUnsigned: Uint8Array;
  private frameVersion = Version.FIRST;
  private needsScaling = false;
  private hasEnded = false;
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
    return frameBytes + CrcTable.BYTES + BYTES_A_CHANNEL * channels + rowTables;
  }

  constructor(options?: SensorDecoderOptions) {
    const [channels, frameBytes, readsBest] = sizesOf(options);
    super(channels);
    this.source = new SegmentReader(frameBytes, true);
    this.scanner = new SegmentScanner(this.source.bytes);
    this.channelDecimals = new Uint8Array(channels);
    this.channelSteps = new Int32Array(channels);
    this.channelPowers = new Float64Array(channels);
    this.channelIsUnsigned = new Uint8Array(channels);
    this.reader = createFastReader(this.source, channels);
    this.readers = [this.reader];
    if (readsBest) this.readers.push(createBestReader(this.source, channels));
    this.reset();
  }

  override reset(): void {
    super.reset();
    this.scanner.resetScanner();
    this.nextIndex = this.rowsKnown = this.damagedBytes = this.lostRows = this.channels = 0;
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
    if (this.frameFlags & (Has.TIME | Has.MAX_ERROR))
      this.restoreValues(row, this.channelIsUnsigned);
    if (this.needsScaling) this.scaleValues(row);
    return Status.NEED_OUTPUT;
  }

  /** @internal Reads the names, which only a host has a use for. */
  protected takeNames(length: number, width: number): void {
    while (length--) this.takeCharacter(width);
  }

  /** @internal In version 1 `width` is 0, and each character tells its own. */
  protected takeCharacter(width: number): number {
    return this.source.takeBits(width || this.takeWidth());
  }

  /** @internal Likewise, the annex. */
  protected takeAnnex(length: number): void {
    while (length--) this.source.takeBits(8);
  }

  /** @internal Tells a host that a good segment is about to be read. */
  protected noteSegment(): void {}

  private takeWidth(): number {
    return this.source.takeBits(1) ? 16 : 7;
  }

  private scaleValues(row: MutableRow): void {
    for (let channel = 0; channel < this.channels; channel++) {
      let value = row[channel];
      if (value < 0 && this.channelIsUnsigned[channel]) value += Log.MOST_VALUE + 1;
      if (this.frameFlags & Has.RESOLUTION) {
        value *= this.channelSteps[channel];
        if (!this.keepsWholeNumbers) value /= this.channelPowers[channel];
      }
      row[channel] = value;
    }
  }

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
        else this.outcome = scanner.strayBytes || this.lostRows ? Status.TRUNCATED : this.verdict;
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
    if (!scanner.startsFrame && this.frameVersion === Version.SECOND)
      source.takeBits(Short.TAG_BITS);
    if (row.length < this.channels && "buffer" in row) return Status.OUTPUT_TOO_SMALL;
    if (scanner.rowsAtEnd < this.nextIndex || scanner.rowsAtEnd > Log.MAX_FRAME_ROWS) {
      return Status.BAD_LENGTH;
    }
    this.noteSegment();
    this.reader.startSegment();
    this.rowsKnown = scanner.rowsAtEnd;
    this.hasEnded = scanner.endMarker === Marker.END;
    this.verdict = scanner.endMarker === Marker.FULL ? Status.TRUNCATED : Status.DONE;
    return Status.NEED_INPUT;
  }

  /**
   * A header is the version; the numbers first row, start time, flags and channels; the lists that
   * the flags announce; the names; a host's own bytes; and in version 2 the channels' signs.
   */
  private readHeader(): Status {
    const source = this.source;
    const version = (this.frameVersion = source.takeBits(8));
    const isSecond = version === Version.SECOND;
    if (!isSecond && version !== Version.FIRST) return Status.BAD_VERSION;
    const nextRow = this.firstRow + this.rowsKnown;
    const firstRow = (this.firstRow = source.takeNumber());
    this.timeLevel = source.takeNumber();
    const flags = (this.frameFlags = source.takeNumber());
    const channels = source.takeNumber();
    if (flags < 0 || flags >= (isSecond ? Has.UNKNOWN : Has.RESOLUTION)) return Status.UNSUPPORTED;
    if (channels < 1 || channels > Log.MAX_CHANNELS || firstRow < 0 || this.timeLevel < 0) {
      return Status.BAD_HEADER;
    }
    this.reader = this.readers[flags & Has.LEVEL_BEST ? 1 : 0];
    if (!this.reader || channels > this.channelErrors.length) return Status.TABLES_TOO_SMALL;
    const isValid =
      this.readList(this.channelDecimals, channels, flags & Has.DECIMALS && Log.MAX_DECIMALS) &&
      this.readList(this.channelErrors, channels, flags & Has.MAX_ERROR && Log.MAX_ERROR) &&
      this.readList(this.channelSteps, channels, flags & Has.RESOLUTION && Log.MOST_STEP);
    const nameLength = this.takeLength();
    this.takeNames(nameLength, isSecond && nameLength ? this.takeWidth() : 0);
    this.takeAnnex(flags & Has.ANNEX && this.takeLength());
    this.readSigns(channels, isSecond && source.takeBits(1) === 1);
    if (!isValid || source.hasOverrun()) return Status.BAD_HEADER;
    // A step back starts a new recording, whose rows count from 0.
    const expected = firstRow < nextRow || this.hasEnded ? 0 : nextRow;
    if (this.channels) this.lostRows += firstRow - expected;
    this.channels = channels;
    this.nextIndex = this.rowsKnown = 0;
    const timedRules = flags & Has.TIME ? Rules.SECOND_TIMED : Rules.SECOND;
    this.reader.restartRows(channels, isSecond ? timedRules : Rules.FIRST);
    return Status.DONE;
  }

  private readSigns(channels: number, anyUnsigned: boolean): void {
    this.needsScaling = anyUnsigned || (this.frameFlags & Has.RESOLUTION) !== 0;
    for (let channel = 0; channel < channels; channel++) {
      this.channelIsUnsigned[channel] = anyUnsigned ? this.source.takeBits(1) : 0;
      let power = 1;
      for (let decimals = this.channelDecimals[channel]; decimals--;) power *= 10;
      this.channelPowers[channel] = power;
    }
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
