// Rate against distortion for the transform coder, on the recordings in `counts/`.
import { transcode } from "../../dist/esm/targets/node/index.mjs";
import { bitwring } from "../support/engines.mjs";
import { readCorpus } from "../support/environment.mjs";
import { packSamples, unpackSamples } from "../support/signals.mjs";

/** The rows of a recording such as "ecg-a", as arrays of whole numbers. */
export function readRecording(name) {
  const lines = Buffer.from(readCorpus(`counts/${name}.csv`))
    .toString()
    .trim()
    .split("\n");
  return lines.slice(1).map((line) => line.split(",").map(Number));
}

/**
 * Encodes and decodes `rows` with one step for all channels. Returns `bitsPerValue`, with header
 * and checksum counted, and `rmsError` and `maxError` in counts.
 */
export function transformDistortion(rows, step, blockSize) {
  const values = rows.flat();
  const layout = { channels: rows[0].length, sample: "int32", blockSize };
  const coded = transcode(
    new bitwring.TransformEncoder({ ...layout, step }),
    packSamples(values, 4),
  );
  const decoded = transcode(new bitwring.TransformDecoder(layout), coded);
  const meter = bitwring.measureError(values, unpackSamples(decoded, 4));
  return {
    bitsPerValue: bitwring.bitRate(coded.length, values.length),
    rmsError: Math.sqrt(meter.mse()),
    maxError: meter.maxError,
  };
}
