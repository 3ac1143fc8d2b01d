// Fetches the parts of a log from a board, but for what an earlier download already holds.

import { StampBytes } from "../../../../src/sensor/log/ring-file";
import { DataError } from "../../../host/errors";
import { withoutErasedEnd } from "../../../host/log/join/frames";
import { storedLog } from "../../../host/log/read/stored-log";
import { literal, onBoard, SUMS, sumsOf, WRITTEN } from "../link/board-code";
import type { Evaluate } from "../link/console";
import type { BoardPart, Snapshot } from "./snapshot";

/** Enough to know a part by, without fetching it. */
interface Measure {
  /** Without the erased flash at its end. */
  length: number;
  sums: string;
  head: Buffer;
}

export interface MeasuredPart extends BoardPart {
  measure: Measure;
}

/** In base 64 and with its copies, a piece takes about 200 of a board's blocks. */
const PIECE_BYTES = 576;
const HEAD_BYTES = 24;
/** The program waits while parts are measured, so a question ends at either limit. */
const MOST_MEASURED_PARTS = 8;
const MOST_MEASURED_BYTES = 16_000;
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

/** At least the first of `parts`. */
async function measureSome(
  evaluate: Evaluate,
  parts: BoardPart[],
): Promise<(Measure | undefined)[]> {
  const answers = await evaluate<([number, string, string] | null)[]>(
    onBoard(`
      ${MEASURE}var r=[],b=0;
      function add(m){r.push(m);return (b+=m?m[0]:0)<${MOST_MEASURED_BYTES}}
      ${parts.map((part) => `add(${measuring(part)})`).join("&&")};
      return r`),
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
): AsyncGenerator<MeasuredPart> {
  for (let next = 0; next < parts.length;) {
    for (const measure of await measureSome(
      evaluate,
      parts.slice(next, next + MOST_MEASURED_PARTS),
    )) {
      if (measure) yield { ...parts[next], measure };
      next++;
    }
  }
}

/** As much of a part's start as `known` holds: all of it, or what it had when `known` ended. */
async function knownStart(evaluate: Evaluate, part: MeasuredPart, known: Buffer): Promise<Buffer> {
  const { length, sums, head } = part.measure;
  for (let at = -1; (at = known.indexOf(head, at + 1)) >= 0;) {
    const start = known.subarray(at, at + length);
    const onBoardNow =
      start.length === length
        ? sums
        : (await measureSome(evaluate, [{ ...part, length: start.length }]))[0]?.sums;
    if (sumsOf(start) === onBoardNow) return start;
  }
  return Buffer.alloc(0);
}

/** Undefined if a ring drops the part before all of it has come. */
async function fetchRest(
  evaluate: Evaluate,
  part: MeasuredPart,
  start: Buffer,
  onPiece: (bytes: number) => void,
): Promise<Buffer | undefined> {
  const { file, offset, measure } = part;
  for (let tries = 0; tries < TRIES; tries++) {
    const pieces = [start];
    for (let at = start.length; at < measure.length; at += PIECE_BYTES) {
      const length = Math.min(PIECE_BYTES, measure.length - at);
      const read = `require('Storage').read(${literal(file)},${offset + at},${length})`;
      pieces.push(Buffer.from(await evaluate<string>(`btoa(${read}||'')`), "base64"));
      onPiece(length);
    }
    const bytes = Buffer.concat(pieces);
    if (sumsOf(bytes) === measure.sums) return bytes;
    if (!(await measureSome(evaluate, [part]))[0]) return undefined;
  }
  throw new DataError(`${file} keeps changing while it is read`);
}

/** The parts of a snapshot that have come so far. */
export class Download {
  /** Oldest first. */
  readonly parts: MeasuredPart[] = [];
  fetchedBytes = 0;
  private readonly storage: Record<string, Uint8Array>;

  constructor(readonly snapshot: Snapshot) {
    this.storage = structuredClone(snapshot.blankRings);
  }

  /** As a .bwr file. */
  get log(): Uint8Array {
    return this.parts.length > 0 ? storedLog(this.storage, this.snapshot.name) : new Uint8Array();
  }

  /** `known` is any earlier download. Whatever is taken from it is checked against the board. */
  async fetch(
    evaluate: Evaluate,
    known: Uint8Array,
    showProgress: (text: string) => void,
  ): Promise<void> {
    const knownBytes = Buffer.from(withoutErasedEnd(known));
    const { parts } = this.snapshot;
    const onPiece = (bytes: number): void => {
      this.fetchedBytes += bytes;
      showProgress(
        `part ${this.parts.length + 1} of ${parts.length}, ${this.fetchedBytes} bytes fetched`,
      );
    };
    for await (const part of measureParts(evaluate, parts)) {
      onPiece(0);
      const bytes = await fetchRest(
        evaluate,
        part,
        await knownStart(evaluate, part, knownBytes),
        onPiece,
      );
      if (!bytes) continue;
      // A file of release 1 may end in an FF that is data, and the next file goes on from it.
      if (!part.page)
        this.storage[part.file] = new Uint8Array((bytes.length + 3) & ~3).fill(ERASED);
      this.storage[part.file].set(bytes, part.offset);
      this.parts.push(part);
    }
  }
}
