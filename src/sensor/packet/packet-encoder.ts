// Cuts rows into packets that each decode alone. The folders `checked` and `compact` hold the two
// forms of packet.

import type { Ring } from "../../core/ring";
import { Status } from "../../core/status";
import type { Row } from "../description";
import { checkedWriterBytes, createCheckedWriter } from "./checked/checked-writer";
import { compactWriterBytes, createCompactWriter } from "./compact/compact-writer";
import { packetShapeOf, type PacketWriter, type SensorPacketOptions } from "./shape/packet-shape";
import { createLeveller } from "./shape/readings";

/** It writes only to an empty ring, and one packet at a time: what the ring holds is the packet. */
export class SensorPacketEncoder {
  private readonly leastRing: number;
  private readonly rowLevels: Float64Array;
  private readonly takeLevels: (row: Row) => boolean;
  private readonly writer: PacketWriter;
  private state!: Status;
  /** Whether the packet takes no more rows, and waits for an empty ring. */
  private isFull!: boolean;

  static tableBytes(options: SensorPacketOptions): number {
    const shape = packetShapeOf(options);
    const writerBytes = options.compact ? compactWriterBytes(shape) : checkedWriterBytes(shape);
    return 8 * shape.channelTotal + writerBytes;
  }

  constructor(options: SensorPacketOptions) {
    const shape = packetShapeOf(options);
    this.leastRing = shape.packetBytes;
    this.rowLevels = new Float64Array(shape.channelTotal);
    this.takeLevels = createLeveller(shape, this.rowLevels);
    this.writer = options.compact ? createCompactWriter(shape) : createCheckedWriter(shape);
    this.reset();
  }

  reset(): void {
    this.state = Status.DONE;
    this.isFull = false;
    this.writer.restartPackets();
  }

  /**
   * Takes a row and returns DONE; or NEED_OUTPUT: send all of `output` as one packet, then push the
   * same row again. A row is refused with BAD_VALUE, or with OUTPUT_TOO_SMALL if it fits in no
   * packet. Nothing of it is written, and the next row is taken.
   */
  push(row: Row, output: Ring): number {
    if (this.state) return this.state;
    if (!this.isFull) {
      const status = this.takeLevels(row)
        ? this.writer.addLevels(this.rowLevels)
        : Status.BAD_VALUE;
      if (status <= Status.DONE) return status;
      this.isFull = true;
    }
    return this.flush(output) || Status.NEED_OUTPUT;
  }

  /** Puts the rows that wait, if any, in `output` as a packet. NEED_OUTPUT if it is not empty. */
  flush(output: Ring): number {
    if (output.size < this.leastRing) return (this.state = Status.OUTPUT_TOO_SMALL);
    if (this.writer.hasRows()) {
      if (output.used) return Status.NEED_OUTPUT;
      this.writer.writePacket(output);
      this.isFull = false;
    }
    return this.state;
  }
}
