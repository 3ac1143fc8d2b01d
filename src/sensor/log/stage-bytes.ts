import { StageRoom } from "../stage";
import type { LogSettings } from "./settings";

/** @internal A writer stages a batch or a header, then one row, then a checkpoint. */
export function stageBytes(settings: LogSettings, batchBytes: number): number {
  const oneRow = StageRoom.A_CHANNEL * settings.channelCount;
  return Math.max(batchBytes, settings.headerBytes) + oneRow + StageRoom.SHARED - StageRoom.BATCH;
}
