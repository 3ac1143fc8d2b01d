import { ErrorMeter } from "../../../../src/signal/metrics";
import { type FrameCells, frameCells } from "../read/read-cells";
import { readLog } from "../read/read-log";

/** Compares the rows that go into a lossy log with those that come out of it, column by column. */
export class LogErrorMeter {
  readonly meters: ErrorMeter[] = [];
  private waiting: string[][] = [];

  *watchRows(rows: Iterable<string[]>): Generator<string[]> {
    for (const row of rows) {
      this.waiting.push(row);
      yield row;
    }
  }

  *watchFrames(frames: Iterable<Uint8Array>): Generator<Uint8Array> {
    const seen: Uint8Array[] = [];
    function* remembered(): Generator<Uint8Array> {
      for (const frame of frames) {
        seen.push(frame);
        yield frame;
      }
    }
    let readCells: FrameCells["read"] = () => [];
    let compared = 0;
    for (const event of readLog(remembered())) {
      if ("row" in event) this.compare(this.waiting[compared++], readCells(event.row));
      else if ("frame" in event) {
        readCells = frameCells(event.frame).read;
        this.waiting = this.waiting.slice(compared);
        compared = 0;
        yield* seen.splice(0);
      }
    }
    yield* seen;
  }

  private compare(original: string[], decoded: (string | undefined)[]): void {
    original.forEach((cell, column) => {
      const value = cell.trim() === "" ? NaN : Number(cell);
      if (Number.isFinite(value))
        (this.meters[column] ??= new ErrorMeter()).add(value, Number(decoded[column]));
    });
  }
}
