// Fetches the parts of a log from a board, but for what an earlier download already holds.

import { StampBytes } from "../../../../src/sensor/log/ring-file";
import { DataError } from "../../../host/errors";
import { withoutErasedEnd } from "../../../host/log/join/frames";
import { storedLog } from "../../../host/log/read/stored-log";
import { literal, onBoard, SUMS, sumsOf, WRITTEN } from "../link/board-code";
import type { Evaluate } from "../link/console";
import type { BoardPart, Snapshot } from "./snapshot";

/** Enough to know a part by, without fetching it. */
export interface Measure {
  /** Without the erased flash at its end. */
  length: number;
  sums: string;
  head: Buffer;
}

export interface Download {
  /** As a .bwr file. */
  log: Uint8Array;
  /** The parts that it holds, oldest first. */
  parts: (BoardPart & { measure: Measure })[];
  fetchedBytes: number;
}

/** In base 64 and with its copies, a piece takes about 200 of a board's blocks. */
const PIECE_BYTES = 576;
const HEAD_BYTES = 24;
/** Each takes a board some 30 ms, during which its program waits. */
const MEASURED_AT_ONCE = 8;
const TRIES = 3;
const ERASED = 0xff;

/** `measure(file, offset, length, stamp)` gives nothing for a part that has been dropped. */
export const MEASURE = `${SUMS}${WRITTEN}
  function measure(f,o,n,s){
    var t=S.read(f,o);
    if(!t||s&&S.read(f,o-${StampBytes.HEAD},${StampBytes.HEAD})!=s)return null;
    n=written(f,o,n||t.length);
    return [n,sums(f,o,n),btoa(t.substr(0,Math.min(n,${HEAD_BYTES})))]
  }`;

export const measuring = ({ file, offset, length, page }: BoardPart): string =>
  `measure(${literal(file)},${offset},${length ?? page?.room ?? 0}${page ? `,${literal(page.stamp)}` : ""})`;

async function measureAll(
  evaluate: Evaluate,
  parts: BoardPart[],
): Promise<(Measure | undefined)[]> {
  const answers = await evaluate<([number, string, string] | null)[]>(
    onBoard(`${MEASURE}return [${parts.map(measuring)}]`),
  );
  return answers.map((answer) =>
    answer?.[0]
      ? { length: answer[0], sums: answer[1], head: Buffer.from(answer[2], "base64") }
      : undefined,
  );
}

/** The parts that are still there and hold something, measured a few at a time as they are wanted. */
export async function* measureParts(
  evaluate: Evaluate,
  parts: BoardPart[],
): AsyncGenerator<BoardPart & { measure: Measure }> {
  for (let first = 0; first < parts.length; first += MEASURED_AT_ONCE) {
    const batch = parts.slice(first, first + MEASURED_AT_ONCE);
    for (const [index, measure] of (await measureAll(evaluate, batch)).entries())
      if (measure) yield { ...batch[index], measure };
  }
}

/** As much of a part's start as `known` holds: all of it, or what it had when `known` ended. */
async function knownStart(
  evaluate: Evaluate,
  part: BoardPart,
  { length, sums, head }: Measure,
  known: Buffer,
): Promise<Buffer> {
  for (let at = -1; (at = known.indexOf(head, at + 1)) >= 0;) {
    const start = known.subarray(at, at + length);
    const onBoardNow =
      start.length === length
        ? sums
        : (await measureAll(evaluate, [{ ...part, length: start.length }]))[0]?.sums;
    if (sumsOf(start) === onBoardNow) return start;
  }
  return Buffer.alloc(0);
}

async function fetchRange(
  evaluate: Evaluate,
  file: string,
  from: number,
  to: number,
): Promise<Buffer> {
  const pieces: Buffer[] = [];
  for (let at = from; at < to; at += PIECE_BYTES) {
    const read = `require('Storage').read(${literal(file)},${at},${Math.min(PIECE_BYTES, to - at)})`;
    pieces.push(Buffer.from(await evaluate<string>(`btoa(${read}||'')`), "base64"));
  }
  return Buffer.concat(pieces);
}

/** Undefined if a ring drops the part before all of it has come. */
async function fetchRest(
  evaluate: Evaluate,
  part: BoardPart,
  { length, sums }: Measure,
  start: Buffer,
): Promise<Buffer | undefined> {
  const { file, offset } = part;
  for (let tries = 0; tries < TRIES; tries++) {
    const rest = await fetchRange(evaluate, file, offset + start.length, offset + length);
    const bytes = Buffer.concat([start, rest]);
    if (sumsOf(bytes) === sums) return bytes;
    if (!(await measureAll(evaluate, [part]))[0]) return undefined;
  }
  throw new DataError(`${file} keeps changing while it is read`);
}

/** `known` is any earlier download. Whatever is taken from it is checked against the board. */
export async function download(
  evaluate: Evaluate,
  snapshot: Snapshot,
  known: Uint8Array,
  onProgress: (done: number, total: number) => void,
): Promise<Download> {
  const knownBytes = Buffer.from(withoutErasedEnd(known));
  const storage = structuredClone(snapshot.blankRings);
  const parts: Download["parts"] = [];
  let fetchedBytes = 0;
  for await (const part of measureParts(evaluate, snapshot.parts)) {
    onProgress(parts.length, snapshot.parts.length);
    const start = await knownStart(evaluate, part, part.measure, knownBytes);
    const bytes = await fetchRest(evaluate, part, part.measure, start);
    if (!bytes) continue;
    // A file of release 1 may end in an FF that is data, and the next file goes on from it.
    if (!part.page) storage[part.file] = new Uint8Array((bytes.length + 3) & ~3).fill(ERASED);
    storage[part.file].set(bytes, part.offset);
    fetchedBytes += bytes.length - start.length;
    parts.push(part);
  }
  const log = parts.length > 0 ? storedLog(storage, snapshot.name) : new Uint8Array(0);
  return { log, parts, fetchedBytes };
}
