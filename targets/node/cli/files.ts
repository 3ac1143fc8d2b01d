import fs from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { getSystemErrorMap } from "node:util";
import { DataError, UsageError } from "../../host/errors";
import { showProgress } from "./messages";

const CHUNK_BYTES = 1 << 16;
const PROGRESS_MILLISECONDS = 500;

function fileError(verb: string, path: string, error: unknown): UsageError {
  const { errno, message } = error as NodeJS.ErrnoException;
  return new UsageError(
    `cannot ${verb} ${path}: ${getSystemErrorMap().get(errno ?? 0)?.[1] ?? message}`,
  );
}

/** Undefined for a path that leads nowhere. Opening it then says why. */
function statusOf(path: string): fs.Stats | undefined {
  try {
    return fs.statSync(path);
  } catch {
    return undefined;
  }
}

/** Standard streams may be non-blocking; wait for them as a blocking call would. */
function blocking(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

/** Reads a file, or standard input for `-`, in fresh chunks, with progress on a terminal. */
export function* readChunks(path: string): Generator<Uint8Array> {
  let descriptor = 0;
  let shownAt = Date.now();
  let showing = false;
  try {
    if (path !== "-") descriptor = fs.openSync(path, "r");
    const total = fs.fstatSync(descriptor).size;
    for (let position = 0; ;) {
      const chunk = new Uint8Array(CHUNK_BYTES);
      const count = blocking(() => fs.readSync(descriptor, chunk));
      if (count === 0) return;
      position += count;
      if (Date.now() - shownAt > PROGRESS_MILLISECONDS) {
        const share = total > 0 ? ` (${Math.floor((100 * position) / total)}%)` : "";
        showProgress(`${path}: ${(position / 1e6).toFixed(1)} MB${share}`);
        shownAt = Date.now();
        showing = true;
      }
      yield count === CHUNK_BYTES ? chunk : chunk.slice(0, count);
    }
  } catch (error) {
    throw fileError("read", path, error);
  } finally {
    if (showing) showProgress("");
    if (descriptor !== 0) fs.closeSync(descriptor);
  }
}

export function readText(path: string): string {
  return new TextDecoder().decode(Buffer.concat([...readChunks(path)]));
}

export function refuseToReplace(path: string, force = false): void {
  if (path !== "-" && !force && statusOf(path)?.isFile()) {
    throw new UsageError(`${path} exists; use --force to replace it`);
  }
}

/** Writes a file whole or not at all, or to standard output for `-`. Returns the byte count. */
export async function writeChunks(
  path: string,
  chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
  force = false,
): Promise<number> {
  refuseToReplace(path, force);
  const existing = path === "-" ? undefined : statusOf(path);
  // A device or a pipe cannot be renamed over.
  const direct = path === "-" || existing?.isFile() === false;
  const target = direct ? path : join(dirname(path), `.${basename(path)}.${process.pid}.part`);
  const attempt = <T>(action: () => T): T => {
    try {
      return action();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "EPIPE") process.exit();
      throw fileError("write", path, error);
    }
  };
  const discard = (): void => {
    if (!direct) fs.rmSync(target, { force: true });
  };
  const interrupted = (): void => {
    discard();
    process.exit(130);
  };
  const descriptor = path === "-" ? 1 : attempt(() => fs.openSync(target, "w"));
  process.once("SIGINT", interrupted).once("SIGTERM", interrupted);
  let total = 0;
  try {
    let pausedAt = Date.now();
    for await (const chunk of chunks) {
      for (let sent = 0; sent < chunk.length;) {
        sent += attempt(() => blocking(() => fs.writeSync(descriptor, chunk, sent)));
      }
      total += chunk.length;
      // Signal handlers run only when the event loop turns.
      if (Date.now() - pausedAt > 50) {
        await new Promise(setImmediate);
        pausedAt = Date.now();
      }
    }
    if (!direct) attempt(() => fs.renameSync(target, path));
  } finally {
    process.off("SIGINT", interrupted).off("SIGTERM", interrupted);
    if (path !== "-") fs.closeSync(descriptor);
    discard();
  }
  return total;
}

/** Lets `work` read an input more than once. What comes through a pipe is kept in a file for that. */
export async function withRereadable<T>(
  path: string,
  work: (read: () => Iterable<Uint8Array>) => Promise<T>,
): Promise<T> {
  const isPipe = path === "-" || statusOf(path)?.isFile() === false;
  if (!isPipe) return work(() => readChunks(path));
  const folder = fs.mkdtempSync(join(tmpdir(), "bitwring-"));
  try {
    const copy = join(folder, "input");
    await writeChunks(copy, readChunks(path));
    return await work(() => readChunks(copy));
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

export const displayName = (path: string): string => (path === "-" ? "standard input" : path);

/** Runs `work`, putting the input's name in front of any complaint about its data. */
export async function naming<T>(path: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof DataError) error.message = `${displayName(path)}: ${error.message}`;
    throw error;
  }
}
