/** @internal Where an open log stands in Storage. It holds no address, since compaction moves files. */
export interface Place {
  logName: string;
  givenQuota?: number;
  /** 1 or 0: a flag would take a block of its own. */
  dropsOldest: number;
  /** Enough for a header, any one row and a checkpoint. */
  leastFrameBytes: number;

  /** The rest is found when it is first needed, and is unknown while this is 0. */
  quotaBytes: number;
  /** Of all the log's files, with their headers. */
  takenBytes: number;
  /** The part that is being written: its number, its file, and offsets in that. */
  partNumber: number;
  partFile: string;
  writeAt: number;
  partEnd: number;
  /** The ring file in use, or "", and where its newest page ends. */
  ringFile: string;
  ringEnd: number;
}

export const enum FileBytes {
  /** What Storage adds to each file. */
  HEADER = 32,
  /** A header's last bytes. */
  NAME = 28,
  /** The usual flash page. */
  PAGE = 4096,
  /** With its header. Making a file takes long, so it should not be needed often. */
  USUAL_PLAIN = 4 * PAGE,
  /** Some boards read no more than 65,535 bytes of a file at once. */
  MOST_PLAIN = 15 * PAGE,
  LEAST_QUOTA = 1024,
}
