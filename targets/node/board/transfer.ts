// Moves files to and from a board's Storage in small pieces, each checked by its CRC.

import { crc32 } from "node:zlib";
import { Log, Marker } from "../../../src/sensor/format";
import { LogEvent } from "../../espruino/flush-event";
import { DataError } from "../../host/errors";
import { type Evaluate, literal } from "./connection";
import { logFiles, storedLog } from "../../host/log/read/stored-log";

const PIECE_BYTES = 384;
const TRIES = 3;
const STORAGE = 'require("Storage")';
const ERASED = Buffer.of(Marker.ESCAPE, Marker.ESCAPE);
const FLUSH_MARKER = Uint8Array.of(Marker.ESCAPE, Marker.FLUSH);
/** A checkpoint from its marker on. */
const TRAILER_BYTES = FLUSH_MARKER.length + Log.COUNT_BYTES + Log.CHECKSUM_BYTES;

/** Boards with very little flash have no `E.CRC32`. */
const crcOf = (expression: string): string => `(E.CRC32?E.CRC32(${expression}):null)`;
const matches = (bytes: Uint8Array, crc: number | null): boolean =>
  crc === null || crc32(bytes) === crc >>> 0;

export async function upload(evaluate: Evaluate, name: string, bytes: Uint8Array): Promise<void> {
  for (let offset = 0; offset < bytes.length; offset += PIECE_BYTES) {
    const piece = literal(bytes.subarray(offset, offset + PIECE_BYTES));
    await evaluate(`${STORAGE}.write(${literal(name)},${piece},${offset},${bytes.length})`);
  }
  if (!matches(bytes, await evaluate(crcOf(`${STORAGE}.read(${literal(name)})`)))) {
    throw new DataError(`${name} was damaged on its way to the board; flash it again`);
  }
}

async function downloadPiece(evaluate: Evaluate, name: string, offset: number): Promise<Buffer> {
  const read = `${STORAGE}.read(${literal(name)},${offset},${PIECE_BYTES})||""`;
  for (let tries = 0; tries < TRIES; tries++) {
    const [text, crc] = await evaluate<[string, number | null]>(
      `(function(p){return [btoa(p),${crcOf("p")}]})(${read})`,
    );
    const piece = Buffer.from(text, "base64");
    if (matches(piece, crc)) return piece;
  }
  throw new DataError(`${name} was damaged on its way from the board, ${TRIES} times over`);
}

type Files = Record<string, Uint8Array>;
type Progress = (done: number, total: number) => void;

/** Flushes the board's logs, and adds this one's files to `storage`, unless they are there. */
async function downloadFiles(
  evaluate: Evaluate,
  name: string,
  storage: Files,
  progress: Progress,
): Promise<Files> {
  await evaluate(`E.emit(${literal(LogEvent.FLUSH)})`);
  const names = await evaluate<string[]>(
    `${STORAGE}.list().map(function(name){return btoa(name)})`,
  );
  const files = logFiles(
    names.map((each) => Buffer.from(each, "base64").toString()),
    name,
  ).filter((file) => !storage[file]);
  for (const [index, file] of files.entries()) {
    const pieces: Buffer[] = [];
    do pieces.push(await downloadPiece(evaluate, file, pieces.length * PIECE_BYTES));
    while (pieces.at(-1)!.length === PIECE_BYTES);
    // The logger may have dropped it since the list was made.
    if (pieces[0].length > 0) storage[file] = Buffer.concat(pieces);
    progress(index + 1, files.length);
  }
  return storage;
}

/**
 * A logger may write on while its files are read, which leaves a torn end, or blanks before later
 * rows. So the end is read again after another flush, and if it has grown the log is cut there.
 */
export async function downloadLog(
  evaluate: Evaluate,
  name: string,
  progress: Progress,
): Promise<Uint8Array> {
  const storage = await downloadFiles(evaluate, name, {}, progress);
  const log = Buffer.from(storedLog(storage, name));
  const blank = log.indexOf(ERASED);
  if (blank < 0 && log.subarray(-TRAILER_BYTES).indexOf(FLUSH_MARKER) === 0) return log;

  const files = Object.entries(storage);
  const unfinished = files.findIndex(([, bytes]) => Buffer.from(bytes).includes(ERASED));
  // If no file has a blank, the index is -1, which leaves the last to be read again.
  const finished = Object.fromEntries(files.slice(0, unfinished));
  const later = Buffer.from(
    storedLog(await downloadFiles(evaluate, name, finished, progress), name),
  );
  const end = blank < 0 ? log.length : blank;
  const hasGrown = later.length > end && later.indexOf(ERASED, end) !== end;
  const flush = later.indexOf(FLUSH_MARKER, Math.max(0, end - TRAILER_BYTES));
  return hasGrown && flush >= 0 ? later.subarray(0, flush + TRAILER_BYTES) : log;
}
