// Rows as in a log at level `fast`, between a row number and a checksum.

import { Status } from "../../../core/status";
import { createFastWriter } from "../../fast/fast-row-writer";
import { Fast } from "../../format";
import { createStage, endSegment, put, putNumber, StageRoom } from "../../stage";
import type { PacketShape, PacketWriter } from "../shape/packet-shape";
import { Checked, packetChecksum, packetCrcStart } from "./checked-format";

/** A full packet, and the row that turns out not to fit in it. */
function stageBytes(shape: PacketShape): number {
  return shape.packetBytes + StageRoom.A_CHANNEL * (shape.channelTotal + 1);
}

/** @internal */
export function checkedWriterBytes(shape: PacketShape): number {
  return stageBytes(shape) + Fast.CHANNEL_BYTES * shape.channelTotal;
}

/** @internal */
export function createCheckedWriter(shape: PacketShape): PacketWriter {
  const stage = createStage(stageBytes(shape));
  // A packet has no markers to keep clear of.
  stage.stuffedByte = -1;
  const writeRow = createFastWriter(stage, shape.channelTotal);
  const crcStart = packetCrcStart(shape, stage.stagedBytes);
  const room = shape.packetBytes - Checked.TRAILER_BYTES;
  const hasTime = !shape.timeChannel;
  let firstRow = 0;
  let rows = 0;
  let lastTime = 0;

  return {
    restartPackets() {
      firstRow = rows = 0;
    },

    addLevels(levels) {
      let first = levels[0];
      if (!rows) {
        stage.stagedCount = stage.looseCount = 0;
        put(stage, firstRow, Checked.NUMBER_BITS);
        if (hasTime) putNumber(stage, (lastTime = first));
      }
      if (hasTime) {
        first -= lastTime;
        if (first !== (first | 0)) return Status.NEED_OUTPUT;
        lastTime = levels[0];
      }
      if (rows === Checked.MAX_ROWS) return Status.NEED_OUTPUT;
      const status = writeRow(levels, first, rows, room);
      if (status || stage.stagedCount + stage.looseCount / 8 > room) {
        return rows ? Status.NEED_OUTPUT : Status.OUTPUT_TOO_SMALL;
      }
      rows++;
      return Status.DONE;
    },

    hasRows: () => rows > 0,

    writePacket(output) {
      endSegment(stage);
      put(stage, rows, 8);
      put(stage, packetChecksum(crcStart, stage.stagedBytes, stage.stagedCount), 16);
      output.write(stage.stagedBytes, 0, stage.stagedCount);
      firstRow = (firstRow + rows) % Checked.MODULUS;
      rows = 0;
    },
  };
}
