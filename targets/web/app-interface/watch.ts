// Talks to the app's module bitwring-logs, through what the App Loader's interface.js gives a page.

import { CRC_START, updateCrc } from "../../../src/core/crc32";
import { storedLog } from "../../host/log/read/stored-log";

declare const Puck: { eval(code: string, callback: (result: unknown) => void): void };

export interface WatchLog {
  name: string;
  bytes: number;
  isRecording: boolean;
}

/** The App Loader tells a page of no failure, and itself gives up after ten seconds of silence. */
const PATIENCE_MILLISECONDS = 15_000;
/** A Bangle.js 1 that is running another app has room for this, and for its base64 twice. */
const PIECE_BYTES = 1024;
/** Another app may print in the middle of an answer. */
const TRIES = 3;

async function call<T>(method: string, ...args: (string | number)[]): Promise<T> {
  const value = `require("bitwring-logs").${method}(${JSON.stringify(args).slice(1, -1)})`;
  const code = `(function(){try{return{value:${value}}}catch(e){return{error:""+e}}})()`;
  const answer = (await new Promise<unknown>((resolve) => {
    setTimeout(resolve, PATIENCE_MILLISECONDS);
    Puck.eval(code, resolve);
  })) as { value: T; error?: string } | undefined;
  if (!answer) throw new Error("the watch does not answer. Connect to it again");
  if (answer.error) throw new Error(`the watch says: ${answer.error}`);
  return answer.value;
}

export const listLogs = (): Promise<WatchLog[]> => call("list");

export const eraseLog = (name: string): Promise<void> => call("erase", name);

async function fetchPiece(file: string, offset: number, length: number): Promise<Uint8Array> {
  for (let tries = 1; ; tries++) {
    try {
      const [base64, checksum] = await call<[string, number]>("piece", file, offset, length);
      const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
      if (~updateCrc(CRC_START, bytes, 0, length) === (checksum | 0)) return bytes;
      throw new Error("the watch's answers arrive damaged. Connect to it again");
    } catch (error) {
      if (tries === TRIES) throw error;
    }
  }
}

/** Gives the rows that there are now. Those that the watch adds meanwhile are left out. */
export async function fetchLog(
  name: string,
  onProgress: (share: number) => void,
): Promise<Uint8Array> {
  const files = Object.entries(await call<Record<string, number>>("lengths", name));
  const total = files.reduce((sum, [, length]) => sum + length, 0);
  if (total === 0) throw new Error("this log has no rows yet");
  const storage: Record<string, Uint8Array> = {};
  let done = 0;
  for (const [file, length] of files) {
    storage[file] = new Uint8Array(length);
    for (let offset = 0; offset < length; offset += PIECE_BYTES) {
      onProgress(done / total);
      const piece = await fetchPiece(file, offset, Math.min(PIECE_BYTES, length - offset));
      storage[file].set(piece, offset);
      done += piece.length;
    }
  }
  return storedLog(storage, name);
}
