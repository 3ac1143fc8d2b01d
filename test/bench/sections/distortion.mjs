// Rate against distortion on the recordings in counts/, for the two lossy coders of signals.
import { transcode } from "../../../dist/esm/targets/node/index.mjs";
import { readCounts } from "../../sensor/counts.mjs";
import { decodeRows, encodeRows } from "../../sensor/rows.mjs";
import { bitwring } from "../../support/engines.mjs";
import { packSamples, unpackSamples } from "../../support/signals.mjs";
import { printTable } from "../measure.mjs";

/** A step of 2E + 1 gives the transform about the RMS error that the bound E does. */
const BOUNDS = [0, 2, 8, 32];

function bounded(rows, maxError, level) {
  const log = encodeRows(rows, { maxError, level });
  return [log.length, decodeRows(log).rows.flat()];
}

function transformed(rows, step) {
  const layout = { channels: rows[0].length, sample: "int32" };
  const encoder = new bitwring.TransformEncoder({ ...layout, step });
  const coded = transcode(encoder, packSamples(rows.flat(), 4));
  return [coded.length, unpackSamples(transcode(new bitwring.TransformDecoder(layout), coded), 4)];
}

function measure(rows, [bytes, decoded]) {
  const meter = bitwring.measureError(rows.flat(), decoded);
  return [bitwring.bitRate(bytes, decoded.length), Math.sqrt(meter.mse()), meter.maxError];
}

printTable(
  "Bits a value against error in counts: bound E, and transform step 2E + 1",
  readCounts()
    .filter(({ file }) => /^(accel|ecg|imu|ppg|seismic)/.test(file))
    .flatMap(({ file, rows }) =>
      BOUNDS.map((bound) => {
        const [fast, rms, largest] = measure(rows, bounded(rows, bound, "fast"));
        const [best] = measure(rows, bounded(rows, bound, "best"));
        const transform = measure(rows, transformed(rows, 2 * bound + 1));
        return {
          file,
          E: bound,
          fast,
          best,
          RMS: rms,
          largest,
          transform: transform[0],
          "its RMS": transform[1],
          "its largest": transform[2],
        };
      }),
    ),
);
