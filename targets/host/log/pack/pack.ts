// Packs a table as a sensor log, a frame at a time.

import { integerOption } from "../../../../src/core/options";
import { Log } from "../../../../src/sensor/format";
import { levelFlag } from "../../../../src/sensor/log/levels";
import { DataError, withOptions } from "../../errors";
import { namesOf, type Table } from "../../table/read-table";
import { boundsOf, type MaxError } from "./bound";
import { type TableFrame, writeTableFrame } from "./table-frame";
import { labelsIdOf, writeAnnex } from "./write-annex";

export interface LogOptions {
  level?: "fast" | "best";
  maxError?: MaxError;
  /** Default 4,096. A frame is larger only if one row, or the header, needs it. */
  frameSize?: number;
}

const LEAST_FRAME_BYTES = 128;
const SAMPLE_ROWS = 256;
/** No more than this waits for a frame, which keeps memory flat. */
const MOST_CHARACTERS = 1 << 21;
/** A frame this full is not worth another try. */
const FULL_ENOUGH = 0.8;
/** After the first two frames, the labels are repeated so as to take this share of the log. */
const LABELS_SHARE = 1 / 64;

/** The rows that wait for a frame. */
class RowQueue {
  readonly rows: string[][] = [];
  isLast = false;
  private readonly source: Iterator<string[]>;
  private characters = 0;

  constructor(rows: Iterable<string[]>) {
    this.source = rows[Symbol.iterator]();
  }

  /** Up to `count` rows from the front. It reads one further, to know whether they are the last. */
  peek(count: number): string[][] {
    while (
      !this.isLast &&
      this.rows.length <= count &&
      (this.characters < MOST_CHARACTERS || this.rows.length < 2)
    ) {
      const next = this.source.next();
      if (next.done) this.isLast = true;
      else {
        this.rows.push(next.value);
        this.characters += lengthOf(next.value);
      }
    }
    return this.rows.slice(0, this.isLast ? count : Math.min(count, this.rows.length - 1));
  }

  remove(count: number): void {
    for (const row of this.rows.splice(0, count)) this.characters -= lengthOf(row);
  }
}

const lengthOf = (row: string[]): number => row.reduce((sum, cell) => sum + cell.length + 1, 0);

/** Finds how many rows fill a frame, starting from a guess. Text is paid for before the rows are. */
function fillFrame(
  write: (rows: string[][]) => TableFrame,
  queue: RowQueue,
  guess: number,
  frameSize: number,
): TableFrame {
  for (
    let tooMany: number = Log.MAX_FRAME_ROWS + 1, best: TableFrame | undefined, tries = 0;
    ;
    tries++
  ) {
    const rows = queue.peek(Math.max(1, Math.min(Math.ceil(guess), tooMany - 1)));
    const frame = write(rows);
    const fits = frame.bytes.length <= frameSize || rows.length <= 1;
    if (fits && (!best || frame.rows >= best.rows)) best = frame;
    if (frame.rows < rows.length) {
      const wasted = (frame.annexBytes * (rows.length - frame.rows)) / rows.length;
      if (best && (wasted < frameSize / 32 || tries > 6)) return best;
      tooMany = rows.length;
      // The annex shrinks with the rows, and the rest does not.
      const rowBytes =
        frame.annexBytes / rows.length + (frame.bytes.length - frame.annexBytes) / frame.rows;
      guess = fits
        ? frameSize / rowBytes
        : Math.min(0.5, (0.5 * frameSize) / frame.annexBytes) * rows.length;
    } else {
      const canGrow = queue.peek(rows.length + 1).length > rows.length && rows.length + 1 < tooMany;
      if (!canGrow || frame.bytes.length > FULL_ENOUGH * frameSize || tries > 12) return best!;
      guess = (1.05 * rows.length * frameSize) / frame.bytes.length;
    }
  }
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
  const queue = new RowQueue(table.rows);
  const bounds = boundsOf(options.maxError ?? [], namesOf(table), queue.peek(SAMPLE_ROWS));
  const labels = { preamble: table.preamble, headerRow: table.headerRow };
  const labelsId = labelsIdOf(labels);
  const labelBytes = writeAnnex(labelsId, { labels }).length;
  const labelPeriod = Math.ceil(labelBytes / (frameSize * LABELS_SHARE));
  let guess = SAMPLE_ROWS;
  for (let index = 0, firstRow = 0; index === 0 || queue.rows.length > 0; index++) {
    const common = { firstRow, labelsId, bounds, level, frameSize };
    let due = index < 2 || index % labelPeriod === 0 ? labels : undefined;
    const frames: TableFrame[] = [];
    if (due && labelBytes > frameSize / 4) {
      // Long labels get a frame of their own, so that frames with rows keep to their size.
      frames.push(writeTableFrame({ ...common, labels, rows: [], endsTable: false }));
      due = undefined;
    }
    const write = (rows: string[][]): TableFrame =>
      writeTableFrame({
        ...common,
        labels: due,
        rows,
        endsTable: queue.isLast && rows.length === queue.rows.length,
      });
    const frame = fillFrame(write, queue, guess, frameSize);
    for (const { bytes } of [...frames, frame]) {
      if (bytes.length > Log.MAX_FRAME_BYTES) {
        throw new DataError(
          `row ${firstRow + 1} or the header needs a frame over the limit of ${Log.MAX_FRAME_BYTES} bytes`,
        );
      }
      yield bytes;
    }
    queue.remove(frame.rows);
    firstRow += frame.rows;
    guess = (1.1 * frame.rows * frameSize) / frame.bytes.length;
  }
}
