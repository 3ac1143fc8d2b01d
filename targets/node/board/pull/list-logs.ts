// Tells the logs on a board from other files whose names end in a number.

import { Marker } from "../../../../src/sensor/format";
import { DataError } from "../../../host/errors";
import { literal, onBoard } from "../link/board-code";
import type { Evaluate } from "../link/console";
import { measureParts } from "./download";
import { listFiles, type LogFiles } from "./list-files";
import { takeSnapshot } from "./snapshot";

export interface LogSummary {
  name: string;
  /** What a download would fetch. */
  bytes: number;
  parts: number;
}

/** A file of release 1 may hold only the middle of a frame, but not this many in a row. */
const FILES_TRIED = 4;

/** A log has a ring file, a frame's marker, or a file that is still blank. */
async function isLog(evaluate: Evaluate, { name, numbers, rings }: LogFiles): Promise<boolean> {
  if (rings.length > 0) return true;
  const marker = (second: Marker): string => literal(Uint8Array.of(Marker.ESCAPE, second));
  return evaluate(
    onBoard(`
      return [${numbers.slice(0, FILES_TRIED)}].some(function(n){
        var t=S.read(${literal(`${name}.`)}+n)||'',m=${marker(Marker.FRAME)};
        return t.substr(0,2)==${marker(Marker.ESCAPE)}||t.substr(t.indexOf(m),2)==m
      })`),
  );
}

async function findLogs(evaluate: Evaluate): Promise<LogFiles[]> {
  const logs: LogFiles[] = [];
  for (const files of await listFiles(evaluate)) if (await isLog(evaluate, files)) logs.push(files);
  return logs;
}

export async function findLog(evaluate: Evaluate, name: string): Promise<LogFiles> {
  const [log] = await listFiles(evaluate, name);
  if (log) return log;
  const others = (await findLogs(evaluate)).map((each) => JSON.stringify(each.name)).join(", ");
  throw new DataError(
    `Storage holds no log named ${JSON.stringify(name)}${others && `, only ${others}`}`,
  );
}

export async function listLogs(evaluate: Evaluate): Promise<LogSummary[]> {
  const summaries: LogSummary[] = [];
  for (const log of await findLogs(evaluate)) {
    const summary = { name: log.name, bytes: 0, parts: 0 };
    const { parts } = await takeSnapshot(evaluate, log);
    for await (const { measure } of measureParts(evaluate, parts)) {
      summary.bytes += measure.length;
      summary.parts++;
    }
    summaries.push(summary);
  }
  return summaries;
}
