export const enum LogEvent {
  /**
   * `E.emit` of this flushes every open log, as `bitwring pull` does before it reads. It may be
   * given a log's name and a `LogRequest`.
   */
  FLUSH = "logflush",
}

export interface LogRequest {
  /** Set by the log, if it is open. */
  open?: boolean;
  /** Ends the part that is being written, so that later rows go to another. */
  seal?: boolean;
  /** Erases the parts up to this number. */
  eraseThrough?: number;
}
