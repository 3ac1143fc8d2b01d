// The file that `pull` writes: the log as it is, or its rows as text.

import fs from "node:fs";
import { dirname } from "node:path";
import { joinChunks } from "../../host/chunks";
import { DataError, UsageError } from "../../host/errors";
import { markAsErased } from "../../host/log/join/append";
import { surveyLog } from "../../host/log/read/survey";
import { logText } from "../../host/log/unpack/log-text";
import { checkIsLog, type PullJob } from "../board/pull/pull-log";
import { naming, readChunks, refuseToReplace, writeChunks } from "./common/files";
import { reportLosses } from "./common/log-inputs";
import { say } from "./common/messages";
import { type CsvOptions, textFormatOf } from "./unpack-command";

export interface CopyOptions extends CsvOptions {
  update?: boolean;
  erase?: boolean;
}

export interface Copy extends Pick<PullJob, "saved" | "save" | "verify"> {
  /** After the board is done with. */
  finish(log: Uint8Array): Promise<void> | void;
}

function syncToDisk(path: string, mode: string): void {
  const descriptor = fs.openSync(path, mode);
  try {
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function verifyFile(path: string, bytes: Uint8Array): void {
  syncToDisk(path, "r+");
  // The file's name is in its folder. Windows cannot sync one.
  if (process.platform !== "win32") syncToDisk(dirname(path), "r");
  if (!fs.readFileSync(path).equals(bytes))
    throw new DataError(`${path} does not hold what was written to it; nothing was erased`);
}

async function rawCopy({ output, update, erase, force }: CopyOptions): Promise<Copy> {
  const saved = update && fs.existsSync(output) ? joinChunks(readChunks(output)) : new Uint8Array();
  await naming(output, () => checkIsLog(saved));
  let mayReplace = force || update;
  const save = async (log: Uint8Array): Promise<void> => {
    await writeChunks(output, [log], mayReplace);
    mayReplace = true;
  };
  return {
    saved,
    save,
    verify: (log) => verifyFile(output, log),
    async finish(log) {
      if (!erase || log.length === 0) return;
      await save(markAsErased(log));
      syncToDisk(output, "r+");
    },
  };
}

function textCopy(name: string, options: CopyOptions): Copy {
  const format = textFormatOf(options);
  const notices = new Set<string>();
  let mayReplace = options.force;
  let losses: ReturnType<typeof surveyLog>["losses"] = [];
  let text: Uint8Array;
  return {
    saved: new Uint8Array(),
    save: (log) =>
      naming(name, async () => {
        const survey = surveyLog([log]);
        const onNotice = (message: string): void => void notices.add(message);
        text = joinChunks(logText(() => [log], survey, { ...options, format, onNotice }));
        await writeChunks(options.output, [text], mayReplace);
        losses = survey.losses;
        mayReplace = true;
      }),
    verify() {
      verifyFile(options.output, text);
      const damage = losses.find(({ isOldest }) => !isOldest);
      if (!damage) return;
      throw new DataError(
        `${name}: ${damage.message}. The other rows are saved, but nothing was erased: only a .bwr output holds all of a damaged log`,
      );
    },
    finish() {
      for (const notice of notices) say(`${name}: ${notice}`);
      reportLosses(name, losses);
    },
  };
}

/** Refuses what cannot work before any time is spent on the board. */
export async function openCopy(name: string, options: CopyOptions): Promise<Copy> {
  const { output, update, erase, force } = options;
  const isRaw = /\.bwr$/i.test(output);
  if (update && !isRaw)
    throw new UsageError("--update needs an output that ends in .bwr; unpack makes CSV of that");
  if (output !== "-" && !fs.existsSync(dirname(output)))
    throw new UsageError(`cannot write ${output}: its folder does not exist`);
  const isFile = output !== "-" && (!fs.existsSync(output) || fs.statSync(output).isFile());
  if ((erase || update) && !isFile)
    throw new UsageError(`${erase ? "--erase" : "--update"} needs a file as the output`);
  refuseToReplace(output, force || update);
  return isRaw ? rawCopy(options) : textCopy(name, options);
}
