/** `E.emit` of this flushes every open log, as `bitwring pull` does before it reads. */
export const FLUSH_EVENT = "logflush";
