import { stringify } from "csv-stringify/sync";

const BATCH_CELLS = 1 << 13;

const STARTS_A_FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r])/;
/** Signed numbers and offsets, and the dashes that stand for no value. */
const HARMLESS =
  /^\s*([+-]?((\d[\d,\u00a0\u202f]*\.?\d*|\.\d+)(e[+-]?\d+)?%?|\d+(:\d\d)+(\.\d+)?|inf|infinity|nan)|-+|\+)\s*$/i;

/** A leading apostrophe makes a spreadsheet take the cell as text. */
function asText(cell: string): string {
  return STARTS_A_FORMULA.test(cell) && !HARMLESS.test(cell) ? `'${cell}` : cell;
}

/** UTF-8 CSV with commas. Unless `verbatim`, no text can turn into a spreadsheet formula. */
export function* csvChunks(rows: Iterable<string[]>, verbatim = false): Generator<Uint8Array> {
  let batch: string[][] = [];
  let cells = 0;
  const take = (): Uint8Array => {
    const text = stringify(batch, { quoted_match: /[\r\n]/ });
    batch = [];
    cells = 0;
    return Buffer.from(text);
  };
  for (const row of rows) {
    batch.push(verbatim ? row : row.map(asText));
    cells += row.reduce((sum, cell) => sum + 1 + (cell.length >> 4), 1);
    if (cells >= BATCH_CELLS) yield take();
  }
  yield take();
}
