import { DataError } from "../errors";
import { readBareNumber, readNumber } from "./columns/number";
import { tally } from "./columns/table";
import { readRecords } from "./records";

/** On a tie the earlier wins: commas also stand inside numbers, and spaces inside anything. */
const CANDIDATES = ["\t", ";", "|", ","];

/** Blanks and commas between groups of digits are likelier to be delimiters. */
const isUngrouped = (cell: string): boolean => !/\d \d|,.*[,.]/.test(cell);
const isNumber = (cell: string): boolean => !!readBareNumber(cell, "point") && isUngrouped(cell);
const holdsNumber = (cell: string): boolean => !!readNumber(cell, "point") && isUngrouped(cell);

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
  const rows = Array.from(readRecords([sample], delimiter), ({ cells }) => cells).filter(
    ({ length }) => length > 0,
  );
  const widths = rows.map(({ length }) => length).filter((width) => width > 1);
  const cells = rows.flat().filter((cell) => cell !== "");
  return {
    delimiter,
    agreement: (tally(widths)[0]?.[1] ?? 0) / (rows.length || 1),
    numbers: cells.filter(holdsNumber).length / (cells.length || 1),
    reach: widths.length / (rows.length || 1),
  };
}

/** `value`, then `20,5`, `21,25` ...: one column with decimal commas, or two with half a header? */
function refuseLoneDecimalCommas(lines: string[]): void {
  const [first, ...rest] = lines;
  const pairs = rest.filter((line) => /^[+-]?\d+,\d+$/.test(line));
  const isTitled = first !== undefined && !first.includes(",") && !isNumber(first);
  if (isTitled && pairs.length > rest.length / 2 && rest.every(isNumber)) {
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
  if (decimalComma && lines.slice(1).every(isNumber)) return ";";
  if (best.delimiter === ",") refuseLoneDecimalCommas(lines);
  if (best.reach >= 0.5) return best.delimiter;
  const spaced = lines.filter((line) => line.trim().split(/ +/).filter(isNumber).length > 1);
  if (spaced.length > lines.length / 2) return " ";
  return best.reach > 0 && best.numbers > 0 ? best.delimiter : ",";
}
