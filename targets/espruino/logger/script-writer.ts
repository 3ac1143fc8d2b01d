// The row writer for any board: the code of `SensorEncoder`, under the native writer's commands.

import type { Row } from "../../../src/sensor/description";
import { Marker } from "../../../src/sensor/format";
import { createFrameWriter } from "../../../src/sensor/log/frame-writer";
import { Command } from "../../thumb/memory-layout";
import type { OpenLog } from "./open-log";

/** Storing a batch costs about a quarter of a row. */
const BATCH_BYTES = 128;

/** @internal */
export function createScriptWriter(log: OpenLog): void {
  const settings = log.scriptSettings!;
  const writer = createFrameWriter(settings, Marker.FLUSH, BATCH_BYTES);

  function report(outcome: number): number {
    const count = writer.dueCount();
    if (count) {
      log.scriptBytes = new Uint8Array(writer.batchSource.subarray(0, count));
      writer.dropDue();
    }
    return (outcome << 16) + count;
  }

  log.scriptRow = writer.writeRow;
  log.callWriter = (row, command, number) => {
    if (!command) return report(writer.writeRow(row as Row));
    if (command === Command.ROWS) return writer.rowsTaken();
    if (command === Command.OPEN_FRAME) writer.openFrame(Math.min(settings.frameBytes, number!));
    if (command === Command.FLUSH) writer.flushRows();
    if (command === Command.CLOSE_FRAME) writer.closeFrame();
    if (command === Command.RESTART) writer.restartRecording();
    return report(command === Command.REPORT ? number! : 0);
  };
}
