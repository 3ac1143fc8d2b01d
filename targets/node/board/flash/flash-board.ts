// Puts a program and its modules on a board, which may be logging with the old ones.

import { LogEvent } from "../../../espruino/flush-event";
import { DataError } from "../../../host/errors";
import { listeners, literal, onBoard } from "../link/board-code";
import type { Evaluate } from "../link/console";
import { nativeOnlyText } from "./native-only";
import { type BoardState, surveyBoard, surveyFile, type Upload } from "./survey";
import { upload } from "./upload";
import { watchApp } from "./watch-app";

export interface FlashJob {
  /** Their text, by name. */
  modules: Map<string, string>;
  /** `name` is its name in Storage, if the user has chosen one. */
  program?: { path: string; text: string; name?: string };
  start: boolean;
  setClock: boolean;
  say(message: string): void;
  showProgress(text: string): void;
}

/** Espruino runs this file whenever it starts. */
const BOOT_FILE = ".bootcde";
const HEADER_BYTES = 32;

const storedSize = (bytes: number): number => (bytes > 0 ? HEADER_BYTES + ((bytes + 3) & ~3) : 0);
const sum = (numbers: number[]): number => numbers.reduce((a, b) => a + b, 0);

/** The program comes last: it changes most, and compaction moves only what follows erased space. */
async function filesOf(
  evaluate: Evaluate,
  { modules, program, say }: FlashJob,
  board: BoardState,
): Promise<{ files: Map<string, string>; programFile?: string }> {
  const files = new Map(modules);
  for (const name of modules.keys()) {
    const smaller = nativeOnlyText(name, board, program?.text);
    if (smaller === undefined) continue;
    files.set(name, smaller);
    say(`Storage is small, so ${name} is the copy that has only the native writer`);
  }
  if (!program) return { files };
  let programFile = program.name ?? BOOT_FILE;
  if (board.isWatch && program.name === undefined) {
    const app = await watchApp(evaluate, program.path);
    files.set(app.infoFile, app.info);
    programFile = app.file;
  }
  return { files: files.set(programFile, program.text), programFile };
}

/** Throws unless all will fit. Returns whether the board must compact its Storage for that. */
function checkRoom(board: BoardState, uploads: Upload[]): boolean {
  const needed = sum(
    uploads.map(({ bytes, doneBytes }) => (doneBytes ? 0 : storedSize(bytes.length))),
  );
  if (needed <= board.freeBytes) return false;
  const replaced = sum(uploads.map(({ replacedBytes }) => storedSize(replacedBytes)));
  const room = board.freeBytes + board.erasedBytes + replaced;
  if (needed > room)
    throw new DataError(
      `Storage has room for ${room} bytes, and ${needed} are needed; nothing was changed`,
    );
  if (!board.canCompact)
    throw new DataError("Storage must be compacted: charge the watch first; nothing was changed");
  return true;
}

/** Functions are run from their place in Storage, and die with the file that they came from. */
function mayBeRunning(
  { name, replacedBytes, isLoadedModule }: Upload,
  board: BoardState,
  programFile?: string,
): boolean {
  if (replacedBytes === 0) return false;
  const isLoaded = board.loadedFile === Buffer.from(name).toString("base64");
  const runsAtBoot = /^\.boot|\.boot\.js$/.test(name);
  // Off a watch, any program may have been started by `eval`, which leaves no trace.
  const mayBeStarted = runsAtBoot || (name === programFile && !board.isWatch);
  return isLoadedModule || isLoaded || (mayBeStarted && board.isBusy);
}

/**
 * `reset` lets each logger flush while its code is still there. But it runs some start-up files
 * again, as a watch's are, so what those have started is stopped by hand.
 */
async function stopProgram(evaluate: Evaluate): Promise<void> {
  await evaluate("reset()");
  await evaluate(
    onBoard(`
      ${listeners(LogEvent.FLUSH)}.concat(${listeners("kill")}).forEach(function(f){try{f()}catch(e){}});
      clearInterval();clearWatch();E.removeAllListeners();
      if(typeof Bangle!='undefined')Bangle.removeAllListeners()`),
  );
}

/** All old files are erased first, so that one compaction at most wins their room back. */
async function writeFiles(
  evaluate: Evaluate,
  job: FlashJob,
  uploads: Upload[],
  compact: boolean,
): Promise<void> {
  for (const { name } of uploads.filter(({ replacedBytes }) => replacedBytes > 0))
    await evaluate(onBoard(`S.erase(${literal(name)})`));
  if (compact) {
    job.say("the board must compact its Storage: keep it powered");
    await evaluate(onBoard("S.compact()"));
  }
  for (const each of uploads) {
    const { name, bytes } = each;
    await upload(evaluate, each, (done) =>
      job.showProgress(`${name}: ${done} of ${bytes.length} bytes`),
    ).finally(() => job.showProgress(""));
    job.say(`wrote ${name}, ${bytes.length} bytes`);
  }
}

function sayWhatRuns({ say, program }: FlashJob, board: BoardState, programFile?: string): void {
  if (board.isWatch && program && program.name === undefined) {
    say(
      `this is a Bangle.js, so the program is the app ${programFile}, and the watch's start-up code is kept`,
    );
  }
  if (programFile === BOOT_FILE && board.hasResetCode)
    say("the board has a file .bootrst, which runs in place of this program until it is erased");
  if (board.hasSavedState)
    say(
      "the board starts from a state kept by save(), which knows only the old files: erase .varimg",
    );
}

export async function flashBoard(evaluate: Evaluate, job: FlashJob): Promise<void> {
  const board = await surveyBoard(evaluate);
  const { files, programFile } = await filesOf(evaluate, job, board);
  const uploads: Upload[] = [];
  for (const [name, text] of files) {
    const file = await surveyFile(evaluate, name, Buffer.from(text));
    if (file.doneBytes < file.bytes.length) uploads.push(file);
    else job.say(`${name} is up to date`);
  }
  const willCompact = checkRoom(board, uploads);
  const mustStop =
    (willCompact && board.isLogging) ||
    uploads.some((file) => mayBeRunning(file, board, programFile));

  if (mustStop) await stopProgram(evaluate);
  if (job.setClock) await evaluate(`setTime(${Date.now() / 1000})`);
  try {
    await writeFiles(evaluate, job, uploads, willCompact);
  } catch (error) {
    const state = mustStop ? "the program is stopped and its files are" : "the files are";
    (error as Error).message += `; ${state} incomplete, so flash again`;
    throw error;
  }
  sayWhatRuns(job, board, programFile);

  if (job.start && programFile) {
    await evaluate(`load(${programFile === BOOT_FILE ? "" : literal(programFile)})`);
  } else if (job.start || mustStop) {
    const running = board.loadedFile && literal(Buffer.from(board.loadedFile, "base64"));
    await evaluate(`load(${running ?? ""})`);
    if (!job.start) job.say("the board was running what was replaced, and has been restarted");
  }
}
