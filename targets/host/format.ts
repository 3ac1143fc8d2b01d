import { type CodecId, Envelope } from "../../src/core/envelope/envelope";

/** A setting of a format: `--max-bits` on the command line, `maxBits` in the library. */
export interface Flag {
  /** In camel case. */
  name: string;
  help: string;
  /** A `file` is a path on the command line, and arrives as the file's text. */
  type: "integer" | "number" | "boolean" | "string" | "file";
  /** The commands that take it. */
  commands: ("encode" | "decode" | "train" | "rate")[];
  choices?: string[];
}

export type Settings = Record<string, number | string | boolean | undefined>;

/** A file whose parts can be read in any order. A `Uint8Array` is one. */
export interface SeekableInput {
  length: number;
  subarray(start: number, end: number): Uint8Array;
}

/** One encode, decode or training run. */
export interface Job {
  /** Only this format's flags, each already of its type. */
  settings: Settings;
  /** The output's file name, whose extension may choose a container. Empty if there is none. */
  outputName: string;
  /** The most bytes that a decode may produce. */
  maxOutput: number;
  /** Facts for the user, such as the error that a lossy coder made. */
  report: Record<string, number | string>;
  /** Says that the output is usable but not whole. The command line then exits 1. */
  damaged(message: string): void;
  /** Tells the user something that is no failure. */
  notice(message: string): void;
  /** The same bytes as the chunks, where they come from a file. */
  seekableInput?: SeekableInput;
  /** Sends the chunks that follow to a file of this name, where the caller can write several. */
  startFile?(name: string): void;
}

/** Gives the count or the probability of each symbol, where symbols have this many bits. */
export type Source = (symbolBits: number) => number[];

/** What a code spends on a source of independent symbols. The first two are in bits a symbol. */
export interface Rate {
  entropy: number;
  rate: number;
  [setting: string]: number;
}

/** An exported device class and the options that build it. */
export interface DeviceCodec {
  className: string;
  options: object;
}

/**
 * What `-c NAME` selects. Chunks are never reused, so a format may keep them.
 * Bad input throws a `DataError`, a bad setting a `UsageError`.
 */
export interface Format {
  name: string;
  summary: string;
  /**
   * What the device encoder reads: any bytes; packed rows, 1 for black; a byte a pixel; or
   * little-endian 16-bit samples.
   */
  input: "bytes" | "bilevel" | "grey" | "samples";
  lossy?: boolean;
  /** The kinds of picture file that `encode` can write, as in `kindOfName`. Others are refused. */
  writes?: string[];
  flags: Flag[];
  /** Whether a file that starts with `head` (64 bytes at most) is in this format. */
  recognises?(head: Uint8Array): boolean;
  encode(chunks: Iterable<Uint8Array>, job: Job): Iterable<Uint8Array>;
  decode(chunks: Iterable<Uint8Array>, job: Job): Iterable<Uint8Array>;
  /** Learns a table for firmware from sample data, and returns it as JSON text. */
  train?(chunks: Iterable<Uint8Array>, job: Job): string;
  /** Calculates, without encoding, what the code spends on a source. */
  rate?(source: Source, job: Job): Rate;
  /** The device classes at default settings, for an image of this size where that matters. */
  device?(width: number, height: number): { encoder: DeviceCodec; decoder: DeviceCodec };
}

/** A `recognises` for one of our own formats. */
export function hasEnvelope(codec: CodecId): (head: Uint8Array) => boolean {
  return (head) =>
    head[0] === Envelope.SIGNATURE_0 && head[1] === Envelope.SIGNATURE_1 && head[2] === codec;
}

/** The `device` of a format whose classes need no options. */
export const defaultClasses =
  (stem: string): Format["device"] =>
  () => ({
    encoder: { className: `${stem}Encoder`, options: {} },
    decoder: { className: `${stem}Decoder`, options: {} },
  });
