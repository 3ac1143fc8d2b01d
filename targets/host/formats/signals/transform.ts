import { CodecId } from "../../../../src/core/envelope/envelope";
import { peekChunks } from "../../chunks";
import { DataError, UsageError } from "../../errors";
import { startsWith } from "../../lossy/fields";
import { isText } from "../../lossy/is-text";
import { decodeRawSignal, encodeRawSignal } from "../../lossy/raw-signal";
import { decodeTableSignal, encodeTableSignal, TABLE_HEADER } from "../../lossy/table-signal";
import { isOtherSoundFile, isWav } from "../../lossy/wav";
import { decodeWavSignal, encodeWavSignal, WAV_HEADER } from "../../lossy/wav-signal";
import { defaultClasses, type Flag, type Format, hasEnvelope, type Job } from "../../format";

const TEXT_SAMPLE_BYTES = 1 << 16;

/** The flags say whether the input is raw samples or a table, or else its first bytes do. */
function encode(input: Iterable<Uint8Array>, job: Job): Iterable<Uint8Array> {
  const hasAny = (...names: string[]): boolean =>
    names.some((name) => job.settings[name] !== undefined);
  const isRaw = hasAny("channels", "sample");
  const isTable = hasAny("delimiter", "decimal", "encoding");
  if (isRaw && isTable) throw new UsageError("give the flags for raw samples or for CSV, not both");
  const { head, chunks } = peekChunks(input, TEXT_SAMPLE_BYTES);
  const kind = isWav(head) ? "wav" : isTable || (!isRaw && isText(head)) ? "csv" : "raw";
  if (kind === "raw" && !isRaw && isOtherSoundFile(head)) {
    throw new DataError(
      "it is a sound file, but no WAV: save it as one, or for raw samples give --channels",
    );
  }
  job.report.input = kind;
  return { wav: encodeWavSignal, csv: encodeTableSignal, raw: encodeRawSignal }[kind](chunks, job);
}

function decode(input: Iterable<Uint8Array>, job: Job): Iterable<Uint8Array> {
  const { head, chunks } = peekChunks(input, WAV_HEADER.length);
  if (startsWith(head, WAV_HEADER)) return decodeWavSignal(chunks, job);
  return startsWith(head, TABLE_HEADER)
    ? decodeTableSignal(chunks, job)
    : decodeRawSignal(chunks, job.maxOutput);
}

const encodeFlag = (name: string, type: Flag["type"], help: string): Flag => ({
  name,
  type,
  help,
  commands: ["encode"],
});

export const transform: Format = {
  name: "transform",
  summary: "block DCT for signals such as ECG, in CSV, WAV or raw samples (lossy)",
  input: "samples",
  lossy: true,
  flags: [
    encodeFlag("quality", "integer", "1 to 100, which is lossless (default 75)"),
    encodeFlag("step", "string", "about 3 times the RMS error: S, or a list like S,name=S"),
    encodeFlag(
      "blockSize",
      "integer",
      "rows in a block, a power of two from 8 to 256 (default 32)",
    ),
    encodeFlag("channels", "integer", "raw samples in a row (default 1)"),
    {
      ...encodeFlag("sample", "string", "the type of a sample, little-endian; default int16"),
      choices: ["int16", "int32"],
    },
    encodeFlag("delimiter", "string", "between a CSV's cells: a character, or tab (detected)"),
    { ...encodeFlag("decimal", "string", "a CSV's decimal mark"), choices: ["point", "comma"] },
    encodeFlag("encoding", "string", "a CSV's text encoding (detected)"),
  ],
  recognises: hasEnvelope(CodecId.TRANSFORM),
  encode,
  decode,
  device: defaultClasses("Transform"),
};
