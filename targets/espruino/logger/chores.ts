// What an open log does only now and then. It is one function, so that it can be made on demand.

import { Command } from "../../thumb/memory-layout";
import type { LogRequest } from "../flush-event";
import { Shortage } from "../storage/file-chain";
import { eraseParts, findEnd, makeRoom, measureUse } from "../storage/keeper";
import { releaseMemory, widenBatch } from "./native-memory";
import { Native, type OpenLog, Trouble } from "./open-log";
import { errorWords, type FlashLogStatus } from "./status";

export const enum Chore {
  MAKE_ROOM,
  /** Starts a new recording, whose place is looked for anew. It may be given a `Trouble`. */
  FORGET,
  /** Is given a `LogRequest`. */
  OBEY,
  CLOSE,
  TELL,
  WIDEN,
}

function rowsOf(log: OpenLog): number {
  return (log.earlierRows || 0) + log.callWriter(0, Command.ROWS);
}

function forget(log: OpenLog): void {
  log.earlierRows = rowsOf(log);
  log.callWriter(0, Command.RESTART);
  log.quotaBytes = log.partEnd = 0;
}

function close(log: OpenLog): void {
  releaseMemory(log);
  log.arrayType = undefined;
  log.fullCause = Trouble.CLOSED;
}

/** @internal */
export function doChore(
  log: OpenLog,
  chore: Chore,
  detail?: Trouble | LogRequest,
): FlashLogStatus | void {
  if (chore === Chore.FORGET || chore === Chore.CLOSE) {
    if (detail) log.lastCause = detail as Trouble;
    forget(log);
    return chore === Chore.CLOSE ? close(log) : undefined;
  }
  if (chore === Chore.WIDEN) return widenBatch(log);
  if (!log.quotaBytes) findEnd(log);
  if (chore === Chore.MAKE_ROOM) {
    const shortage = makeRoom(log);
    if (shortage) log.lookedAt = Date.now();
    if (shortage || log.fullCause) log.fullCause = shortage;
    return;
  }
  if (chore === Chore.OBEY) {
    const request = detail as LogRequest;
    request.open = true;
    if (request.seal) {
      log.callWriter(0, Command.CLOSE_FRAME);
      log.writeAt = log.partEnd;
    }
    if (request.eraseThrough! >= 0) eraseParts(log, request.eraseThrough!);
    log.fullCause = Shortage.NONE;
    return;
  }
  const use = measureUse(log);
  return {
    rows: rowsOf(log),
    refused: log.refusedRows || 0,
    bytesUsed: use[0],
    bytesLeft: use[1],
    full: log.fullCause! > 0 && log.fullCause! < Trouble.CLOSED,
    lastError: errorWords(log.lastCause || 0, log.rowLength),
    native: log.nativeUse > Native.NO,
    compacts: use[2],
  };
}
