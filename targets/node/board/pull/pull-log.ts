// Brings a log from a board that may go on logging, and erases it there once the copy is safe.

import { DataError } from "../../../host/errors";
import { appendDownload } from "../../../host/log/join/append";
import { withoutErasedEnd } from "../../../host/log/join/frames";
import { readLog } from "../../../host/log/read/read-log";
import type { Evaluate } from "../link/console";
import { Download } from "./download";
import { eraseDownloaded } from "./erase";
import { listFiles, type LogFiles } from "./list-files";
import { findLog } from "./list-logs";
import { takeSnapshot } from "./snapshot";

export interface PullJob {
  name: string;
  /** The earlier downloads that this one is added to. */
  saved: Uint8Array;
  /** Whether to save what has come if the link breaks, for the next pull to go on from. */
  savesPartly: boolean;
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

/** A program that opens its log for each row can get in between a download and the erase. */
const MOST_ROUNDS = 5;

/** Throws if there are bytes, but not one frame can be read from them. */
export function checkIsLog(bytes: Uint8Array): void {
  if (withoutErasedEnd(bytes).length === 0) return;
  for (const event of readLog([bytes])) if ("frame" in event) return;
}

export async function pullLog(evaluate: Evaluate, job: PullJob): Promise<Pulled> {
  const pulled = { log: job.saved, fetchedBytes: 0 };
  async function save({ log, fetchedBytes }: Download): Promise<void> {
    if (job.erase || job.saved.length > 0) checkIsLog(log);
    pulled.log = appendDownload(pulled.log, log);
    pulled.fetchedBytes += fetchedBytes;
    await job.save(pulled.log);
  }
  async function fetchAndSave(files: LogFiles, seal: boolean): Promise<Download> {
    const download = new Download(await takeSnapshot(evaluate, files, seal));
    try {
      await download.fetch(evaluate, pulled.log, job.showProgress);
    } catch (error) {
      if (job.savesPartly && download.parts.length > 0) {
        const note = "; what had come is saved, so pull again for the rest";
        await save(download).then(
          () => ((error as Error).message += note),
          () => {},
        );
      }
      throw error;
    } finally {
      job.showProgress("");
    }
    await save(download);
    if (job.erase) job.verify(pulled.log);
    return download;
  }

  // Sealing makes a full ring drop its oldest part, so all is saved once before that.
  let files = await findLog(evaluate, job.name);
  let download = await fetchAndSave(files, false);
  if (!job.erase) return pulled;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    if (download.snapshot.isOpen || round > 0) {
      [files] = await listFiles(evaluate, job.name);
      if (!files) return pulled;
      download = await fetchAndSave(files, true);
    }
    if (download.snapshot.hasOldLogger && !download.snapshot.isOpen) {
      throw new DataError(
        "the log is saved, but not erased: the board runs the logger of release 1, which may have it open. Flash the program again",
      );
    }
    if (await eraseDownloaded(evaluate, files, download)) return pulled;
  }
  throw new DataError("the log is saved, but not all erased: its program keeps opening it again");
}
