// Puts what has become of a log into numbers and words.

import { Refusal } from "../../../src/sensor/log/levels-of-row";

export interface FlashLogStatus {
  /** Taken since `open`. */
  rows: number;
  /** Not taken since `open`, whether they were bad or the log was full. */
  refused: number;
  /** In flash. Rows that are not flushed may still be in memory. */
  bytesUsed: number;
  /** Until the log stops, or drops its oldest part. */
  bytesLeft: number;
  /** Whether the last row found no room. */
  full: boolean;
  /** Why a row was last refused, or "". */
  lastError: string;
  native: boolean;
  /** Whether dropping old parts leaves trash, so that Storage must be compacted now and then. */
  compacts: boolean;
}

/** `error` is a `Refusal`, a `Shortage` or a `Trouble`. */
export function errorWords(error: number, channels: number): string {
  const value = "value " + (Math.floor(-error / Refusal.CAUSES) + 1) + " of the row is ";
  if (error < 0)
    return [
      "a row must be a list of " + channels + " values",
      "the time must be milliseconds from 0 to 2^52, as Date.now() gives",
      value + "not a number: give NaN for a missing one",
      value + "out of range: it must be from -2^31 to 2^32 - 1 times the resolution",
      value + "not whole: give the option resolution, such as 0.01",
      "there is no memory left to read the row",
    ][(-error % Refusal.CAUSES) - Refusal.WRONG_LENGTH];
  return [
    "",
    'the log is full at its quota: raise that, or use whenFull: "drop-oldest"',
    "the log is full, and so is Storage: erase some files",
    "the log is full until Storage can be compacted: charge the battery, or free some memory",
    "the log is closed",
    "the log's file was changed while it was open, and rows since the last flush are lost",
  ][error];
}
