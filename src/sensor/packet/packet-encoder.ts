// Cuts rows into packets that each decode alone, coded as at level `fast`.

import type { Ring } from "../../core/ring";
import { Status } from "../../core/status";
import { channelCount, isTime, perChannel, type Row } from "../description";
import { createFastWriter } from "../fast/fast-row-writer";
import { Fast, Log, Packet } from "../format";
import {
  packetChecksum,
  packetCrcStart,
  packetSizeOf,
  type SensorPacketOptions,
} from "./packet-check";
import { quantize, quantizeRow } from "../quantize";
import {
  createStage,
  endSegment,
  put,
  putNumber,
  type Stage,
  StageRoom,
  type WriteRow,
} from "../stage";

/** It writes only to an empty ring, and one packet at a time: what the ring holds is the packet. */
export class SensorPacketEncoder {
  private readonly stage: Stage;
  private readonly writeRow: WriteRow;
  private readonly channels: number;
  private readonly packetBytes: number;
  private readonly hasTime: boolean | undefined;
  private readonly maxErrors: number[];
  private readonly levels: unknown[];
  private readonly crcStart: number;
  private state!: Status;
  private rowsSent!: number;
  private rowsInPacket!: number;
  /** Whether the packet takes no more rows, and waits for an empty ring. */
  private isFull!: boolean;
  private lastTime!: number;

  static tableBytes(options: SensorPacketOptions): number {
    return stageBytes(options) + Fast.CHANNEL_BYTES * options.channels;
  }

  constructor(options: SensorPacketOptions) {
    this.channels = channelCount(options);
    this.packetBytes = packetSizeOf(options);
    this.hasTime = options.time;
    this.maxErrors = perChannel(options, "maxError", Log.MAX_ERROR);
    this.levels = this.maxErrors.slice();
    this.stage = createStage(stageBytes(options));
    this.writeRow = createFastWriter(this.stage, this.channels);
    this.stage.stuffedByte = -1;
    this.crcStart = packetCrcStart(options, this.stage.stagedBytes);
    this.reset();
  }

  reset(): void {
    this.state = this.rowsSent = this.rowsInPacket = 0;
    this.isFull = false;
  }

  /**
   * Takes a row and returns DONE; or NEED_OUTPUT: send all of `output` as one packet, then push the
   * same row again. After an error `flush` still gives the earlier rows.
   */
  push(row: Row, output: Ring): number {
    if (this.state) return this.state;
    if (!this.isFull) {
      const status = row && row.length === this.channels ? this.add(row) : Status.BAD_VALUE;
      if (status <= Status.DONE) return (this.state = status);
      if (!this.rowsInPacket) return (this.state = Status.OUTPUT_TOO_SMALL);
      this.isFull = true;
    }
    return this.flush(output) || Status.NEED_OUTPUT;
  }

  /** Puts the rows that wait, if any, in `output` as a packet. NEED_OUTPUT if it is not empty. */
  flush(output: Ring): number {
    const stage = this.stage;
    if (output.size < this.packetBytes) return (this.state = Status.OUTPUT_TOO_SMALL);
    if (this.rowsInPacket) {
      if (output.used) return Status.NEED_OUTPUT;
      endSegment(stage);
      put(stage, this.rowsInPacket, 8);
      put(stage, packetChecksum(this.crcStart, stage.stagedBytes, stage.stagedCount), 16);
      output.write(stage.stagedBytes, 0, stage.stagedCount);
      this.rowsSent = (this.rowsSent + this.rowsInPacket) & 0xffff;
      this.rowsInPacket = 0;
      this.isFull = false;
    }
    return this.state;
  }

  private add(row: Row): Status {
    const stage = this.stage;
    const index = this.rowsInPacket;
    let time = 0;
    if (this.hasTime) {
      if (!isTime(row[0])) return Status.BAD_VALUE;
      time = quantize(row[0], this.maxErrors[0] | 0);
    }
    if (!index) {
      stage.stagedCount = stage.looseCount = 0;
      put(stage, this.rowsSent, Packet.NUMBER_BITS);
      if (this.hasTime) putNumber(stage, time);
      this.lastTime = time;
    }
    const interval = time - this.lastTime;
    if (index === Packet.MAX_ROWS || interval !== (interval | 0)) return Status.NEED_OUTPUT;
    if (this.levels.length) row = quantizeRow(row, this.maxErrors, this.levels);
    const room = this.packetBytes - Packet.TRAILER_BYTES;
    const status = this.writeRow(row, this.hasTime ? interval : row[0], index, room);
    if (!status && stage.stagedCount + stage.looseCount / 8 > room) return Status.NEED_OUTPUT;
    if (!status) this.rowsInPacket++;
    this.lastTime = time;
    return status;
  }
}

/** A full packet, and the row that turns out not to fit in it. */
function stageBytes(options: SensorPacketOptions): number {
  return packetSizeOf(options) + StageRoom.A_CHANNEL * (channelCount(options) + 1);
}
