// Finds the smallest way to pack a batch of rows, and holds it to gzip's size.

import { deflateText } from "../../deflate-text";
import { joinTextRows } from "../layout/text-rows";
import { type Batch, fillFrames, type Packing } from "./fill-frames";
import { AS_TEXT, exactMethods, type Method } from "./methods";

/** The sizes that frames may grow to, where text repeats only over long distances. */
const LARGER_FRAMES = [1 << 14, 1 << 16, 1 << 18];
const LARGEST_FRAME = 1 << 20;
/** Below this share of a quick deflate's size, the thorough one cannot be smaller. */
const FAR_BELOW_QUICK = 0.7;
/** Frames do not grow while the log is within this factor of gzip's size. */
const NEAR_GZIP = 1.05;
/** A method that is less plain must save this share. */
const LEAST_GAIN = 0.02;
/** A table this small keeps its channels, which a board can read, whatever text would save. */
const TINY_BYTES = 64;

const smallest = (packings: Packing[]): Packing =>
  packings.reduce((best, each) => (each.bytes < (1 - LEAST_GAIN) * best.bytes ? each : best));

function inLargerFrames(batch: Batch, methods: Method[], goal: number, tooSmall: number): Packing {
  const whole = smallest(methods.map((method) => fillFrames(batch, method, LARGEST_FRAME)));
  for (const frameSize of LARGER_FRAMES.filter((size) => size > tooSmall)) {
    if (whole.bytes <= frameSize) break;
    const packing = fillFrames(batch, whole.method, frameSize);
    if (packing.bytes <= goal) return packing;
  }
  return whole;
}

/** `byColumns` is the best method that takes the numbers out of the rows. */
export function packExactly(
  batch: Batch,
  sample: string[][],
  frameSize: number,
  mayGrow: boolean,
): { packing: Packing; byColumns: Method } {
  const methods = exactMethods(sample);
  let packing = smallest(methods.map((method) => fillFrames(batch, method, frameSize)));
  const byColumns = packing.method;
  const text = joinTextRows([...(batch.firstRow ? [] : batch.labels.preamble), ...batch.rows]);
  const quickBytes = deflateText(text, { level: 5 }).length;
  if (packing.bytes < FAR_BELOW_QUICK * quickBytes || text.length < TINY_BYTES) {
    return { packing, byColumns };
  }
  const gzipBytes = deflateText(text).length;
  if (packing.bytes > gzipBytes)
    packing = smallest([packing, fillFrames(batch, AS_TEXT, frameSize)]);
  const goal = NEAR_GZIP * gzipBytes;
  if (mayGrow && packing.bytes > goal && packing.frames.length > 1) {
    packing = smallest([packing, inLargerFrames(batch, [...methods, AS_TEXT], goal, frameSize)]);
  }
  return { packing, byColumns };
}
