import { measureError } from "../../../src/signal/metrics";
import { ByteSource } from "../../host/byte-source";
import { joinChunks } from "../../host/chunks";
import { DataError } from "../../host/errors";
import { decode, encode } from "../../host/formats/by-name";
import { readWavHeader, wavSamples } from "../../host/lossy/wav";
import { readSamples } from "../../host/samples";
import type { ErrorPoint, Findings } from "./common/analysis";
import { tryCodecs } from "./common/codecs";

const QUALITIES = [25, 50, 75, 90, 100];
/** The error is measured on no more of the samples than this. */
const ERROR_BYTES = 1 << 17;

/** `file` is a WAV file, or its start. */
export function examineWaveform(file: Uint8Array): Findings {
  const source = new ByteSource([file]);
  const wav = readWavHeader(source);
  const { channels, sample, rowsASecond } = wav;
  const samples = joinChunks(wavSamples(source, wav));
  const rowBytes = channels * (sample === "int32" ? 4 : 2);
  const rows = samples.length / rowBytes;
  if (rows === 0) throw new DataError("the WAV file holds no samples");
  const start = samples.subarray(0, rowBytes * Math.ceil(ERROR_BYTES / rowBytes));
  const original = readSamples(start, sample);
  const points = QUALITIES.map((quality): ErrorPoint => {
    const coded = encode("transform", start, { settings: { channels, sample, quality } });
    return {
      setting: `-c transform --quality ${quality}`,
      label: String(quality),
      bits: (8 * coded.length) / original.length,
      error: Math.sqrt(measureError(original, readSamples(decode(coded), sample)).mse()),
    };
  });
  const raw = file.subarray(wav.header.length).subarray(0, rows * channels * wav.sampleBytes);
  return {
    kind: "waveform",
    summary: `a waveform of ${rows} rows of ${channels} × ${8 * wav.sampleBytes} bits`,
    raw,
    candidates: [
      ...tryCodecs("samples", samples, { channels, sample }),
      ...tryCodecs("bytes", raw),
    ],
    channels: [],
    lossy: { errorName: "RMS error, counts", points },
    duration: rowsASecond
      ? { seconds: rows / rowsASecond, source: `${rowsASecond} rows a second, as its header says` }
      : undefined,
    items: { count: rows, unit: "rows" },
  };
}
