// The flat string in which the native writer runs.

import { Command, StateBytes } from "../../thumb/memory-layout";
import { Native, type OpenLog } from "./open-log";

/** @internal Lets the firmware free the string, after which the writer may not be called. */
export function releaseMemory(log: OpenLog): void {
  if (log.nativeUse === Native.LOCKED && log.nativeMemory)
    log.callWriter(log.nativeMemory, Command.UNLOCK);
  log.nativeMemory = "";
}

/** @internal Makes the string of `pieces`, in place of any other. False if there is no room. */
export function useMemory(log: OpenLog, pieces: unknown[]): boolean {
  // Before 2v18, E.toString makes flat strings.
  const memory = (E.toFlatString || E.toString)(pieces);
  if (!memory) return false;
  // An odd address means Thumb code.
  const call = E.nativeCall!(1, "int(JsVar,int,int,int)", memory);
  if (log.nativeUse === Native.LOCKED) call(memory, Command.LOCK);
  releaseMemory(log);
  log.nativeMemory = memory;
  log.callWriter = call;
  return true;
}

/** @internal The stage comes last, and so can grow. */
export function widenBatch(log: OpenLog): void {
  if (useMemory(log, [log.nativeMemory, { data: 0, count: StateBytes.WIDENING }]))
    log.callWriter(0, Command.BATCH, StateBytes.BATCH + StateBytes.WIDENING);
}
