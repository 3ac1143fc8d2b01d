// Chooses how a column is kept, by trying the ways that may suit it on a sample of its cells.

import { deflateText } from "../../deflate-text";
import { fitPieces, piecesOf, wordsIn } from "../../table/columns/pieces";
import { dictionaryOf } from "../layout/annex";
import { isTextColumn, needsVersion2 } from "../layout/layout";
import { joinTextRows } from "../layout/text-rows";
import type { Rounding } from "./bound";
import { writeChannels } from "./channels";
import { type Cells, type ColumnPlan, planList, planNumbers, planText } from "./plan-column";
import { planRounded } from "./plan-rounded";

/** Plans the pieces of a column for the cells of one frame. Most columns are one piece. */
export type Planner = (cells: Cells) => ColumnPlan[];

export interface Choice {
  planner: Planner;
  /** What the sample takes this way. */
  bytes: number;
}

export const byNumbers: Planner = (cells) => [planNumbers(cells)];
export const byList: Planner = (cells) => [planList(cells)];
const byGrid: Planner = (cells) => [planNumbers(cells, true)];
const byText: Planner = (cells) => [planText(cells)];

/** A later way must save this share, and these bytes, since a sample tells only so much. */
const [LEAST_GAIN, LEAST_BYTES_GAINED] = [0.05, 8];
/** A column that takes no more bytes than this is left as it is. */
const CHEAP_BYTES = 48;
/** With more shapes than this, cells are more than numbers in fixed text. */
const FEW_SHAPES = 8;
/** A list is tried if each different cell occurs this often on average. */
const LEAST_REPEATS = 4;
const MOST_WORDS = 32;
/** Free text seldom follows more fixed words than this. */
const MOST_WORDS_BEFORE_TEXT = 10;
/** The header and checkpoint of a trial's frame, which a column does not add to a real one. */
const FRAME_BYTES = 15;

const DICTIONARY = dictionaryOf(2);

function costOf(plans: ColumnPlan[], rows: number): number {
  const channels = plans.flatMap((plan) => plan.channels);
  const described = plans.filter(({ piece }) => piece !== 0);
  const text =
    JSON.stringify(described.map(({ piece }) => piece)) +
    joinTextRows(described.flatMap(({ textRows = [] }) => textRows));
  return (
    (channels.length && writeChannels(channels, { rows, level: 0 }).bytes.length - FRAME_BYTES) +
    (described.length && deflateText(text, { dictionary: DICTIONARY }).length)
  );
}

const tried = (planner: Planner, cells: Cells, plans = planner(cells)): Choice => ({
  planner,
  bytes: costOf(plans, cells.length),
});

const cheapest = (choices: Choice[]): Choice =>
  choices.reduce((best, choice) =>
    choice.bytes < (1 - LEAST_GAIN) * best.bytes - LEAST_BYTES_GAINED ? choice : best,
  );

function splitCells(cells: Cells, split: (cell: string) => string[], count: number): Cells[] {
  const rows = cells.map((cell) => (cell === undefined ? [] : fitPieces(split(cell), count)));
  return Array.from({ length: count }, (_, at) => rows.map((pieces) => pieces[at]));
}

function inPieces(split: (cell: string) => string[], choices: Choice[]): Choice {
  return {
    planner: (cells) =>
      splitCells(cells, split, choices.length).flatMap((own, at) => choices[at].planner(own)),
    bytes: choices.reduce((sum, { bytes }) => sum + bytes, 0),
  };
}

/** The first words each as a column, and the rest as one: a line's time and source, then its message. */
function byWords(cells: Cells): Choice[] {
  const counts = cells.flatMap((cell) => (cell ? wordsIn(cell).length : [])).sort((a, b) => a - b);
  const most = Math.min(MOST_WORDS, counts[Math.floor(counts.length / 10)] ?? 0);
  if (most < 2) return [];
  const words = splitCells(cells, wordsIn, most).map((own) => choosePlanner(own, false).tuned);
  const choices = [inPieces(wordsIn, words)];
  for (let count = 1; count < Math.min(most - 1, MOST_WORDS_BEFORE_TEXT); count++) {
    const rest = splitCells(cells, wordsIn, count + 1)[count];
    const last = cheapest([tried(byText, rest), ...(repeats(rest) ? [tried(byList, rest)] : [])]);
    choices.push(inPieces(wordsIn, [...words.slice(0, count), last]));
  }
  return choices.sort((a, b) => a.bytes - b.bytes).slice(0, 1);
}

const repeats = (cells: Cells): boolean => LEAST_REPEATS * new Set(cells).size <= cells.length;

/** `usual` takes the numbers out of the cells, which any release reads. `tuned` is the smallest. */
export function choosePlanner(cells: Cells, maySplit = true): { usual: Choice; tuned: Choice } {
  const plans = byNumbers(cells);
  const usual = tried(byNumbers, cells, plans);
  if (usual.bytes <= CHEAP_BYTES) return { usual, tuned: usual };
  const { piece } = plans[0];
  const isWordy = piece !== 0 && !isTextColumn(piece) && piece.shapes.length > FEW_SHAPES;
  const onGrid = byGrid(cells);
  const choices = [usual];
  if (needsVersion2([onGrid[0].piece])) choices.push(tried(byGrid, cells, onGrid));
  if (repeats(cells)) choices.push(tried(byList, cells));
  if (repeats(cells) || isWordy) choices.push(tried(byText, cells));
  if (isWordy && maySplit) choices.push(...byWords(cells));
  return { usual, tuned: cheapest(choices) };
}

/** `roundings` has an entry for each value in a cell. Rounding is chosen only where it saves bytes. */
export function chooseRounded(cells: Cells, roundings: (Rounding | undefined)[]): Choice {
  const exact = choosePlanner(cells).tuned;
  if (!roundings.some(Boolean)) return exact;
  let rounded: Choice;
  if (roundings.length > 1) {
    const pieces = splitCells(cells, piecesOf, roundings.length);
    rounded = inPieces(
      piecesOf,
      pieces.map((own, at) => chooseRounded(own, [roundings[at]])),
    );
  } else {
    const { bound, column } = roundings[0]!;
    rounded = tried((own) => {
      const plan = planRounded(own, bound, column);
      return plan ? [plan] : exact.planner(own);
    }, cells);
  }
  return rounded.bytes < exact.bytes ? rounded : exact;
}
