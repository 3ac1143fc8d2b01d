import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { getSystemErrorMap } from "node:util";
import { DataError, UsageError } from "../../../host/errors";
import type { SeekableInput } from "../../../host/format";
import { showProgress } from "./messages";
import { publish, Spool, type SpooledFile } from "./spool";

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

type Chunks = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

function writing<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EPIPE") process.exit();
    throw fileError("write", path, error);
  }
}

/** Standard input and output, devices and pipes: these can be neither read again nor renamed. */
const isStream = (path: string): boolean => path === "-" || statusOf(path)?.isFile() === false;

async function writeStream(path: string, chunks: Chunks): Promise<number> {
  const descriptor = path === "-" ? 1 : writing(path, () => fs.openSync(path, "w"));
  let total = 0;
  try {
    for await (const chunk of chunks) {
      for (let sent = 0; sent < chunk.length;) {
        sent += writing(path, () => blocking(() => fs.writeSync(descriptor, chunk, sent)));
      }
      total += chunk.length;
    }
  } finally {
    if (path !== "-") fs.closeSync(descriptor);
  }
  return total;
}

/**
 * Writes what `produce` gives to `path`, whole or not at all, and returns the byte count. If it
 * calls `startFile`, the chunks that follow go to the file of that name instead.
 */
export async function writeFiles(
  path: string,
  produce: (startFile: (path: string) => void) => Chunks,
  force = false,
): Promise<number> {
  if (isStream(path))
    return writeStream(
      path,
      produce(() => {}),
    );
  refuseToReplace(path, force);
  const spool = writing(path, () => new Spool(path));
  const files: SpooledFile[] = [];
  const startFile = (next: string): void => {
    refuseToReplace(next, force);
    files.push({ path: next, start: spool.length });
  };
  try {
    for await (const chunk of produce(startFile)) writing(path, () => spool.append(chunk));
    await publish(spool, files.length > 0 ? files : [{ path, start: 0 }]).catch((error) => {
      throw fileError("write", path, error);
    });
    return spool.length;
  } finally {
    spool.close();
  }
}

/** Writes a file whole or not at all, or to standard output for `-`. Returns the byte count. */
export function writeChunks(path: string, chunks: Chunks, force = false): Promise<number> {
  return writeFiles(path, () => chunks, force);
}

/** Lets `work` read an input more than once. What comes through a pipe is kept on disk for that. */
export async function withRereadable<T>(
  path: string,
  work: (read: () => Iterable<Uint8Array>) => Promise<T>,
): Promise<T> {
  if (!isStream(path)) return work(() => readChunks(path));
  const folder = tmpdir();
  const copy = writing(folder, () => new Spool(join(folder, "bitwring-input")));
  try {
    for (const chunk of readChunks(path)) writing(folder, () => copy.append(chunk));
    return await work(() => copy.read(0, copy.length, CHUNK_BYTES));
  } finally {
    copy.close();
  }
}

/** Reads any part of a file on demand. Undefined for a stream. */
export function seekable(path: string): SeekableInput | undefined {
  const length = isStream(path) ? undefined : statusOf(path)?.size;
  if (length === undefined) return undefined;
  return {
    length,
    subarray(start, end) {
      const bytes = new Uint8Array(Math.max(0, Math.min(end, length) - start));
      if (bytes.length === 0) return bytes;
      const descriptor = fs.openSync(path, "r");
      try {
        return bytes.subarray(0, fs.readSync(descriptor, bytes, 0, bytes.length, start));
      } finally {
        fs.closeSync(descriptor);
      }
    },
  };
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
