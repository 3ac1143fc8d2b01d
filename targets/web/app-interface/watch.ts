// Talks to the app on the watch, through what the App Loader's interface.js gives a page.

import { storedLog } from "../../host/log/read/stored-log";

declare const Puck: { eval(code: string, callback: (result: unknown) => void): void };
declare const Util: { readStorage(file: string, callback: (content: string) => void): void };

/** As bitwring-logs lists it. */
export interface WatchLog {
  name: string;
  bytes: number;
  isRecording: boolean;
}

/** The files that hold rows, and how many bytes of the last one do. */
interface Extent {
  first: number;
  last: number;
  end: number;
}

/** The App Loader tells a page of no failure. A file takes seconds over a slow connection. */
const PATIENCE_MILLISECONDS = 60_000;

function answerOf<T>(ask: (callback: (answer: T) => void) => void): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(
      () => reject(new Error("the watch does not answer. Connect to it again")),
      PATIENCE_MILLISECONDS,
    );
    ask((answer) => {
      clearTimeout(timer);
      resolve(answer);
    });
  });
}

async function callLogs<T>(method: string, name?: string): Promise<T> {
  const call = `require("bitwring-logs").${method}(${JSON.stringify(name) ?? ""})`;
  const code = `(function(){try{return{value:${call}}}catch(e){return{error:""+e}}})()`;
  const answer = (await answerOf<unknown>((callback) => Puck.eval(code, callback))) as
    { value: T; error?: string } | undefined;
  if (!answer || answer.error) throw new Error(`the watch says: ${answer?.error ?? "nothing"}`);
  return answer.value;
}

export const listLogs = (): Promise<WatchLog[]> => callLogs("list");

export const eraseLog = (name: string): Promise<void> => callLogs("erase", name);

/** Gives the rows that there are now. Those that the watch adds meanwhile are left out. */
export async function fetchLog(
  name: string,
  onProgress: (share: number) => void,
): Promise<Uint8Array> {
  const extent = await callLogs<Extent | undefined>("extent", name);
  if (!extent) throw new Error("this log has no rows yet");
  const { first, last, end } = extent;
  const storage: Record<string, Uint8Array> = {};
  for (let number = first; number <= last; number++) {
    onProgress((number - first) / (last + 1 - first));
    const file = `${name}.${number}`;
    const content = await answerOf<string>((callback) => Util.readStorage(file, callback));
    const used = number === last ? content.slice(0, end) : content;
    storage[file] = Uint8Array.from(used, (character) => character.charCodeAt(0));
  }
  return storedLog(storage, name);
}
