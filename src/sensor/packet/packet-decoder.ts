import type { Ring } from "../../core/ring";
import { Status } from "../../core/status";
import type { MutableRow } from "../description";
import { fastReaderBytes } from "../fast/fast-row-reader";
import { RowDecoder } from "../row-decoder";
import { SegmentReader } from "../segment-reader";
import { createCheckedReader } from "./checked/checked-reader";
import { compactReaderBytes, createCompactReader } from "./compact/compact-reader";
import {
  type PacketHeader,
  type PacketReader,
  packetShapeOf,
  type SensorPacketOptions,
} from "./shape/packet-shape";
import { createRestorer } from "./shape/readings";

/**
 * Decodes one packet: write it to the input, close that, and `reset` both for the next one. With
 * `resolution` a row holds readings, and otherwise whole numbers, as they were pushed.
 */
export class SensorPacketDecoder extends RowDecoder {
  /** `rowNumber` is the sender's, modulo this. It can differ from one compact packet to the next. */
  rowModulus = 0;
  private readonly source: SegmentReader;
  private readonly reader: PacketReader;
  private readonly packetHeader: PacketHeader;
  private readonly restoreReadings: (row: MutableRow) => void;
  private received!: number;
  private nextIndex!: number;
  private rowsKnown!: number;
  private outcome!: Status;

  static tableBytes(options: SensorPacketOptions): number {
    const shape = packetShapeOf(options);
    const channels = shape.channelTotal;
    const readerBytes = options.compact ? compactReaderBytes(shape) : fastReaderBytes(channels);
    return shape.packetBytes + 12 * channels + readerBytes;
  }

  constructor(options: SensorPacketOptions) {
    const shape = packetShapeOf(options);
    super(shape.channelTotal);
    this.channels = shape.channelTotal;
    this.packetHeader = { firstRowNumber: 0, numberModulus: 0 };
    this.source = new SegmentReader(shape.packetBytes, false);
    const createReader = options.compact ? createCompactReader : createCheckedReader;
    this.reader = createReader(this.source, shape, this.packetHeader);
    this.restoreReadings = createRestorer(shape);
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
    // An array grows, but a typed array would drop the last channels.
    if (row.length < this.channels && "buffer" in row) {
      this.rowsKnown = 0;
      return (this.outcome = Status.OUTPUT_TOO_SMALL);
    }
    this.rowModulus = this.packetHeader.numberModulus;
    this.rowNumber = (this.packetHeader.firstRowNumber + this.nextIndex) % this.rowModulus;
    this.reader.readLevels(row, this.nextIndex++);
    this.restoreReadings(row);
    return Status.NEED_OUTPUT;
  }

  private receive(input: Ring): Status {
    this.received += input.read(this.source.bytes, this.received);
    if (input.used) return Status.TABLES_TOO_SMALL;
    if (!input.closed) return Status.NEED_INPUT;
    const rows = this.reader.openPacket(this.received);
    if (rows < 0) return rows;
    this.rowsKnown = rows;
    return Status.DONE;
  }
}
