import { runsAsFormula } from "./formula";

/** Large enough that a chunk's own cost does not count, and small enough to stream. */
const CHUNK_CHARACTERS = 1 << 16;

const NEEDS_QUOTES = /[",\r\n]/;

const quoted = (cell: string): string =>
  NEEDS_QUOTES.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;

/** One line of UTF-8 text for each item. */
export function* lineChunks<T>(
  items: Iterable<T>,
  lineOf: (item: T) => string,
): Generator<Uint8Array> {
  const encoder = new TextEncoder();
  let text = "";
  for (const item of items) {
    text += `${lineOf(item)}\n`;
    if (text.length < CHUNK_CHARACTERS) continue;
    yield encoder.encode(text);
    text = "";
  }
  yield encoder.encode(text);
}

/**
 * UTF-8 CSV with commas. Unless `verbatim`, a cell that a spreadsheet would run gets an apostrophe
 * in front, which makes it text, and `notice` is told so at the end.
 */
export function* csvChunks(
  rows: Iterable<string[]>,
  verbatim = false,
  notice?: (message: string) => void,
): Generator<Uint8Array> {
  let line = 0;
  let guarded = 0;
  let firstGuarded = "";
  function written(cell: string, column: number): string {
    if (verbatim || !runsAsFormula(cell)) return quoted(cell);
    if (guarded++ === 0) firstGuarded = `row ${line}, column ${column + 1}`;
    return quoted(`'${cell}`);
  }
  yield* lineChunks(rows, (row) => {
    line++;
    return row.map(written).join(",");
  });
  if (guarded === 0) return;
  const cells = guarded === 1 ? "1 cell" : `${guarded} cells`;
  notice?.(
    `an apostrophe was put before ${cells} that a spreadsheet would run as a formula, ` +
      `first at ${firstGuarded} of the CSV (--verbatim leaves it out)`,
  );
}
