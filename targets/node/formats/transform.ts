import { CodecId } from "../../../src/core/envelope";
import { layoutChannels, layoutSampleBytes } from "../../../src/signal/transform-model";
import { peekChunks } from "../chunks";
import { DataError, withOptions } from "../errors";
import { decodeSignal, encodeSignal, samplesOf } from "../lossy/signal";
import { type Flag, type Format, hasEnvelope, type Job } from "./format";

/** `--quality` goes by this much of the input. */
const SAMPLE_BYTES = 1 << 20;

function encodeRaw(input: Iterable<Uint8Array>, job: Job): Iterable<Uint8Array> {
  const count = withOptions(() => layoutChannels(job.settings));
  const sampleBytes = withOptions(() => layoutSampleBytes(job.settings));
  const { head, chunks } = peekChunks(input, SAMPLE_BYTES);
  const channels = Array.from({ length: count }, (_, index) => ({
    name: `${index + 1}`,
    decimals: 0,
    sample: [] as number[],
  }));
  samplesOf(head, sampleBytes).forEach((value, i) => channels[i % count].sample.push(value));
  return encodeSignal(wholeRows(chunks, count * sampleBytes), channels, sampleBytes, job);
}

function* wholeRows(chunks: Iterable<Uint8Array>, rowBytes: number): Generator<Uint8Array> {
  let length = 0;
  for (const chunk of chunks) {
    length += chunk.length;
    yield chunk;
  }
  if (length % rowBytes !== 0) {
    throw new DataError(`the input's ${length} bytes are not whole rows of ${rowBytes} bytes`);
  }
}

const encodeFlag = (name: string, type: Flag["type"], help: string): Flag => ({
  name,
  type,
  help,
  commands: ["encode"],
});

export const transformFormat: Format = {
  name: "transform",
  summary: "block DCT for signals such as vibration and ECG (lossy)",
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
    encodeFlag("sampleBytes", "integer", "bytes in a raw sample, 2 or 4 (default 2)"),
  ],
  recognises: hasEnvelope(CodecId.TRANSFORM),
  encode: encodeRaw,
  decode: (chunks, job) => decodeSignal(chunks, job.maxOutput).rows,
  device: () => ({
    encoder: { className: "TransformEncoder", options: {} },
    decoder: { className: "TransformDecoder", options: {} },
  }),
};
