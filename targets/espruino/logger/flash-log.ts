// A sensor log in Storage. A writer's batches go straight to flash, in whole words.
//
// Espruino pays for each token of a function that it calls, even those that it skips, and for each
// function that stays defined. So `push`, `pushMany` and `store` are as short as they can be, and
// what is seldom needed is in files that the build makes on demand: see logger-cuts.mjs.

import { Status } from "../../../src/core/status";
import type { Row } from "../../../src/sensor/description";
import { WITH_SCRIPT_WRITER } from "../../../src/sensor/features";
import { Outcome } from "../../../src/sensor/log/frame-writer";
import { Command } from "../../thumb/memory-layout";
import { LogEvent, type LogRequest } from "../flush-event";
import { Chore, doChore } from "./chores";
import { Trouble } from "./open-log";
import type { FlashLogOptions } from "./options";
import { pushRest } from "./push-rest";
import { createScriptWriter } from "./script-writer";
import { settle } from "./settle";
import { setUp } from "./set-up";
import type { FlashLogStatus } from "./status";

export interface FlashLog {
  /** Returns DONE; or BAD_VALUE, FULL or FINISHED for a row that is not logged. */
  push(row: Row): number;
  /** Takes whole rows, one after another. Returns DONE, or what `push` would for the last refused. */
  pushMany(values: Row): number;
  /** Makes all rows so far safe from a power cut. */
  flush(): void;
  /** Flushes, and takes no more rows. */
  close(): void;
  status(): FlashLogStatus;
}

/** Opens a log to append to it, or starts it. */
export function open(name: string, options: FlashLogOptions): FlashLog {
  const log = setUp(name, options);
  // Made out here, the script writer keeps nothing of `setUp` alive.
  if (WITH_SCRIPT_WRITER && !log.nativeUse) createScriptWriter(log);
  let call = log.callWriter;
  const write = require("Storage").write;
  const addressOf = E.getAddressOf!;
  options = undefined as never;

  function store(report: number, row?: Row): number {
    const due = report & 0xffff;
    if (due) {
      try {
        write(
          log.partFile,
          log.scriptBytes || log.nativeMemory.substr(log.stageStart, due),
          log.writeAt,
          log.partEnd,
        );
        log.writeAt += due;
      } catch {
        doChore(log, Chore.FORGET, Trouble.FILE_CHANGED);
      }
    }
    return report >> 16 && settle(log, report >> 16, row);
  }

  /** As a listener, it may be given a log's name and a request. */
  function flush(logName?: string, request?: LogRequest): void {
    if (log.flushTimer! > 0) clearTimeout(log.flushTimer!);
    log.flushTimer = 0;
    store(call(0, Command.FLUSH));
    if (request && logName === log.logName) doChore(log, Chore.OBEY, request);
  }

  /** As the listener for "kill", it only ends the recording: after `save()`, the log goes on. */
  function close(this: unknown): void {
    flush();
    if (this === E) return void doChore(log, Chore.FORGET);
    E.removeListener("kill", close);
    E.removeListener(LogEvent.FLUSH, flush);
    doChore(log, Chore.CLOSE);
    // Native code may not run once it is unlocked. This stands in, and has no frame for a row.
    log.callWriter = call = (_, command) => (command! > 0 ? 0 : Outcome.NEEDS_FRAME << 16);
  }

  log.storeDue = store;
  log.flushNow = flush;
  E.on("kill", close);
  E.on(LogEvent.FLUSH, flush);
  return {
    push:
      WITH_SCRIPT_WRITER && log.scriptRow
        ? (row) => {
            const outcome = log.scriptRow!(row);
            return outcome && store(call(0, Command.REPORT, outcome), row);
          }
        : (row) => {
            const report = call(row);
            return report && store(report, row);
          },
    pushMany(values) {
      let report: number | undefined;
      // The address is asked for anew each time, and nothing that makes a file runs in this loop.
      if (values && values.constructor === log.arrayType) {
        const length = values.length;
        while (
          (report = call(report, log.arrayCommand, addressOf(values, true), length)) &&
          !(report >> 16)
        )
          store(report);
      }
      if (report === 0) return log.flushTimer ? Status.DONE : settle(log, Outcome.ATTEND);
      report = pushRest(log, values, report);
      // The writer may have moved to a wider memory.
      call = log.callWriter;
      return report;
    },
    flush,
    close,
    status: () => doChore(log, Chore.TELL) as FlashLogStatus,
  };
}
