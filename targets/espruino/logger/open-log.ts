import type { Row } from "../../../src/sensor/description";
import type { Call } from "../../thumb/memory-layout";
import { Shortage } from "../storage/file-chain";
import type { Place } from "../storage/place";

/** @internal A row writer of either kind. */
export interface RowWriter {
  callWriter: Call;
  /** Bytes that are due stand at its start. */
  stageView: Uint8Array;
  /** A string that is locked in its place while the log is open. */
  lockedMemory?: string;
}

/** @internal All that is known of an open log, in one record, since each costs a board memory. */
export interface OpenLog extends Place, RowWriter {
  rowLength: number;
  mostFrameBytes: number;
  flushMs: number;
  isNative: boolean;
  /** Writes what a writer's report has due, and sees to its outcome. Returns what `push` does. */
  storeDue(report: number, row?: Row): number;
  flushNow(): void;
  /** The rest is left out until it is needed. */
  flushTimer?: number;
  /** Of the recordings before this one. */
  earlierRows?: number;
  refusedRows?: number;
  /** A `Refusal`, a `Shortage` or a `Trouble`. */
  lastCause?: number;
  /** While the log is full: why, and when it last looked for room. */
  fullCause?: Shortage | Trouble.CLOSED;
  lookedAt?: number;
  /** The last type of array that `pushMany` was given, and its command. */
  arrayType?: unknown;
  arrayCommand?: number;
}

export const enum Trouble {
  CLOSED = Shortage.COMPACTION + 1,
  FILE_CHANGED,
}
