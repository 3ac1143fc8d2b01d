// Moves files to and from a board's Storage in small pieces, each checked by its CRC.

import { crc32 } from "node:zlib";
import { LogEvent } from "../../espruino/flush-event";
import { DataError } from "../errors";
import { type Evaluate, literal } from "./connection";
import { logFiles, storedLog } from "./stored-log";

const PIECE_BYTES = 384;
const TRIES = 3;
const STORAGE = 'require("Storage")';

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

export async function downloadLog(
  evaluate: Evaluate,
  name: string,
  progress: (done: number, total: number) => void,
): Promise<Uint8Array> {
  await evaluate(`E.emit(${literal(LogEvent.FLUSH)})`);
  const names = await evaluate<string[]>(
    `${STORAGE}.list().map(function(name){return btoa(name)})`,
  );
  const files = logFiles(
    names.map((each) => Buffer.from(each, "base64").toString()),
    name,
  );
  const storage: Record<string, Uint8Array> = {};
  for (const [index, file] of files.entries()) {
    const pieces: Buffer[] = [];
    do pieces.push(await downloadPiece(evaluate, file, pieces.length * PIECE_BYTES));
    while (pieces.at(-1)!.length === PIECE_BYTES);
    storage[file] = Buffer.concat(pieces);
    progress(index + 1, files.length);
  }
  return storedLog(storage, name);
}
