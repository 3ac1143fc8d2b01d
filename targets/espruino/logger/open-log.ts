import type { Row } from "../../../src/sensor/description";
import type { LogSettings } from "../../../src/sensor/log/settings";
import type { Call } from "../../thumb/memory-layout";
import { Shortage } from "../storage/file-chain";
import type { Place } from "../storage/place";

export const enum Native {
  NO,
  YES,
  /** Its memory must be unlocked when the log is closed. */
  LOCKED,
}

/** @internal All that is known of an open log, in one record, since each costs a board memory. */
export interface OpenLog extends Place {
  callWriter: Call;
  /** The native writer's code and state, and where the bytes that are due start in that. */
  nativeMemory: string;
  stageStart: number;
  /** In their place, the script writer's bytes that are due. */
  scriptBytes?: Uint8Array;
  scriptSettings?: LogSettings;
  /** The script writer's own way to take a row, which saves a call. It returns the outcome. */
  scriptRow?(row: Row): number;
  rowLength: number;
  flushMs: number;
  nativeUse: Native;
  /** Writes what a writer's report has due, and sees to its outcome. Returns what `push` does. */
  storeDue(report: number, row?: Row): number;
  flushNow(): void;
  /** The rest is left out until it is needed. */
  /** 0 after a flush; -1 while rows wait for one that is not timed. */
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
