// Reading whole logs in memory, for `bitwring/web` and `bitwring/node` alike.

import { DataError, UsageError } from "../../errors";
import type { Limits } from "../../pump";
import { joinLogs as joinDownloads } from "../join/join-logs";
import { type LogInfo, surveyLog } from "../read/survey";
import { type LogData, logData } from "./log-data";
import { logText, type TextOptions } from "./log-text";

type Bytes = Uint8Array | ArrayBuffer;

export interface UnpackOptions extends TextOptions {
  /** Is told of any damage, and then the rows that survive are returned. Without it, damage throws. */
  onLoss?: (message: string) => void;
}

function bytesOf(log: Bytes): Uint8Array {
  if (ArrayBuffer.isView(log)) return new Uint8Array(log.buffer, log.byteOffset, log.byteLength);
  // `instanceof` would refuse one from another frame.
  if (Object.prototype.toString.call(log) === "[object ArrayBuffer]")
    return new Uint8Array(log as ArrayBuffer);
  throw new UsageError("a log must be a Uint8Array or an ArrayBuffer");
}

/** Makes one log of several downloads of it, in any order, with no row doubled. */
export function joinLogs(downloads: Bytes[]): Uint8Array {
  if (!Array.isArray(downloads)) throw new UsageError("joinLogs needs a list of logs");
  return joinDownloads(downloads.map(bytesOf));
}

/** Does what `bitwring unpack` does. */
export function unpack(log: Bytes, options: UnpackOptions = {}): string {
  const bytes = bytesOf(log);
  const survey = surveyLog([bytes]);
  for (const { message, isOldest } of survey.losses) {
    if (isOldest) options.onNotice?.(message);
    else if (options.onLoss) options.onLoss(message);
    else throw new DataError(message);
  }
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  const chunks = logText(() => [bytes], survey, options);
  return Array.from(chunks, (chunk) => decoder.decode(chunk)).join("");
}

/** What `bitwring info --json` prints. */
export function logInfo(log: Bytes): LogInfo {
  return surveyLog([bytesOf(log)]).info;
}

/** A log as numbers, ready for a chart. Damage does not throw: it is listed in `losses`. */
export function readLog(log: Bytes, options: Limits = {}): LogData {
  return logData(bytesOf(log), options.maxOutput);
}
