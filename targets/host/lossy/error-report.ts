// A lossy command measures its error by decoding what it writes, as it writes it.

import type { Codec } from "../../../src/core/codec";
import { ByteSource } from "../byte-source";
import { Pump } from "../pump";

/** Six digits are plenty for a report. JSON has no infinity, so a perfect ratio is a word. */
export const reported = (value: number): number | string =>
  Number.isFinite(value) ? Number(value.toPrecision(6)) : "infinite";

/** Encodes `chunks`, and shows `compare` each stretch of the input beside its decoded bytes. */
export function* encodeAndCompare(
  encoder: Codec,
  decoder: Codec,
  chunks: Iterable<Uint8Array>,
  compare: (original: Uint8Array, decoded: Uint8Array) => void,
): Generator<Uint8Array> {
  const encoding = new Pump(encoder, Infinity);
  const decoding = new Pump(decoder, Infinity);
  const waiting: Uint8Array[] = [];
  const originals = new ByteSource({
    *[Symbol.iterator]() {
      while (waiting.length > 0) yield waiting.shift() as Uint8Array;
    },
  });
  function check(decodedChunks: Iterable<Uint8Array>): void {
    for (const decoded of decodedChunks) {
      const original = new Uint8Array(decoded.length);
      originals.read(original);
      compare(original, decoded);
    }
  }
  function* checked(codedChunks: Iterable<Uint8Array>): Generator<Uint8Array> {
    for (const coded of codedChunks) {
      check(decoding.write(coded));
      yield coded;
    }
  }
  for (const chunk of chunks) {
    waiting.push(chunk);
    yield* checked(encoding.write(chunk));
  }
  yield* checked(encoding.end());
  check(decoding.end());
}
