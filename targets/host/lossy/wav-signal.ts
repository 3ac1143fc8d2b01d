// The transform coder on a WAV file. Its fields are the WAV's header, the coded samples up to an
// empty field, and whatever followed the samples up to another.

import { ByteSource } from "../byte-source";
import { UsageError } from "../errors";
import type { Job } from "../format";
import { limitOutput } from "../pump";
import { FieldReader, headerWith, writeFields } from "./fields";
import { decodeRawSignal, encodeRawSignal } from "./raw-signal";
import { asWavSamples, readWavHeader, wavSamples } from "./wav";

export const WAV_HEADER = headerWith("W".charCodeAt(0));

function* endedByEmpty(chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
  const mostBytes = 1 << 20;
  for (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += mostBytes) yield chunk.subarray(at, at + mostBytes);
  }
  yield new Uint8Array();
}

function* encodeFields(chunks: Iterable<Uint8Array>, job: Job): Generator<Uint8Array> {
  const source = new ByteSource(chunks);
  const wav = readWavHeader(source);
  const { channels, sample } = wav;
  if (
    (job.settings.channels ?? channels) !== channels ||
    (job.settings.sample ?? sample) !== sample
  ) {
    throw new UsageError(
      `it is a WAV file with --channels ${channels} --sample ${sample}: leave those flags out`,
    );
  }
  let cutRow: Uint8Array = new Uint8Array();
  function* samples(): Generator<Uint8Array> {
    cutRow = yield* wavSamples(source, wav);
  }
  function* rest(): Generator<Uint8Array> {
    yield cutRow;
    for (let bytes; (bytes = source.available()).length > 0; source.skip(bytes.length)) yield bytes;
  }
  yield wav.header;
  yield* endedByEmpty(
    encodeRawSignal(samples(), { ...job, settings: { ...job.settings, channels, sample } }),
  );
  yield* endedByEmpty(rest());
}

export const encodeWavSignal = (chunks: Iterable<Uint8Array>, job: Job): Iterable<Uint8Array> =>
  writeFields(WAV_HEADER, encodeFields(chunks, job));

function* decodeFields(fields: FieldReader): Generator<Uint8Array> {
  const header = fields.next();
  const wav = readWavHeader(new ByteSource([header]));
  yield header;
  for (const bytes of decodeRawSignal(fields.untilEmpty(), Infinity))
    yield asWavSamples(bytes, wav);
  yield* fields.untilEmpty();
  fields.end();
}

export const decodeWavSignal = (chunks: Iterable<Uint8Array>, job: Job): Iterable<Uint8Array> =>
  limitOutput(decodeFields(new FieldReader(chunks, WAV_HEADER)), job.maxOutput);
