// Cuts text into lines, and lines into cells. A quoted cell may go on over several lines, but a line
// that a power cut ended inside quotation marks must not swallow the rows after it.

import Papa from "papaparse";
import { DataError } from "../errors";

export const MAX_ROW_CHARACTERS = 1 << 20;

export interface TextRecord {
  cells: string[];
  /** Where it starts, counted from 1. */
  line: number;
  /**
   * `open`: a quotation mark is never closed, and the only cell is the whole line.
   * `stray`: text follows a closing quotation mark, so that cell keeps its marks.
   */
  quotes: "sound" | "open" | "stray";
}

interface Line {
  text: string;
  end: string;
}

function* linesOf(texts: Iterable<string>): Generator<Line> {
  let [start, count, heldReturn] = ["", 0, ""];
  const checked = (text: string): string => {
    if (text.length <= MAX_ROW_CHARACTERS) return text;
    throw new DataError(
      `line ${count + 1}: the row is over the limit of ${MAX_ROW_CHARACTERS} characters`,
    );
  };
  for (const next of texts) {
    const text = heldReturn + next;
    // Its line feed may be in the next text.
    heldReturn = text.endsWith("\r") ? "\r" : "";
    let from = 0;
    for (const { 0: end, index } of text.matchAll(/\r\n|\n|\r(?!$)/g)) {
      yield { text: checked(start + text.slice(from, index)), end };
      [start, from] = ["", index + end.length];
      count++;
    }
    start = checked(start + text.slice(from, text.length - heldReturn.length));
  }
  if (start || heldReturn) yield { text: start, end: heldReturn };
}

type Split = (text: string) => Omit<TextRecord, "line">;

function splitterFor(delimiter: string): Split {
  const code = `\\u${delimiter.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const rawCell = new RegExp(`(?<=^|${code})(?:"[^"]*")*[^${code}]*`, "g");
  const isBlank = delimiter === " ";
  const parse = (text: string): Papa.ParseResult<string[]> =>
    Papa.parse<string[]>(text, { delimiter, newline: "\n" });
  const kept = (cells: string[]): string[] => (isBlank ? cells.filter(Boolean) : cells);
  const rawCells = (text: string): string[] => kept(text.match(rawCell)!);
  const unquoted = (cell: string): string => {
    const parsed = cell.startsWith('"') && cell.endsWith('"') ? parse(cell) : undefined;
    return parsed?.errors.length === 0 ? parsed.data[0][0] : cell;
  };
  return (text) => {
    if (!text.includes('"')) return { cells: kept(text.split(delimiter)), quotes: "sound" };
    // A run of blanks is one delimiter.
    const { data, errors } = parse(isBlank ? rawCells(text).join(" ") : text);
    if (errors.length === 0) return { cells: data[0], quotes: "sound" };
    if (errors[0].code === "MissingQuotes") return { cells: [text], quotes: "open" };
    return { cells: rawCells(text).map(unquoted), quotes: "stray" };
  };
}

/** A row's width and the spelling of its first cell, if that has digits. */
const patternOf = (cells: string[]): string | undefined =>
  cells.length > 1 && /\d/.test(cells[0])
    ? `${cells.length} ${cells[0].replace(/\d+/g, "0")}`
    : undefined;

export function* readRecords(texts: Iterable<string>, delimiter: string): Generator<TextRecord> {
  const split = splitterFor(delimiter);
  const source = linesOf(texts);
  /** Lines that were read in search of a closing quotation mark, from `taken` on. */
  let ahead: Line[] = [];
  let taken = 0;
  const peek = (offset: number): Line | undefined => {
    if (taken + offset === ahead.length) {
      const next = source.next();
      if (!next.done) ahead.push(next.value);
    }
    return ahead[taken + offset];
  };
  let previous: string[] = [];

  /** The number of lines that an open record takes, or minus the number that were searched. */
  function linesToClose(): number {
    const rowPattern = patternOf(previous);
    let rowsInside = 0;
    for (let count = 1, characters = 0; ; count++) {
      const text = peek(count)?.text;
      if (text === undefined || (characters += text.length + 1) > MAX_ROW_CHARACTERS) return -count;
      const quotes = text.includes('"') ? split(`"${text}`).quotes : "open";
      // Two cut lines would otherwise quote all the rows between them.
      if (quotes === "sound") return rowsInside > 1 && 2 * rowsInside >= count ? -count : count + 1;
      if (quotes === "stray") return -count;
      if (rowPattern && patternOf(text.split(delimiter)) === rowPattern) rowsInside++;
    }
  }

  // No line is searched twice, which keeps the time linear.
  for (let line = 1, searchedTo = 0, first; (first = peek(0));) {
    let record = split(first.text);
    let count = 1;
    if (record.quotes === "open" && line >= searchedTo) {
      const found = linesToClose();
      if (found < 0) searchedTo = line - found;
      else {
        count = found;
        const parts = ahead.slice(taken, taken + count).flatMap(({ text, end }) => [text, end]);
        record = split(parts.slice(0, -1).join(""));
      }
    }
    previous = record.cells.length === 1 && record.cells[0] === "" ? [] : record.cells;
    yield { cells: previous, line, quotes: record.quotes };
    line += count;
    taken += count;
    if (2 * taken >= ahead.length) [ahead, taken] = [ahead.slice(taken), 0];
  }
}
