// Reads a delimited text file as people save them, row by row.

import { DataError, UsageError } from "../errors";
import type { DecimalMark } from "./columns/number";
import { lookAhead, rowLimit, type Table } from "./columns/table";
import { noticingCuts } from "./cut-lines";
import { detectDecimalMark, doubtfulPoint, withDecimalPoint } from "./decimal-mark";
import { decodeText } from "./decode-text";
import { detectDelimiter } from "./delimiter";
import { findHeader } from "./header";
import { readRecords } from "./records";

export { namesOf, type Table } from "./columns/table";

const SAMPLE_CHARACTERS = 1 << 16;
const SAMPLE_ROWS = 300;
const MOST_SAMPLE_WEIGHT = 1 << 22;

/** Each is detected where it is not given. */
export interface TableOptions {
  encoding?: string;
  /** One character, or `tab`. */
  delimiter?: string;
  decimal?: DecimalMark;
  /** Is told of anything that had to be assumed. */
  notice?: (message: string) => void;
}

function* withPoints(
  rows: Iterable<string[]>,
  delimiter: string,
  { decimal: stated, notice }: TableOptions,
): Generator<string[]> {
  const [sample, all] = lookAhead(rows, rowLimit(10 * SAMPLE_ROWS, MOST_SAMPLE_WEIGHT));
  let mark = stated ?? detectDecimalMark(sample, delimiter);
  const doubtful = !stated && mark === "point" && doubtfulPoint(sample, delimiter);
  if (doubtful)
    notice?.(
      `"${doubtful}" is read as a fraction; if the point marks thousands, use --decimal comma`,
    );
  let number = 0;
  for (const row of all) {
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

/** Excel's hint is no part of the table, and would be wrong for the commas that we write. */
function* withoutHint(texts: Iterable<string>): Generator<string> {
  let isFirst = true;
  for (const text of texts) {
    yield isFirst ? text.replace(/^"?sep=."?\r?\n/i, "") : text;
    isFirst = false;
  }
}

export function readTable(chunks: Iterable<Uint8Array>, options: TableOptions = {}): Table {
  const { encoding, notice = () => {} } = options;
  let characters = 0;
  const [start, texts] = lookAhead(
    decodeText(chunks, encoding, notice),
    (text) => (characters += text.length) >= SAMPLE_CHARACTERS,
  );
  const delimiter = chooseDelimiter(start.join("").slice(0, 4 * SAMPLE_CHARACTERS), options);
  const records = readRecords(withoutHint(texts), delimiter);
  const [sample, all] = lookAhead(
    withPoints(noticingCuts(records, notice), delimiter, options),
    rowLimit(SAMPLE_ROWS, MOST_SAMPLE_WEIGHT),
  );
  const { preambleRows, headerRow } = findHeader(sample);
  function* rows(): Generator<string[]> {
    let index = 0;
    for (const row of all) if (index++ >= preambleRows) yield row;
  }
  return { preamble: sample.slice(0, preambleRows), headerRow, rows: rows() };
}
