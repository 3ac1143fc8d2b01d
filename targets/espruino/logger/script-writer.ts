// The row writer for any board: the code of `SensorEncoder`, under the native writer's commands.

import type { Row } from "../../../src/sensor/description";
import { Marker } from "../../../src/sensor/format";
import { createFrameWriter } from "../../../src/sensor/log/frame-writer";
import type { LogSettings } from "../../../src/sensor/log/settings";
import { Command } from "../../thumb/memory-layout";
import type { OpenLog } from "./open-log";

/** @internal */
export function createScriptWriter(log: OpenLog, settings: LogSettings): void {
  const writer = createFrameWriter(settings, Marker.FLUSH);
  const writeRow = writer.writeRow;
  const frameBytes = settings.frameBytes;

  function report(outcome: number): number {
    const count = writer.dueCount();
    if (count) {
      log.scriptBytes = new Uint8Array(writer.batchSource.subarray(0, count));
      writer.dropDue();
    }
    return (outcome << 16) + count;
  }

  function seldom(command: Command, bytes: number): number {
    if (command === Command.ROWS) return writer.rowsTaken();
    if (command === Command.OPEN_FRAME) writer.openFrame(Math.min(frameBytes, bytes));
    if (command === Command.FLUSH) writer.flushRows();
    if (command === Command.CLOSE_FRAME) writer.closeFrame();
    if (command === Command.RESTART) writer.restartRecording();
    return report(0);
  }

  log.callWriter = (row, command, bytes) => {
    if (command) return seldom(command, bytes!);
    const outcome = writeRow(row as Row);
    return outcome && report(outcome);
  };
}
