// WAV files of whole-number samples, and those samples as a device codec takes them.

import type { ByteSource } from "../byte-source";
import { joinChunks } from "../chunks";
import { DataError } from "../errors";

export interface Wav {
  /** All that stands before the samples. */
  header: Uint8Array;
  channels: number;
  rowsASecond: number;
  /** In the file. */
  sampleBytes: number;
  /** As a codec takes them. */
  sample: "int16" | "int32";
  /** Infinity where the recorder never went back to write it. */
  dataBytes: number;
}

const [PCM, EXTENSIBLE] = [1, 0xfffe];
const MOST_HEADER_BYTES = 1 << 24;
const BLOCK_ROWS = 1 << 12;

const tagAt = (bytes: Uint8Array, at: number): string =>
  String.fromCharCode(...bytes.subarray(at, at + 4));

export const isWav = (head: Uint8Array): boolean =>
  tagAt(head, 0) === "RIFF" && tagAt(head, 8) === "WAVE";

export const isOtherSoundFile = (head: Uint8Array): boolean =>
  /^(RIFX|RF64|FORM|\.snd|fLaC|OggS|caff)$/.test(tagAt(head, 0));

function readFormat(body: DataView | undefined): Omit<Wav, "header" | "dataBytes"> {
  if (!body || body.byteLength < 16) throw new DataError("the WAV file does not say its format");
  const isExtensible = body.getUint16(0, true) === EXTENSIBLE && body.byteLength >= 26;
  const channels = body.getUint16(2, true);
  const sampleBytes = body.getUint16(12, true) / channels;
  if (body.getUint16(isExtensible ? 24 : 0, true) !== PCM || ![1, 2, 3, 4].includes(sampleBytes)) {
    throw new DataError(
      "the WAV file's samples are not PCM of 8 to 32 bits: save it as that first",
    );
  }
  const sample = sampleBytes > 2 ? "int32" : "int16";
  return { channels, rowsASecond: body.getUint32(4, true), sampleBytes, sample };
}

/** Leaves `source` at the first sample. */
export function readWavHeader(source: ByteSource): Wav {
  const parts: Uint8Array[] = [];
  let room = MOST_HEADER_BYTES;
  function take(count: number): Uint8Array {
    const bytes = new Uint8Array((room -= count) < 0 ? 0 : count);
    if (source.read(bytes) < count) throw new DataError("the WAV file ends before its samples");
    parts.push(bytes);
    return bytes;
  }
  take(12);
  for (let format: DataView | undefined; ;) {
    const start = take(8);
    const size = new DataView(start.buffer).getUint32(4, true);
    if (tagAt(start, 0) === "data") {
      const dataBytes = size === 0 || size === 0xffffffff ? Infinity : size;
      return { ...readFormat(format), header: joinChunks(parts), dataBytes };
    }
    const body = take(size + (size & 1));
    if (tagAt(start, 0) === "fmt ") format = new DataView(body.buffer);
  }
}

/** Samples of one byte have no sign. */
const zeroOf = (sampleBytes: number): number => (sampleBytes === 1 ? 128 : 0);

/** Little-endian samples of one width as those of another. None leaves the new width's range. */
function resized(bytes: Uint8Array, from: number, to: number): Uint8Array {
  if (from === to) return bytes;
  const result = new Uint8Array((bytes.length / from) * to);
  const [unused, limit] = [32 - 8 * from, 2 ** (8 * to - 1)];
  for (let read = 0, written = 0; read < bytes.length; read += from) {
    let sample = 0;
    for (let at = from; at--;) sample = (sample << 8) | bytes[read + at];
    sample = ((sample - zeroOf(from)) << unused) >> unused;
    sample = Math.max(-limit, Math.min(limit - 1, sample)) + zeroOf(to);
    for (let at = 0; at < to; at++) result[written++] = sample >> (8 * at);
  }
  return result;
}

const codecBytes = ({ sample }: Wav): number => (sample === "int32" ? 4 : 2);

export const asWavSamples = (bytes: Uint8Array, wav: Wav): Uint8Array =>
  resized(bytes, codecBytes(wav), wav.sampleBytes);

/** Gives whole rows for a codec, and returns the bytes of a row that is cut short. */
export function* wavSamples(source: ByteSource, wav: Wav): Generator<Uint8Array, Uint8Array> {
  const rowBytes = wav.channels * wav.sampleBytes;
  for (let left = wav.dataBytes; ;) {
    const block = new Uint8Array(Math.min(left, BLOCK_ROWS * rowBytes));
    const count = source.read(block);
    const whole = count - (count % rowBytes);
    yield resized(block.subarray(0, whole), wav.sampleBytes, codecBytes(wav));
    if (count < BLOCK_ROWS * rowBytes) return block.subarray(whole, count);
    left -= count;
  }
}
