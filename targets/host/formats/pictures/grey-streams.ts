// Pages to grey streams and back. A stream holds pages of one size and maxval, so a file
// in which these change is several streams, one after another.

import type { Codec } from "../../../../src/core/codec";
import { CRC_START, updateCrc } from "../../../../src/core/crc32";
import { Envelope } from "../../../../src/core/envelope/envelope";
import { PageSize, sideAt } from "../../../../src/image/grey/grey-pages";
import { joinChunks, peekChunks } from "../../chunks";
import { DataError, withOptions } from "../../errors";
import { readImages } from "../../images/files/files";
import { writeImages } from "../../images/files/write-images";
import { checkImageSize, type Image, scaled, toGrey, unscaledLevels } from "../../images/image";
import { outputLimitError, Pump, pumpChunks } from "../../pump";
import type { Format, Job } from "../../format";

/** The state of a CRC-32 that has passed over any data and then over that data's checksum. */
const CRC_RESIDUE = 0xdebb20e3 | 0;

export function* encodePages(
  input: Iterable<Uint8Array>,
  job: Job,
  makeEncoder: (firstPage: Image) => Codec,
): Generator<Uint8Array> {
  let pump: Pump | undefined;
  let streamSize = "";
  for (const image of readImages(input, job)) {
    const page = toGrey(image);
    const size = `${page.width}x${page.height}x${page.maxval}`;
    if (!pump || size !== streamSize) {
      if (pump) yield* pump.end();
      pump = new Pump(
        withOptions(() => makeEncoder(page)),
        Infinity,
      );
      streamSize = size;
    }
    yield* pump.write(unscaledLevels(page));
  }
  if (pump) yield* pump.end();
}

/** Where `pattern` next stands after the first byte, or -1. */
function findAfterStart(bytes: Uint8Array, pattern: Uint8Array): number {
  let at = 0;
  do at = bytes.indexOf(pattern[0], at + 1);
  while (at > 0 && !pattern.every((byte, index) => bytes[at + index] === byte));
  return at;
}

/** Yields each stream's chunks. A stream ends where its checksum is right and a header follows. */
function* splitStreams(input: Iterable<Uint8Array>): Generator<Iterable<Uint8Array>> {
  const { head, chunks } = peekChunks(input, Envelope.FIXED_HEADER_BYTES);
  const source = chunks[Symbol.iterator]();
  let held: Uint8Array = new Uint8Array(0);
  function* stream(): Generator<Uint8Array> {
    let crc = CRC_START;
    for (;;) {
      const found = findAfterStart(held, head);
      // The last few bytes may be the start of a header.
      const count = found > 0 ? found : Math.max(0, held.length - head.length);
      crc = updateCrc(crc, held, 0, count);
      yield held.subarray(0, count);
      held = held.subarray(count);
      if (found > 0 && crc === CRC_RESIDUE) return;
      if (found > 0) continue;
      const next = source.next();
      if (next.done) break;
      held = joinChunks([held, next.value]);
    }
    yield held;
    held = new Uint8Array(0);
  }
  if (head.length < Envelope.FIXED_HEADER_BYTES) yield [head];
  else {
    do yield stream();
    while (held.length > 0);
  }
}

/** Cuts decoded rows into pages. Without a height, they are all one page. */
function* cutPages(pixels: Iterable<Uint8Array>, width: number, height: number): Generator<Image> {
  const pageBytes = width * height || Infinity;
  let parts: Uint8Array[] = [];
  let length = 0;
  const takePage = (): Image => {
    const page: Image = { width, height: length / width, depth: 8, data: joinChunks(parts) };
    parts = [];
    length = 0;
    return page;
  };
  for (let chunk of pixels) {
    while (chunk.length > 0) {
      const part = chunk.subarray(0, pageBytes - length);
      parts.push(part);
      length += part.length;
      chunk = chunk.subarray(part.length);
      checkImageSize(width, Math.ceil(length / width));
      if (length === pageBytes) yield takePage();
    }
  }
  if (length > 0) yield takePage();
}

function withMaxval(page: Image, maxval: number): Image {
  if (maxval === 255) return page;
  return { ...page, maxval, data: page.data.map((level) => scaled(level, maxval)) };
}

/** `makeDecoder` gets a size within the limits, and the stream's parameters. */
export function decodePages(
  input: Iterable<Uint8Array>,
  job: Job,
  recognises: (head: Uint8Array) => boolean,
  makeDecoder: (width: number, height: number, parameters: Uint8Array) => Codec,
): Iterable<Uint8Array> {
  function* pages(): Generator<Image> {
    let count = 0;
    for (const stream of splitStreams(input)) {
      const { head, chunks } = peekChunks(stream, 64);
      // Where the header is foreign or cut short, the smallest decoder will name the fault.
      const parameters = head.subarray(Envelope.FIXED_HEADER_BYTES, recognises(head) ? 64 : 0);
      const width = sideAt(parameters, PageSize.WIDTH) || 1;
      const height = sideAt(parameters, PageSize.HEIGHT);
      checkImageSize(width, height || 1);
      if (width * height > job.maxOutput) throw outputLimitError(job.maxOutput);
      const pixels = pumpChunks(makeDecoder(width, height, parameters), chunks, job.maxOutput);
      for (const page of cutPages(pixels, width, height)) {
        count++;
        yield withMaxval(page, parameters[PageSize.MAXVAL]);
      }
    }
    if (count === 0) throw new DataError("the data holds no rows");
  }
  return writeImages(pages(), job);
}

/** The `device` of a grey format. */
export const greyClasses =
  (family: string): Format["device"] =>
  (width, height) => ({
    encoder: { className: `${family}Encoder`, options: { width, height } },
    decoder: { className: `${family}Decoder`, options: { width } },
  });
