// Brings a log from a board that may go on logging, and erases it there once the copy is safe.

import { DataError } from "../../../host/errors";
import { appendDownload } from "../../../host/log/join/append";
import { withoutErasedEnd } from "../../../host/log/join/frames";
import { readLog } from "../../../host/log/read/read-log";
import type { Evaluate } from "../link/console";
import { type Download, download } from "./download";
import { eraseDownloaded } from "./erase";
import { listFiles, type LogFiles } from "./list-files";
import { findLog } from "./list-logs";
import { type Snapshot, takeSnapshot } from "./snapshot";

export interface PullJob {
  name: string;
  /** The earlier downloads that this one is added to. */
  saved: Uint8Array;
  erase: boolean;
  save(log: Uint8Array): Promise<void>;
  /** Throws unless what was saved is on the disk and holds all of `log`. */
  verify(log: Uint8Array): void;
  showProgress(text: string): void;
}

export interface Pulled {
  log: Uint8Array;
  fetchedBytes: number;
}

interface Round {
  files: LogFiles;
  snapshot: Snapshot;
  downloaded: Download;
}

/** A program that opens its log for each row can get in between a download and the erase. */
const MOST_ROUNDS = 5;

/** Throws if there are bytes, but not one frame can be read from them. */
export function checkIsLog(bytes: Uint8Array): void {
  if (withoutErasedEnd(bytes).length === 0) return;
  for (const event of readLog([bytes])) if ("frame" in event) return;
}

export async function pullLog(evaluate: Evaluate, job: PullJob): Promise<Pulled> {
  const pulled = { log: job.saved, fetchedBytes: 0 };
  async function fetchAndSave(files: LogFiles, seal: boolean): Promise<Round> {
    const snapshot = await takeSnapshot(evaluate, files, seal);
    const downloaded = await download(evaluate, snapshot, pulled.log, (done, total) =>
      job.showProgress(`part ${done + 1} of ${total}`),
    ).finally(() => job.showProgress(""));
    if (job.erase || job.saved.length > 0) checkIsLog(downloaded.log);
    pulled.log = appendDownload(pulled.log, downloaded.log);
    pulled.fetchedBytes += downloaded.fetchedBytes;
    await job.save(pulled.log);
    return { files, snapshot, downloaded };
  }

  // Sealing makes a full ring drop its oldest part, so all is saved once before that.
  let last = await fetchAndSave(await findLog(evaluate, job.name), false);
  if (!job.erase) return pulled;
  job.verify(pulled.log);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    if (last.snapshot.isOpen || round > 0) {
      const [files] = await listFiles(evaluate, job.name);
      if (!files) return pulled;
      last = await fetchAndSave(files, true);
      job.verify(pulled.log);
    }
    if (last.snapshot.hasOldLogger && !last.snapshot.isOpen) {
      throw new DataError(
        "the log is saved, but not erased: the board runs the logger of release 1, which may have it open. Flash the program again",
      );
    }
    if (await eraseDownloaded(evaluate, last.files, last.snapshot, last.downloaded)) return pulled;
  }
  throw new DataError("the log is saved, but not all erased: its program keeps opening it again");
}
