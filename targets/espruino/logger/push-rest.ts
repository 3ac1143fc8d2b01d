// The part of `pushMany` in which a file may be made, or that goes row by row.

import { Status } from "../../../src/core/status";
import type { Row } from "../../../src/sensor/description";
import { Outcome } from "../../../src/sensor/log/frame-writer";
import { ArrayKind, Command, NativeOutcome } from "../../thumb/memory-layout";
import { Chore, doChore } from "./chores";
import type { OpenLog } from "./open-log";

/** @internal `report` is the native writer's last, if it has begun on the values. */
export function pushRest(log: OpenLog, values: Row, report?: number): number {
  let result: number = Status.DONE;
  /** Where rows go on one by one; negative while the native writer reads them. */
  let at = 0;
  const storeDue = log.storeDue;
  if (!values || values.length % log.rowLength !== 0) return storeDue(log.callWriter([]));
  if (log.nativeUse && !log.fullCause && (values as Int8Array).buffer) {
    // What an array makes of this number tells its kind.
    const sample = new (values.constructor as Int8ArrayConstructor)(1);
    sample[0] = -1.5;
    if (!log.arrayType) doChore(log, Chore.WIDEN);
    log.arrayType = values.constructor;
    log.arrayCommand =
      Command.MANY +
      sample.byteLength +
      (sample[0] < 0 ? ArrayKind.IS_SIGNED : 0) +
      (sample[0] < -1 ? ArrayKind.IS_FLOAT : 0);
    at = -1;
  } else if (report) at = -1;

  const callWriter = log.callWriter;
  // Being made from text, this loop runs from RAM, which no compaction moves.
  new Function("step", "while(step());")(() => {
    if (at >= 0) {
      if (at === values.length) return false;
      const row: number[] = [];
      while (row.length < log.rowLength) row.push(values[at++]!);
      result = storeDue(callWriter(row), row) || result;
      return true;
    }
    if (report! >> 16 === NativeOutcome.NEEDS_ROWS) at = 0;
    else {
      const status = report ? storeDue(report) : Status.DONE;
      result = status || result;
      // The row that found no room is counted. The others each get their own try.
      if (status === Status.FULL) at = callWriter(0, Command.MANY_AT) + log.rowLength;
      else
        report = callWriter(report, log.arrayCommand, E.getAddressOf!(values, true), values.length);
    }
    return report;
  });
  storeDue(Outcome.ATTEND << 16);
  return result;
}
