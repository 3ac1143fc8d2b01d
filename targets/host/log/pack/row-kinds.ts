// Ways to tell a table's kinds of row apart, such as $GPRMC from $IMU, or one sensor's from another's.

import { leadingMoment } from "../../table/columns/moment";
import { readNumber } from "../../table/columns/number";
import { commonest, tally } from "../../table/columns/table";

/** Rows of one kind have the same key. */
export type KeyOf = (row: string[]) => string;

export const MOST_KINDS = 32;
/** What names a row's kind stands among its first cells. */
const LEADING_CELLS = 4;
const SKELETON_CHARACTERS = 200;
/** The commonest kinds must take in this share of the rows. */
const LEAST_COVER = 0.8;
/** A number names a kind only if it changes in this share of the rows. */
const LEAST_CHANGES = 0.2;

const byWidth: KeyOf = (row) => String(row.length);

const byCell =
  (index: number): KeyOf =>
  (row) =>
    `${row.length} ${row[index]?.slice(0, SKELETON_CHARACTERS)}`;

/** The row's text, with a zero for each word that has a digit. */
const bySkeleton: KeyOf = (row) =>
  `${row.length} ${row
    .join()
    .slice(0, SKELETON_CHARACTERS)
    .replace(/[\w.+-]+ */g, (word) => (/\d/.test(word) ? "0" : word))
    .slice(0, SKELETON_CHARACTERS / 3)}`;

function divides(keyOf: KeyOf, sample: string[][]): boolean {
  const counts = tally(sample.map(keyOf)).map(([, count]) => count);
  const covered = counts
    .slice(0, MOST_KINDS)
    .reduce((sum, count) => sum + (count > 2 ? count : 0), 0);
  return counts.length > 1 && covered >= LEAST_COVER * sample.length;
}

const leadingIndices = (): number[] => [...Array(LEADING_CELLS).keys()];

function isTag(index: number, sample: string[][]): boolean {
  const isWord = (cell = ""): boolean =>
    /\p{L}/u.test(cell) && !readNumber(cell) && !leadingMoment(cell);
  const words = sample.map((row) => row[index]).filter(isWord);
  return (
    words.length >= LEAST_COVER * sample.length &&
    new Set(words).size > 1 &&
    divides(byCell(index), sample)
  );
}

function isSensorNumber(index: number, sample: string[][]): boolean {
  const changes = sample.filter((row, at) => row[index] !== sample[at - 1]?.[index]).length;
  return (
    changes >= LEAST_CHANGES * sample.length &&
    !sample.some((row) => /\d\.\d/.test(row[index] ?? "")) &&
    divides(byCell(index), sample)
  );
}

/** Rows with different keys by this may mean different things by the same column. */
export function structureOf(sample: string[][]): KeyOf {
  const tag = leadingIndices().find((index) => isTag(index, sample));
  if (tag !== undefined) return byCell(tag);
  const isOneCell = commonest(sample.map(({ length }) => length)) === 1;
  const hasWords = sample.some(([cell = ""]) => /\S\s+\S/.test(cell.slice(0, 64)));
  return isOneCell && hasWords && divides(bySkeleton, sample) ? bySkeleton : byWidth;
}

/** The ways that are worth a trial. No two divide the sample alike. */
export function waysToDivide(sample: string[][]): KeyOf[] {
  const cells = leadingIndices().filter((at) => isTag(at, sample) || isSensorNumber(at, sample));
  const ways = new Map<string, KeyOf>();
  for (const keyOf of [byWidth, ...cells.map(byCell), bySkeleton]) {
    const sizes = tally(sample.map(keyOf)).map(([, count]) => count);
    if (divides(keyOf, sample) && !ways.has(sizes.join())) ways.set(sizes.join(), keyOf);
  }
  return [...ways.values()];
}

export function groupRows(rows: string[][], keyOf: KeyOf): Map<string, string[][]> {
  const groups = new Map<string, string[][]>();
  for (const row of rows) {
    const key = keyOf(row);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(row);
  }
  return groups;
}
