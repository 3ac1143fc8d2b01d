import { joinChunks } from "../chunks";
import { DataError } from "../errors";
import { DEFAULT_MAX_OUTPUT, type Limits, limitOutput } from "../pump";
import { readTable, type TableOptions } from "../table/read-table";
import { csvChunks } from "../table/write-csv";
import { type LogOptions, packTable } from "./pack/pack";
import { type LogInfo, surveyLog } from "./read/survey";
import { logRows } from "./read/unpack";

export interface PackOptions extends LogOptions, TableOptions {}

export interface UnpackOptions extends Limits {
  /** Write text as it was, even where a spreadsheet would take it for a formula. */
  verbatim?: boolean;
  /** Is told of each loss, and then the rows that survive are returned. Without it, a loss throws. */
  onLoss?: (message: string) => void;
}

/** Does what `bitwring pack` does, on a whole file in memory. */
export function pack(csv: Uint8Array | string, options: PackOptions = {}): Uint8Array {
  const table = readTable([typeof csv === "string" ? new TextEncoder().encode(csv) : csv], options);
  return joinChunks(packTable(table, options));
}

/** Does what `bitwring unpack` does, on a whole log in memory. */
export function unpack(log: Uint8Array, options: UnpackOptions = {}): string {
  const survey = surveyLog([log]);
  for (const message of survey.info.losses) {
    if (!options.onLoss) throw new DataError(message);
    options.onLoss(message);
  }
  const csv = csvChunks(logRows([log], survey), options.verbatim);
  return Buffer.from(
    joinChunks(limitOutput(csv, options.maxOutput ?? DEFAULT_MAX_OUTPUT)),
  ).toString();
}

/** What `bitwring info --json` prints. */
export function logInfo(log: Uint8Array): LogInfo {
  return surveyLog([log]).info;
}
