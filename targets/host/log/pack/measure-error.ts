import { ErrorMeter } from "../../../../src/signal/metrics";
import { numberIn } from "../../table/columns/number";
import { piecesOf } from "../../table/columns/pieces";
import { type FrameCells, frameCells } from "../read/read-cells";
import { readLog } from "../read/read-log";

/** Where 1,234 may be read either way, the reading that lies nearer is the one that was rounded. */
function valuesOf(original: string, decoded: string): [number, number] {
  const [asPoint, asComma] = (["point", "comma"] as const).map((mark): [number, number] => [
    numberIn(original, mark),
    original.includes(",") || mark === "point" ? numberIn(decoded, mark) : NaN,
  ]);
  return Math.abs(asComma[0] - asComma[1]) < Math.abs(asPoint[0] - asPoint[1]) ? asComma : asPoint;
}

/** Compares the rows that go into a lossy log with those that come out of it, column by column. */
export class LogErrorMeter {
  /** There is one for each column that holds numbers. */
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
      const decodedPieces = piecesOf(decoded[column] ?? "");
      piecesOf(cell).forEach((piece, at) => {
        const [before, after] = valuesOf(piece, decodedPieces[at] ?? "");
        if (!Number.isNaN(before - after))
          (this.meters[column] ??= new ErrorMeter()).add(before, after);
      });
    });
  }
}
