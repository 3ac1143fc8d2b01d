// What becomes of a row that the writer did not simply add to others.

import { Status } from "../../../src/core/status";
import type { Row } from "../../../src/sensor/description";
import { Outcome } from "../../../src/sensor/log/frame-writer";
import { Command } from "../../thumb/memory-layout";
import { Shortage } from "../storage/file-chain";
import { Chore, doChore } from "./chores";
import { type OpenLog, Trouble } from "./open-log";

/** A full log looks for room again after either of these, since looking takes long. */
const enum Retry {
  AFTER_MS = 10000,
  AFTER_ROWS = 64,
}

/** @internal Returns what `push` does. Without `row`, the writer takes it again by itself. */
export function settle(log: OpenLog, outcome: number, row?: Row): number {
  if (outcome === Outcome.ATTEND) {
    if (!log.flushTimer)
      log.flushTimer =
        log.flushMs && log.fullCause !== Trouble.CLOSED
          ? setTimeout(log.flushNow, log.flushMs)
          : -1;
    return Status.DONE;
  }
  if (outcome === Outcome.NEEDS_FRAME) {
    const mayLook =
      !log.fullCause ||
      (log.fullCause < Trouble.CLOSED &&
        (!(log.refusedRows! % Retry.AFTER_ROWS) ||
          Math.abs(Date.now() - log.lookedAt!) > Retry.AFTER_MS));
    if (mayLook && !(log.partEnd - log.writeAt >= log.leastFrameBytes))
      doChore(log, Chore.MAKE_ROOM);
    outcome = log.fullCause || Shortage.NONE;
    if (!outcome) {
      log.callWriter(0, Command.OPEN_FRAME, log.partEnd - log.writeAt);
      return row ? log.storeDue(log.callWriter(row)) : Status.DONE;
    }
  }
  log.refusedRows = (log.refusedRows || 0) + 1;
  log.lastCause = outcome;
  return outcome < 0 ? Status.BAD_VALUE : outcome < Trouble.CLOSED ? Status.FULL : Status.FINISHED;
}
