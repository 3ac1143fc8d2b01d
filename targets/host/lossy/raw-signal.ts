// The transform coder on raw samples: the file is exactly the stream that a device reads or writes.

import { Envelope } from "../../../src/core/envelope/envelope";
import {
  isTransformLayout,
  TransformDecoder,
} from "../../../src/sensor/transform/transform-decoder";
import { TransformEncoder } from "../../../src/sensor/transform/transform-encoder";
import {
  layoutChannels,
  layoutSampleBytes,
  Transform,
} from "../../../src/sensor/transform/transform-model";
import { peekChunks } from "../chunks";
import { DataError, withOptions } from "../errors";
import type { Job } from "../format";
import { readSamples } from "../samples";
import { pumpChunks } from "../pump";
import { ChannelErrors } from "./channel-errors";
import { encodeAndCompare } from "./error-report";
import { chooseSteps } from "./steps";

/** `--quality` goes by this much of the input. */
const SAMPLE_BYTES = 1 << 20;

const sampleNamed = (bytes: number): "int16" | "int32" => (bytes === 4 ? "int32" : "int16");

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

export function* encodeRawSignal(input: Iterable<Uint8Array>, job: Job): Generator<Uint8Array> {
  const count = withOptions(() => layoutChannels(job.settings));
  const sampleBytes = withOptions(() => layoutSampleBytes(job.settings));
  const sample = sampleNamed(sampleBytes);
  const { head, chunks } = peekChunks(input, SAMPLE_BYTES);
  const channels = Array.from({ length: count }, (_, index) => ({
    name: `${index + 1}`,
    decimals: 0,
    counts: [] as number[],
  }));
  readSamples(head, sample).forEach((value, i) => channels[i % count].counts.push(value));
  const step = chooseSteps(channels, job.settings);
  const encoder = withOptions(() => new TransformEncoder({ ...job.settings, step }));
  const errors = new ChannelErrors();
  const trackers = channels.map(({ name }, index) => errors.track(name, step[index]));
  const rows = wholeRows(chunks, count * sampleBytes);
  let compared = 0;
  // A pump's chunks hold whole samples: it fills 64 KB, or ends with a block.
  yield* encodeAndCompare(encoder, new TransformDecoder(job.settings), rows, (from, to) => {
    const decoded = readSamples(to, sample);
    readSamples(from, sample).forEach((value, i) =>
      trackers[compared++ % count](value, decoded[i]),
    );
  });
  errors.addTo(job.report);
}

/** Decodes with tables that are as large as the stream's header asks. */
export function decodeRawSignal(
  input: Iterable<Uint8Array>,
  maxOutput: number,
): Iterable<Uint8Array> {
  const { head, chunks } = peekChunks(input, Envelope.FIXED_HEADER_BYTES + Transform.PARAMETERS);
  const [sampleBytes, lastRow, channels] = head.subarray(Envelope.FIXED_HEADER_BYTES);
  // The decoder itself names what is wrong with any other header.
  const isValid = isTransformLayout(sampleBytes, lastRow + 1, channels);
  const layout = isValid
    ? { sample: sampleNamed(sampleBytes), blockSize: lastRow + 1, channels }
    : {};
  return pumpChunks(new TransformDecoder(layout), chunks, maxOutput);
}
