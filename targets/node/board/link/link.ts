// What a serial port, Bluetooth and TCP have in common: text both ways, one byte to a character.

import { createRequire } from "node:module";
import { join } from "node:path";

export interface Link {
  /** The most characters for one `write`. */
  writeLength: number;
  /** Settles when the next may follow. A failure is reported to `onLoss`. */
  write(text: string): Promise<void>;
  close(): void;
}

export interface LinkEvents {
  onText(text: string): void;
  onLoss(): void;
}

/** Where an optional package is: beside Bitwring, in the current project, or beside `others`. */
export function findPackage(name: string, ...others: string[]): string | undefined {
  for (const from of [import.meta.url, join(process.cwd(), "index.js"), ...others]) {
    try {
      return createRequire(from).resolve(name);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "MODULE_NOT_FOUND") throw error;
    }
  }
  return undefined;
}

export const loadPackage = <T>(path: string): T => createRequire(import.meta.url)(path);

/** Drivers put stack traces and lists of paths in their messages. */
export const firstLine = (error: unknown): string =>
  String((error as Error)?.message ?? error)
    .split("\n")[0]
    .replace(/^Error: /, "");
