// Finds the files of logs, NAME.0, NAME.1 …, without a list of all of Storage in the board's RAM.

import { Stamp } from "../../../../src/sensor/log/ring-file";
import { literal, onBoard } from "../link/board-code";
import type { Evaluate } from "../link/console";

/** The numbers of a log's files, in order. */
export interface LogFiles {
  name: string;
  numbers: number[];
  /** Those of them that are ring files. */
  rings: number[];
}

/** A name in a list takes about three of a Bangle.js 1's 2,500 blocks. */
const MOST_FILES_AT_ONCE = 100;
/** A Storage with more files is listed a tenth at a time, by their names' last digit. */
const LAST_DIGITS = [..."0123456789"];

/** All logs, or the one of that `name`. Any other file whose name ends in a number is among them. */
export async function listFiles(evaluate: Evaluate, name?: string): Promise<LogFiles[]> {
  const isSmall = await evaluate(
    onBoard(`return S.getStats&&S.getStats().fileCount<=${MOST_FILES_AT_ONCE}`),
  );
  // Espruino's expressions lack some escapes, so a dot stands for any unusual character.
  const start = name ? `^${Buffer.from(name).toString("latin1").replace(/\W/g, ".")}` : "";
  const logs = new Map<string, LogFiles>();
  for (const digit of isSmall ? ["\\d"] : LAST_DIGITS) {
    const found = await evaluate<Record<string, string>>(
      onBoard(`
        var r={};
        S.list(/${start}\\.\\d*${digit}$/).forEach(function(f){
          var i=f.lastIndexOf('.'),k='_'+btoa(f.substr(0,i));
          r[k]=(r[k]||'')+f.substr(i)+(S.read(f,0,2)==${literal(Buffer.from(Stamp.FILE, "latin1"))}?'r':'')
        });
        return r`),
    );
    for (const [key, files] of Object.entries(found)) {
      const each = Buffer.from(key.slice(1), "base64").toString();
      for (const [, number, isRing] of files.matchAll(/\.(0|[1-9]\d{0,8})(?!\d)(r?)/g)) {
        if (!logs.has(each)) logs.set(each, { name: each, numbers: [], rings: [] });
        logs.get(each)!.numbers.push(Number(number));
        if (isRing) logs.get(each)!.rings.push(Number(number));
      }
    }
  }
  for (const { numbers } of logs.values()) numbers.sort((a, b) => a - b);
  return [...logs.values()]
    .filter((log) => log.name !== "" && (name === undefined || log.name === name))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}
