import type { Ring } from "../../core/ring";
import { Status } from "../../core/status";
import { channelCount, type MutableRow, perChannel } from "../description";
import { createFastReader, fastReaderBytes } from "../fast/fast-row-reader";
import { Has, Log, Packet } from "../format";
import {
  packetChecksum,
  packetCrcStart,
  packetSizeOf,
  type SensorPacketOptions,
} from "./packet-check";
import { RowDecoder } from "../row-decoder";
import { type RowReader, SegmentReader } from "../segment-reader";

/**
 * Decodes one packet: write it to the input, close that, and `reset` both for the next one.
 * `rowNumber` counts modulo 65,536.
 */
export class SensorPacketDecoder extends RowDecoder {
  private readonly source: SegmentReader;
  private readonly reader: RowReader;
  private readonly crcStart: number;
  private received!: number;
  private firstRow = 0;
  private nextIndex!: number;
  private rowsKnown!: number;
  private outcome!: Status;

  static tableBytes(options: SensorPacketOptions): number {
    const channels = channelCount(options);
    return packetSizeOf(options) + 12 * channels + fastReaderBytes(channels);
  }

  constructor(options: SensorPacketOptions) {
    const channels = channelCount(options);
    super(channels);
    this.channels = channels;
    this.source = new SegmentReader(packetSizeOf(options), false);
    this.reader = createFastReader(this.source, channels);
    this.channelErrors.set(perChannel(options, "maxError", Log.MAX_ERROR));
    this.frameFlags = Has.MAX_ERROR | (options.time ? Has.TIME : 0);
    this.crcStart = packetCrcStart(options, this.source.bytes);
    this.reset();
  }

  override reset(): void {
    super.reset();
    this.received = this.nextIndex = this.rowsKnown = 0;
    this.outcome = Status.NEED_INPUT;
  }

  pull(input: Ring, row: MutableRow): number {
    if (this.outcome > Status.DONE) this.outcome = this.receive(input);
    if (this.nextIndex >= this.rowsKnown) return this.outcome;
    this.rowNumber = (this.firstRow + this.nextIndex) & 0xffff;
    this.reader.readRow(row, this.nextIndex++);
    this.restoreValues(row);
    return Status.NEED_OUTPUT;
  }

  private receive(input: Ring): Status {
    const source = this.source;
    const bytes = source.bytes;
    this.received += input.read(bytes, this.received);
    if (input.used) return Status.TABLES_TOO_SMALL;
    if (!input.closed) return Status.NEED_INPUT;
    const end = this.received - Packet.TRAILER_BYTES;
    if (end <= Packet.NUMBER_BITS / 8) return Status.TRUNCATED;
    const stored = (bytes[end + 1] << 8) | bytes[end + 2];
    if (stored !== packetChecksum(this.crcStart, bytes, end + 1)) return Status.BAD_CHECKSUM;
    source.openSegment(end);
    this.firstRow = source.takeBits(Packet.NUMBER_BITS);
    this.timeLevel = this.frameFlags & Has.TIME && source.takeNumber();
    this.rowsKnown = bytes[end];
    this.reader.restartRows(this.channels);
    this.reader.startSegment();
    return Status.DONE;
  }
}
