// A cell may hold several values: "2025-01-01 10:00:00 21.04C", or "T=21.5 H=40". Its pieces hold
// one each, and joined they are the cell again.

import { leadingMoment } from "./moment";
import { readNumber } from "./number";
import { tally } from "./table";

const MOST_PIECES = 64;
const LONGEST_CELL = 2048;
/** A column is split if this share of its filled cells have the same number of pieces. */
const AGREEMENT = 0.8;

/** A word with the blanks after it. */
export const wordsIn = (cell: string): string[] => cell.match(/\S+\s*|\s+/g) ?? [];

export function piecesOf(cell: string): string[] {
  if (cell.length > LONGEST_CELL || !/\S\s/.test(cell) || readNumber(cell)) return [cell];
  const moment = leadingMoment(cell);
  if (moment?.isWholeCell) return [cell];
  const pieces = [cell.slice(0, moment?.length ?? 0)];
  let hasValue = moment !== undefined;
  for (const word of wordsIn(cell.slice(pieces[0].length))) {
    const isLabel = /[=:]\s*$/.test(word);
    const isValue = !isLabel && /[\d=]/.test(word) && !/^[\p{L}/]+\^?[23]\W*$/u.test(word);
    if (hasValue && (isLabel || isValue)) {
      pieces.push("");
      hasValue = false;
    }
    pieces[pieces.length - 1] += word;
    hasValue ||= isValue;
  }
  return pieces;
}

/** Exactly `count` pieces. The last takes what is left over. */
export function fitPieces(pieces: string[], count: number): string[] {
  return Array.from({ length: count }, (_, at) =>
    at < count - 1 ? (pieces[at] ?? "") : pieces.slice(at).join(""),
  );
}

/** How many values the cells of a column hold. */
export function countPieces(cells: string[]): number {
  const split = cells.filter((cell) => cell.trim() !== "").map(piecesOf);
  const [count, agreeing] = tally(split.map(({ length }) => length))[0] ?? [1, 0];
  if (count === 1 || count > MOST_PIECES) return 1;
  const withNumbers = split.filter((pieces) => pieces.some((piece) => readNumber(piece))).length;
  return Math.min(agreeing, withNumbers) >= AGREEMENT * split.length ? count : 1;
}
