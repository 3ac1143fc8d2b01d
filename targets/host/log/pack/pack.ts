// Packs a table as a sensor log. Each batch of rows is packed by itself, which keeps memory flat and
// lets a log that was rounded be held to the size of the exact one.

import { integerOption } from "../../../../src/core/options";
import { Log } from "../../../../src/sensor/format";
import { levelFlag } from "../../../../src/sensor/log/levels";
import { DataError, withOptions } from "../../errors";
import { namesOf, rowLimit, type Table } from "../../table/columns/table";
import type { Labels } from "../layout/annex";
import { type BoundOptions, ColumnBounds, type Roundings } from "../plan/bound";
import { fillFrames } from "./fill-frames";
import { roundingMethod, sampleOf } from "./methods";
import { packExactly } from "./pack-batch";
import { groupRows, structureOf } from "./row-kinds";
import { labelsIdOf } from "./write-annex";

export interface LogOptions extends BoundOptions {
  level?: "fast" | "best";
  /**
   * A frame is larger only if one row, or the header, needs it. By default it is 4,096, and more
   * where that would lose to gzip.
   */
  frameSize?: number;
  /** Is told when frames grow. */
  notice?: (message: string) => void;
}

const LEAST_FRAME_BYTES = 128;
const BATCH_ROWS = 4 * Log.MAX_FRAME_ROWS;
const BATCH_WEIGHT = 1 << 21;

/** There is always one, if only an empty one. */
function* batchesOf(all: Iterable<string[]>): Generator<{ rows: string[][]; isLast: boolean }> {
  let rows: string[][] = [];
  let [isFull, fills] = [false, rowLimit(BATCH_ROWS, BATCH_WEIGHT)];
  for (const row of all) {
    if (row.length > Log.MAX_CHANNELS) {
      throw new DataError(`a row has ${row.length} cells, over the limit of ${Log.MAX_CHANNELS}`);
    }
    if (isFull) {
      yield { rows, isLast: false };
      [rows, fills] = [[], rowLimit(BATCH_ROWS, BATCH_WEIGHT)];
    }
    rows.push(row);
    isFull = fills(row);
  }
  yield { rows, isLast: true };
}

export function* packTable(table: Table, options: LogOptions): Generator<Uint8Array> {
  const [level, frameSize] = withOptions(() => [
    levelFlag(options.level),
    integerOption(
      "the frame size",
      options.frameSize,
      LEAST_FRAME_BYTES,
      Log.MAX_FRAME_BYTES,
      Log.DEFAULT_FRAME_BYTES,
    ),
  ]);
  const labels: Labels = { preamble: table.preamble, headerRow: table.headerRow };
  const labelsId = labelsIdOf(labels);
  let bounds: ColumnBounds | undefined;
  // Frames that have had to grow stay so, which spares the search in each later batch.
  let [firstRow, grownSize, largestSize] = [0, frameSize, frameSize];
  for (const { rows, isLast } of batchesOf(table.rows)) {
    const sample = sampleOf(rows);
    const structure = structureOf(sample);
    const kinds = ColumnBounds.isNeeded(options) ? groupRows(rows, structure) : undefined;
    if (kinds) {
      bounds ??= new ColumnBounds(options, namesOf(table), kinds);
      labels.kinds = bounds.statedKinds;
    }
    const batch = { rows, isLast, firstRow, labels, labelsId, level };
    const exact = packExactly(batch, sample, grownSize, options.frameSize === undefined);
    let { packing } = exact;
    grownSize = packing.frameSize;
    if (bounds?.allowsError) {
      const roundingsOf = (key: string): Roundings => bounds!.roundingsOf(key, kinds!.get(key)!);
      const method = roundingMethod(sample, exact.byColumns, structure, roundingsOf);
      for (const size of new Set([frameSize, packing.frameSize])) {
        const rounded = fillFrames(batch, method, size);
        if (rounded.bytes > packing.bytes) continue;
        packing = rounded;
        break;
      }
    }
    if (packing.frames.some(({ length }) => length > Log.MAX_FRAME_BYTES)) {
      throw new DataError(
        `a row after row ${firstRow}, or the header, needs a frame over the limit of ${Log.MAX_FRAME_BYTES} bytes`,
      );
    }
    yield* packing.frames;
    firstRow += rows.length;
    if (packing.frameSize > frameSize) {
      largestSize = Math.max(largestSize, ...packing.frames.map(({ length }) => length));
    }
  }
  if (largestSize > frameSize) {
    options.notice?.(
      `it packs well only in frames of up to ${largestSize} bytes, which one damaged byte can cost; --frame-size keeps them smaller`,
    );
  }
}
