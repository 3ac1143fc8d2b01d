// Puts a log together from the files that the flash logger keeps it in.

import { Marker } from "../../../../src/sensor/format";
import { addParts, type Part, Stamp, withoutDropped } from "../../../../src/sensor/log/ring-file";
import { joinChunks } from "../../chunks";
import { DataError } from "../../errors";

const FILE = /^(.+)\.(0|[1-9]\d*)$/s;
const WORD_BYTES = 4;

export interface StoredPart {
  number: number;
  file: string;
  /** Where it starts in the file. */
  offset: number;
  /** Without the erased words at its end. */
  bytes: Uint8Array;
}

/** The files that the flash logger keeps the log in, oldest first. */
export function logFiles(files: string[], name: string): string[] {
  const numbered = files.flatMap((file) => {
    const [, log, number] = FILE.exec(file) ?? [];
    return log === undefined ? [] : [{ file, log, number: Number(number) }];
  });
  const own = numbered.filter(({ log }) => log === name).sort((a, b) => a.number - b.number);
  if (own.length > 0) return own.map(({ file }) => file);
  const others = [...new Set(numbered.map(({ log }) => JSON.stringify(log)))].join(", ");
  throw new DataError(
    `Storage holds no log named ${JSON.stringify(name)}${others && `, only ${others}`}`,
  );
}

function asCharacters(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += 4096)
    text += String.fromCharCode(...bytes.subarray(at, at + 4096));
  return text;
}

/** Release 1 may end a file with an FF that the next file completes, so only whole words go. */
function withoutErasedWords(bytes: Uint8Array): Uint8Array {
  const written = bytes.findLastIndex((byte) => byte !== Marker.ESCAPE) + 1;
  return bytes.subarray(0, Math.ceil(written / WORD_BYTES) * WORD_BYTES);
}

/** The parts of a flash log, oldest first. */
export function storedParts(storage: Record<string, Uint8Array>, name: string): StoredPart[] {
  const parts: Part[] = [];
  for (const file of logFiles(Object.keys(storage), name)) {
    const content = asCharacters(storage[file]);
    addParts(parts, file, (offset, length = Infinity) => content.slice(offset, offset + length));
  }
  return withoutDropped(parts).map(({ number, file, offset, length }) => ({
    number,
    file,
    offset,
    bytes: withoutErasedWords(storage[file].subarray(offset, offset + length)),
  }));
}

/** Joins the files of a flash log into the bytes of a .bwr file. */
export function storedLog(storage: Record<string, Uint8Array>, name: string): Uint8Array {
  const parts = storedParts(storage, name);
  const bytes = joinChunks(parts.map((part) => part.bytes));
  // In release 1's logs, dropping the oldest file leaves the rest of the frame that began in it.
  const start = parts[0]?.number
    ? bytes.findIndex((byte, index) => byte === Marker.ESCAPE && bytes[index + 1] === Marker.FRAME)
    : 0;
  const end = bytes.findLastIndex((byte) => byte !== Marker.ESCAPE) + 1;
  return bytes.slice(Math.max(0, start), end);
}

/** Passes a log on as it is, but puts the pages of a ring file that was saved whole in order. */
export function* inLogOrder(chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
  let held: Uint8Array[] | undefined = [];
  let start = "";
  for (const chunk of chunks) {
    if (held) start += asCharacters(chunk.subarray(0, Stamp.FILE.length - start.length));
    if (held && Stamp.FILE.startsWith(start)) held.push(chunk.slice());
    else {
      yield* held ?? [];
      held = undefined;
      yield chunk;
    }
  }
  if (held) yield storedLog({ "ring.0": joinChunks(held) }, "ring");
}
