// How Ctrl-C and SIGTERM stop every command at once and leave no partial file.
//
// A signal handler runs only when the event loop turns, which it does not during a codec's work.
// So while a command works there is no handler, and the signal ends the process by itself. Output
// waits in a file that has no name, which the system removes however the process ends. Only the
// final copy to a named file has handlers, and it lets the loop turn after every piece.

import fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { setImmediate } from "node:timers/promises";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const COPY_BYTES = 1 << 20;

/** A hidden name in the same folder, so that a rename can take its place. */
function nameBeside(path: string): string {
  return join(dirname(path), `.${basename(path)}.${process.pid}.part`);
}

/** A file without a name, on the same disk as `path`. */
export class Spool {
  length = 0;
  private readonly descriptor: number;

  constructor(path: string) {
    const name = nameBeside(path);
    this.descriptor = fs.openSync(name, "w+", 0o600);
    fs.unlinkSync(name);
  }

  append(bytes: Uint8Array): void {
    fs.writeFileSync(this.descriptor, bytes);
    this.length += bytes.length;
  }

  *read(start: number, end: number, chunkBytes: number): Generator<Uint8Array> {
    for (let position = start; position < end; position += chunkBytes) {
      const chunk = new Uint8Array(Math.min(chunkBytes, end - position));
      fs.readSync(this.descriptor, chunk, 0, chunk.length, position);
      yield chunk;
    }
  }

  close(): void {
    fs.closeSync(this.descriptor);
  }
}

/** A file whose bytes run from `start` in a spool to where the next file starts. */
export interface SpooledFile {
  path: string;
  start: number;
}

/** Gives the files their names: all of them, or none if a signal comes first. */
export async function publish(spool: Spool, files: SpooledFile[]): Promise<void> {
  const cleanUp = (): void => {
    for (const { path } of files) fs.rmSync(nameBeside(path), { force: true });
    for (const signal of SIGNALS) process.off(signal, stop);
  };
  const stop = (signal: NodeJS.Signals): void => {
    cleanUp();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.on(signal, stop);
  try {
    for (const [index, { path, start }] of files.entries()) {
      fs.writeFileSync(nameBeside(path), "");
      for (const chunk of spool.read(start, files[index + 1]?.start ?? spool.length, COPY_BYTES)) {
        fs.appendFileSync(nameBeside(path), chunk);
        await setImmediate();
      }
    }
    // The first turn may have begun after the loop had looked for signals.
    await setImmediate();
    for (const { path } of files) fs.renameSync(nameBeside(path), path);
  } finally {
    cleanUp();
  }
}
