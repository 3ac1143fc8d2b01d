// Reads a delimited text file as people save them, row by row.

import { Parser } from "csv-parse";
import { DataError, UsageError } from "../errors";
import {
  type DecimalMark,
  detectDecimalMark,
  doubtfulPoint,
  withDecimalPoint,
} from "./decimal-mark";
import { decodeText } from "./decode-text";
import { detectDelimiter, RECORD_ENDS } from "./delimiter";
import { findHeader } from "./header";

/** The longest row, in bytes. */
export const MAX_ROW_BYTES = 1 << 20;
const SAMPLE_CHARACTERS = 1 << 16;
const SAMPLE_ROWS = 300;

/** Each is detected where it is not given. */
export interface TableOptions {
  encoding?: string;
  /** One character, or `tab`. */
  delimiter?: string;
  decimal?: DecimalMark;
  /** Is told of anything that had to be assumed. */
  notice?: (message: string) => void;
}

export interface Table {
  /** The rows above the data: titles, names, units. */
  preamble: string[][];
  /** The index of the names in `preamble`, or -1. */
  headerRow: number;
  /** The other rows, to be read once. Fractions have points. An empty line has no cells. */
  rows: Iterable<string[]>;
}

export const namesOf = ({ preamble, headerRow }: Omit<Table, "rows">): string[] =>
  preamble[headerRow] ?? [];

/** The number of cells in the longest row. */
export const widthOf = (rows: string[][]): number =>
  rows.reduce((most, { length }) => Math.max(most, length), 0);

/** Takes items from the front until `isEnough`, and gives them back in front of the rest. */
function lookAhead<T>(items: Iterable<T>, isEnough: (seen: T[]) => boolean): [T[], Iterable<T>] {
  const iterator = items[Symbol.iterator]();
  const seen: T[] = [];
  while (!isEnough(seen)) {
    const next = iterator.next();
    if (next.done) break;
    seen.push(next.value);
  }
  return [seen, { [Symbol.iterator]: () => iterator }];
}

function* joined<T>(first: Iterable<T>, rest: Iterable<T>): Generator<T> {
  yield* first;
  yield* rest;
}

function* parseRows(texts: Iterable<string>, delimiter: string): Generator<string[]> {
  const rows: string[][] = [];
  const parser = new Parser({
    delimiter,
    record_delimiter: RECORD_ENDS,
    relax_quotes: true,
    relax_column_count: true,
    max_record_size: MAX_ROW_BYTES,
  });
  let line = 1;
  // The stream's own steps are called directly, which keeps reading synchronous.
  parser.push = (row: string[] | null): boolean => {
    line = parser.info.lines + 1;
    if (!row) return true;
    if (delimiter === " ") row = row.filter((cell) => cell !== "");
    rows.push(row.length === 1 && row[0] === "" ? [] : row);
    return true;
  };
  const check = (error?: Error | null): void => {
    if (!error) return;
    const isLong = (error as NodeJS.ErrnoException).code === "CSV_MAX_RECORD_SIZE";
    const cause = isLong ? `the row is over the limit of ${MAX_ROW_BYTES} bytes, or ` : "";
    throw new DataError(`line ${line}: ${cause}a quotation mark is never closed`);
  };
  for (const text of texts) {
    parser._transform(Buffer.from(text), "utf8", check);
    yield* rows.splice(0);
  }
  parser._flush(check);
  yield* rows;
}

function* withPoints(
  rows: Iterable<string[]>,
  delimiter: string,
  { decimal: stated, notice }: TableOptions,
): Generator<string[]> {
  const [sample, rest] = lookAhead(rows, ({ length }) => length >= 10 * SAMPLE_ROWS);
  let mark = stated ?? detectDecimalMark(sample, delimiter);
  const doubtful = !stated && mark === "point" && doubtfulPoint(sample, delimiter);
  if (doubtful)
    notice?.(
      `"${doubtful}" is read as a fraction; if the point marks thousands, use --decimal comma`,
    );
  let number = 0;
  for (const row of joined(sample, rest)) {
    number++;
    try {
      mark ??= detectDecimalMark([row], delimiter);
      yield mark === "comma"
        ? row.map((cell) => withDecimalPoint(cell, stated !== undefined))
        : row;
    } catch (error) {
      throw new DataError(`row ${number}: ${(error as Error).message}`);
    }
  }
}

function chooseDelimiter(sample: string, { delimiter, decimal }: TableOptions): string {
  if (delimiter === "tab" || delimiter === "\\t") return "\t";
  if (delimiter === undefined) {
    const lastBreak = Math.max(sample.lastIndexOf("\n"), sample.lastIndexOf("\r"));
    const isCut = sample.length >= SAMPLE_CHARACTERS && lastBreak > 0;
    return detectDelimiter(isCut ? sample.slice(0, lastBreak) : sample, decimal === "comma");
  }
  if (!/^[^"\r\n]$/.test(delimiter))
    throw new UsageError("--delimiter must be one character, or tab");
  return delimiter;
}

export function readTable(chunks: Iterable<Uint8Array>, options: TableOptions = {}): Table {
  const [start, laterTexts] = lookAhead(
    decodeText(chunks, options.encoding, options.notice ?? (() => {})),
    (seen) => seen.join("").length >= SAMPLE_CHARACTERS,
  );
  const text = start.join("");
  const delimiter = chooseDelimiter(text.slice(0, 4 * SAMPLE_CHARACTERS), options);
  // Excel's hint is no part of the table, and would be wrong for the commas that we write.
  const texts = joined([text.replace(/^"?sep=."?\r?\n/i, "")], laterTexts);
  const [sample, rest] = lookAhead(
    withPoints(parseRows(texts, delimiter), delimiter, options),
    ({ length }) => length >= SAMPLE_ROWS,
  );
  const { preambleRows, headerRow } = findHeader(sample);
  return {
    preamble: sample.slice(0, preambleRows),
    headerRow,
    rows: joined(sample.slice(preambleRows), rest),
  };
}
