export const enum LogEvent {
  /** `E.emit` of this flushes every open log, as `bitwring pull` does before it reads. */
  FLUSH = "logflush",
}
