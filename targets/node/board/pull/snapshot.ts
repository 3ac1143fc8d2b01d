// Fixes what a download is to hold. A log only grows at its end and loses whole parts at its start,
// so it is enough to flush it and note its end, in one step during which no row can come.

import { ringSizes, Stamp, StampBytes } from "../../../../src/sensor/log/ring-file";
import { LogEvent } from "../../../espruino/flush-event";
import { storedParts } from "../../../host/log/read/stored-log";
import { listeners, literal, onBoard, WRITTEN } from "../link/board-code";
import type { Evaluate } from "../link/console";
import type { LogFiles } from "./list-files";

/** A plain file, or the inside of a page of a ring file. */
export interface BoardPart {
  number: number;
  file: string;
  offset: number;
  /** Where the log ended in it at the snapshot. Older parts grow no more. */
  length?: number;
  /** A page's stamp changes when the page is used again. */
  page?: { stamp: Uint8Array; room: number };
}

export interface Snapshot {
  name: string;
  /** Oldest first. */
  parts: BoardPart[];
  /** The ring files, with nothing in them but their stamps. */
  blankRings: Record<string, Uint8Array>;
  /** Whether a logger has said that it has this log open. */
  isOpen: boolean;
  /** Release 1's logger does not say which log it has open. */
  hasOldLogger: boolean;
  /** An expression that is true on the board while the log is closed and still ends as it did. */
  isUnchanged: string;
}

/** A ring file's own stamps, its pages as "offset:stamp ", its newest page and the bytes in that. */
type RingState = [stamps: string, pages: string, newest: number, written: number];
type LogState = [
  isOpen: boolean,
  hasOldLogger: boolean,
  lastFile: number,
  written: number,
  RingState[],
];

/** Files may be made while a long list is on its way, but not as many as this. */
const MOST_MISSED_FILES = 100;
const SEARCH_BYTES = 4096;
const ERASED = 0xff;

const latin1 = (text: string): string => literal(Buffer.from(text, "latin1"));

/** Hands `request` to each logger, which flushes. The variable `q` holds their answer. */
export const askLoggers = (name: string, request: string): string => `
  var q=${request},L=${listeners(LogEvent.FLUSH)};
  L.forEach(function(f){f(${literal(name)},q)});`;

/**
 * Finds pages as `addParts` does. Stamps have a fixed width, so they compare as their numbers do.
 * The firmware's `indexOf` also takes a last character that only begins what is looked for.
 */
const RING_STATE = `
  function ring(f){
    var h=S.read(f,0,${StampBytes.FILE})||'',p=parseInt(h.substr(2,6),36),P=${latin1(Stamp.PAGE)},r='',m='',n=0,a=0,t,i;
    while((t=S.read(f,a,${SEARCH_BYTES})||'').length>1){
      i=t.indexOf(P);
      if(i<0){a+=t.length-1;continue}
      a+=i;t=S.read(f,a,${StampBytes.HEAD});
      if(t.substr(0,2)!=P||S.read(f,a+p-${StampBytes.TAIL},${StampBytes.TAIL})!=t.substr(-${StampBytes.TAIL})){a++;continue}
      t=t.substr(2);r+=a+':'+btoa(t)+' ';
      if(t>m){m=t;n=a+${StampBytes.HEAD}}
      a+=p
    }
    return [btoa(h),r,n,n&&written(f,n,p-${StampBytes.HEAD + StampBytes.TAIL})]
  }`;

/** Files are made ahead of need, so the log ends in the last one that has something in it. */
function stateOf({ name, numbers, rings }: LogFiles, request: string): string {
  const lastPlain = numbers.findLast((number) => !rings.includes(number)) ?? numbers.at(-1)!;
  return onBoard(`
    ${WRITTEN}${rings.length > 0 ? RING_STATE : ""}${askLoggers(name, request)}
    var N=${literal(`${name}.`)},R=[${rings}],n=${lastPlain},w=0,t;
    while(S.read(N+(n+1),0,1))n++;
    for(;n>=0&&(t=S.read(N+n))&&(R.indexOf(n)>=0||!(w=written(N+n,0,t.length)));)n--;
    return [!!q.open,L.some(function(f){return !f.length}),n,w,R.map(function(n){return ring(N+n)})]`);
}

function plainParts(
  { name, numbers, rings }: LogFiles,
  last: number,
  written: number,
): BoardPart[] {
  const all = [...numbers.filter((number) => number < last), last].flatMap(
    (number, index, known) => {
      const missed = index > 0 ? number - known[index - 1] - 1 : 0;
      const count = 1 + (missed <= MOST_MISSED_FILES ? missed : 0);
      return Array.from({ length: count }, (_, n) => number - count + 1 + n);
    },
  );
  return all
    .filter((number) => number >= 0 && !rings.includes(number))
    .map((number) => ({
      number,
      file: `${name}.${number}`,
      offset: 0,
      length: number === last ? written : undefined,
    }));
}

function blankRing([stamps, pages]: RingState): { bytes: Buffer; pageBytes: number } | undefined {
  const head = Buffer.from(stamps, "base64");
  const sizes = ringSizes((offset, length) => head.toString("latin1", offset, offset + length!));
  if (!sizes) return undefined;
  const [pageBytes, fileBytes] = sizes;
  const bytes = Buffer.alloc(fileBytes, ERASED);
  head.copy(bytes);
  for (const [, offset, digits] of pages.matchAll(/(\d+):(\S+)/g)) {
    const stamp = Stamp.PAGE + Buffer.from(digits, "base64").toString("latin1");
    bytes.write(stamp, Number(offset), "latin1");
    bytes.write(
      stamp.slice(-StampBytes.TAIL),
      Number(offset) + pageBytes - StampBytes.TAIL,
      "latin1",
    );
  }
  return { bytes, pageBytes };
}

/** With `seal`, an open log ends its part, so that all that is downloaded can then be erased. */
export async function takeSnapshot(
  evaluate: Evaluate,
  log: LogFiles,
  seal = false,
): Promise<Snapshot> {
  const state = await evaluate<LogState>(stateOf(log, seal ? "{seal:true}" : "{}"));
  const [isOpen, hasOldLogger, lastFile, written, ringStates] = state;
  const parts = plainParts(log, lastFile, written);
  const blankRings: Record<string, Uint8Array> = {};
  ringStates.forEach((ringState, index) => {
    const ring = blankRing(ringState);
    if (!ring) return;
    const file = `${log.name}.${log.rings[index]}`;
    const [, , newest, inNewest] = ringState;
    blankRings[file] = ring.bytes;
    for (const { number, offset } of storedParts({ [file]: ring.bytes }, log.name)) {
      const length = offset === newest ? inNewest : undefined;
      const room = ring.pageBytes - StampBytes.HEAD - StampBytes.TAIL;
      const stamp = ring.bytes.subarray(offset - StampBytes.HEAD, offset);
      parts.push({ number, file, offset, length, page: { stamp, room } });
    }
  });
  return {
    name: log.name,
    parts: parts.filter(({ length }) => length !== 0).sort((a, b) => a.number - b.number),
    blankRings,
    isOpen,
    hasOldLogger,
    isUnchanged: `JSON.stringify(${stateOf(log, "{}")})==${literal(JSON.stringify([false, false, ...state.slice(2)]))}`,
  };
}
