// Runs the transform coder on rows of samples, and reports the error in each channel's own unit.

import { Envelope } from "../../../src/core/envelope";
import { ErrorMeter } from "../../../src/signal/metrics";
import { isTransformLayout, TransformDecoder } from "../../../src/signal/transform-decoder";
import { TransformEncoder } from "../../../src/signal/transform-encoder";
import { Transform, type TransformLayout } from "../../../src/signal/transform-model";
import { peekChunks } from "../chunks";
import { withOptions } from "../errors";
import type { Job } from "../formats/format";
import { pumpChunks } from "../pump";
import { encodeAndCompare, reported } from "./error-report";
import { type Channel, chooseSteps } from "./steps";

/** The little-endian samples in `bytes`, on a host of either byte order. */
export function samplesOf(bytes: Uint8Array, sampleBytes: number): Int32Array {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const samples = new Int32Array(Math.floor(bytes.length / sampleBytes));
  for (let i = 0; i < samples.length; i++) {
    samples[i] = sampleBytes === 2 ? view.getInt16(2 * i, true) : view.getInt32(4 * i, true);
  }
  return samples;
}

export function* encodeSignal(
  rows: Iterable<Uint8Array>,
  channels: Channel[],
  sampleBytes: number,
  job: Job,
): Generator<Uint8Array> {
  const blockSize = job.settings.blockSize as number | undefined;
  const layout = { channels: channels.length, sampleBytes, blockSize };
  const step = chooseSteps(channels, job.settings);
  const encoder = withOptions(() => new TransformEncoder({ ...layout, step }));
  const units = channels.map(({ decimals }) => 10 ** decimals);
  const meters = channels.map(() => new ErrorMeter());
  const total = new ErrorMeter();
  // A pump's chunks hold whole samples: it fills 64 KB, or ends with a block.
  yield* encodeAndCompare(encoder, new TransformDecoder(layout), rows, (from, to) => {
    const decoded = samplesOf(to, sampleBytes);
    samplesOf(from, sampleBytes).forEach((original, i) => {
      const channel = total.count % channels.length;
      meters[channel].add(original / units[channel], decoded[i] / units[channel]);
      total.add(original / units[channel], decoded[i] / units[channel]);
    });
  });
  const report = (prefix: string, meter: ErrorMeter): void => {
    job.report[`${prefix}rmsError`] = reported(Math.sqrt(meter.mse()));
    job.report[`${prefix}maxError`] = Number(meter.maxError.toPrecision(10));
  };
  report("", total);
  channels.forEach(({ name }, channel) => {
    const prefix = channels.length > 1 ? `${name}.` : "";
    job.report[`${prefix}step`] = step[channel] / units[channel];
    report(prefix, meters[channel]);
  });
}

/** Decodes with tables that are as large as the stream's header asks. */
export function decodeSignal(
  input: Iterable<Uint8Array>,
  maxOutput: number,
): { layout: TransformLayout; rows: Iterable<Uint8Array> } {
  const { head, chunks } = peekChunks(input, Envelope.FIXED_HEADER_BYTES + Transform.PARAMETERS);
  const [sampleBytes, lastRow, channels] = head.subarray(Envelope.FIXED_HEADER_BYTES);
  // The decoder itself names what is wrong with any other header.
  const isValid = isTransformLayout(sampleBytes, lastRow + 1, channels);
  const layout = isValid ? { sampleBytes, blockSize: lastRow + 1, channels } : {};
  return { layout, rows: pumpChunks(new TransformDecoder(layout), chunks, maxOutput) };
}
