import { parse } from "csv-parse/sync";
import { DataError } from "../errors";

/** On a tie the earlier wins: commas also stand inside numbers, and spaces inside anything. */
const CANDIDATES = ["\t", ";", "|", ","];

export const RECORD_ENDS = ["\r\n", "\n", "\r"];

const NUMBER = /^\s*[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?\s*$/i;

interface Trial {
  delimiter: string;
  /** The share of lines with the commonest number of cells above one. */
  agreement: number;
  /** The share of cells that are numbers. */
  numbers: number;
  /** The share of lines that it splits at all. */
  reach: number;
}

function tryDelimiter(sample: string, delimiter: string): Trial {
  const rows: string[][] = parse(sample, {
    delimiter,
    record_delimiter: RECORD_ENDS,
    relax_quotes: true,
    relax_column_count: true,
    skip_empty_lines: true,
    skip_records_with_error: true,
  });
  const counts = new Map<number, number>();
  for (const { length } of rows) if (length > 1) counts.set(length, (counts.get(length) ?? 0) + 1);
  const cells = rows.flat().filter((cell) => cell !== "");
  return {
    delimiter,
    agreement: Math.max(0, ...counts.values()) / (rows.length || 1),
    numbers: cells.filter((cell) => NUMBER.test(cell)).length / (cells.length || 1),
    reach: rows.filter(({ length }) => length > 1).length / (rows.length || 1),
  };
}

/** `value`, then `20,5`, `21,25` ...: one column with decimal commas, or two with half a header? */
function refuseLoneDecimalCommas(lines: string[]): void {
  const [first, ...rest] = lines;
  const pairs = rest.filter((line) => /^[+-]?\d+,\d+$/.test(line));
  const isTitled = first !== undefined && !first.includes(",") && !NUMBER.test(first);
  if (isTitled && pairs.length > rest.length / 2 && rest.every((line) => NUMBER.test(line))) {
    throw new DataError(
      `"${pairs[0]}" under a single heading may be one number or two: say which, with --decimal comma or --delimiter ","`,
    );
  }
}

/** Chooses from whole lines at the start of a file. */
export function detectDelimiter(sample: string, decimalComma: boolean): string {
  const declared = /^"?sep=(.)"?\r?\n/i.exec(sample);
  if (declared) return declared[1];
  const trials = CANDIDATES.map((delimiter) => tryDelimiter(sample, delimiter));
  const score = ({ agreement, reach, numbers }: Trial): number =>
    reach && (agreement + reach) / 2 + numbers;
  const best = trials.reduce((leader, trial) =>
    score(trial) > score(leader) + 0.01 ? trial : leader,
  );
  const lines = sample.split(/\r\n|\n|\r/).filter((line) => line.trim() !== "");
  if (decimalComma && lines.slice(1).every((line) => NUMBER.test(line))) return ";";
  if (best.delimiter === ",") refuseLoneDecimalCommas(lines);
  if (best.reach >= 0.5) return best.delimiter;
  const spaced = lines.filter(
    (line) =>
      line
        .trim()
        .split(/ +/)
        .filter((cell) => NUMBER.test(cell)).length > 1,
  );
  if (spaced.length > lines.length / 2) return " ";
  return best.reach > 0 && best.numbers > 0 ? best.delimiter : ",";
}
