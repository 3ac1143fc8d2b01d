import { DataError } from "./errors";
import type { SeekableInput } from "./format";

/** Large enough that a read costs little beside the work on it. */
const PIECE_BYTES = 1 << 16;

/** Joins chunks into one array, refusing more than `limit` bytes. */
export function joinChunks(chunks: Iterable<Uint8Array>, limit = Infinity): Uint8Array {
  const parts: Uint8Array[] = [];
  let length = 0;
  for (const chunk of chunks) {
    length += chunk.length;
    if (length > limit) throw new DataError(`the input is larger than the limit of ${limit} bytes`);
    parts.push(chunk);
  }
  const joined = new Uint8Array(length);
  length = 0;
  for (const part of parts) {
    joined.set(part, length);
    length += part.length;
  }
  return joined;
}

/** Looks at the first `count` bytes (or all there are) without using them up. */
export function peekChunks(
  chunks: Iterable<Uint8Array>,
  count: number,
): { head: Uint8Array; chunks: Iterable<Uint8Array> } {
  const iterator = chunks[Symbol.iterator]();
  const seen: Uint8Array[] = [];
  for (let length = 0; length < count;) {
    const next = iterator.next();
    if (next.done) break;
    seen.push(next.value);
    length += next.value.length;
  }
  function* replay(): Generator<Uint8Array> {
    yield* seen;
    yield* { [Symbol.iterator]: () => iterator };
  }
  return {
    head: joinChunks(seen.map((chunk) => chunk.subarray(0, count))).subarray(0, count),
    chunks: replay(),
  };
}

/** A file, or an array, from its start. */
export function* piecesOf(input: SeekableInput): Generator<Uint8Array> {
  for (let at = 0; at < input.length; at += PIECE_BYTES) {
    yield input.subarray(at, Math.min(at + PIECE_BYTES, input.length));
  }
}
