// What `unpack` and `view` take: one log, several downloads of it, or the files from a board.

import { joinChunks } from "../../../host/chunks";
import { UsageError } from "../../../host/errors";
import type { Loss } from "../../../host/log/read/read-log";
import { hasStorageName, logOfFiles } from "../../../host/log/unpack/log-of-files";
import { displayName, naming, readChunks, withRereadable } from "./files";
import { say, sayDamaged } from "./messages";

/** `work` is given a name for messages. One log is streamed, and several are joined in memory. */
export function withLog(
  paths: string[],
  work: (name: string, read: () => Iterable<Uint8Array>) => Promise<void>,
): Promise<void> {
  const [first] = paths;
  if (paths.length === 1 && !hasStorageName(first))
    return naming(first, () => withRereadable(first, (read) => work(displayName(first), read)));
  if (paths.indexOf("-") !== paths.lastIndexOf("-"))
    throw new UsageError("standard input can be read only once");
  const log = logOfFiles(
    paths.map((path) => ({ name: displayName(path), bytes: joinChunks(readChunks(path)) })),
  );
  const name = paths.length === 1 ? first : `${displayName(first)} and ${paths.length - 1} more`;
  return naming(name, () => work(name, () => [log]));
}

/** Damage makes the exit code 1. Rows that a ring has dropped do not. */
export function reportLosses(name: string, losses: Loss[]): void {
  for (const { message, isOldest } of losses) (isOldest ? say : sayDamaged)(`${name}: ${message}`);
}
