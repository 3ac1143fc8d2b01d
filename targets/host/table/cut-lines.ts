// Tells the user of lines that a power cut seems to have ended early.

import type { TextRecord } from "./records";

const MOST_LINES_NAMED = 5;
/** Odd lines that are commoner than this are the file's own manner. */
const MOST_SHARE = 0.02;

class LineList {
  count = 0;
  private readonly first: number[] = [];

  add(line: number): void {
    if (this.count++ < MOST_LINES_NAMED) this.first.push(line);
  }

  /** "line 4 is", or "lines 4, 9 are". */
  subject(): string {
    const more = this.count - this.first.length;
    if (this.count === 1) return `line ${this.first[0]} is`;
    return `lines ${this.first.join(", ")}${more ? ` and ${more} more` : ""} are`;
  }
}

/** Passes on the records' cells. The notices come after the last. */
export function* noticingCuts(
  records: Iterable<TextRecord>,
  notice: (message: string) => void,
): Generator<string[]> {
  const [open, odd] = [new LineList(), new LineList()];
  let [rows, width, run] = [0, 0, 0];
  for (const { cells, line, quotes } of records) {
    yield cells;
    if (cells.length === 0) continue;
    rows++;
    if (quotes === "open") open.add(line);
    else if (quotes === "stray" || (run > 1 && cells.length < width)) odd.add(line);
    else [width, run] = [cells.length, cells.length === width ? run + 1 : 1];
  }
  if (open.count > 0)
    notice(`${open.subject()} cut short inside quotation marks, and kept as text`);
  if (odd.count > 0 && odd.count <= Math.max(2, MOST_SHARE * rows)) {
    notice(`${odd.subject()} unlike the rows before, perhaps cut short, and kept as written`);
  }
}
