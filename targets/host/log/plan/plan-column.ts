// Turns the cells of a column, for the rows of one frame, into channels and a description.

import { Log } from "../../../../src/sensor/format";
import { asText, parseCell, type ParsedCell, type Spelling, type Token } from "../layout/cell";
import type { Piece, Shape } from "../layout/layout";
import { type Channel, exactChannel } from "./channels";
import {
  chooseScale,
  chooseSpelling,
  commonFactor,
  type FieldPlan,
  fitsChannel,
  isSpelledAs,
  isSteady,
  planField,
  valueAt,
} from "./plan-field";

/** An undefined cell is one that its row does not have. */
export type Cells = (string | undefined)[];
type Cell = ParsedCell | undefined;

export interface ColumnPlan {
  piece: Piece;
  channels: Channel[];
  textRows?: string[][];
}

const tokensAt = (cells: Cell[], place: number): Token[] =>
  cells.map((cell) => cell?.tokens[place]).filter((token) => token !== undefined);

/** A column of numbers written alike, and blanks, needs no description. */
export function planPlain(cells: Cell[], error = 0n): ColumnPlan | undefined {
  const scale = cells.find((cell) => cell?.tokens.length)?.tokens[0].spelling[2] ?? 0;
  const values: (bigint | undefined)[] = [];
  for (const cell of cells) {
    if (!cell || cell.texts.length > 2 || cell.texts[0] || cell.texts[1]) return undefined;
    const token = cell.tokens[0];
    if (
      token &&
      (token.isPadded ||
        token.spelling[0] > 1 ||
        token.spelling[2] !== scale ||
        !fitsChannel(token.units))
    ) {
      return undefined;
    }
    values.push(token?.units);
  }
  if (!error && (isSteady(values) || commonFactor(values) > 1n)) return undefined;
  const maxError = Math.min(Number(error), Log.MAX_ERROR);
  return { piece: 0, channels: [{ values: values.map(Number), decimals: scale, maxError }] };
}

/** Lists the different texts around the cells' numbers. `spellingOf` gives 0 for a field's own. */
export function planShapes(
  cells: Cell[],
  fields: FieldPlan[],
  spellingOf: (token: Token, place: number) => Spelling | 0,
): ColumnPlan {
  const shapes = new Map<string, { shape: Shape; index: number }>();
  const indices = cells.map((cell) => {
    const shape: Shape = cell ? [cell.texts[0]] : null;
    cell?.tokens.forEach((token, place) => {
      shape!.push(spellingOf(token, place), cell.texts[place + 1]);
    });
    const key = JSON.stringify(shape);
    if (!shapes.has(key)) shapes.set(key, { shape, index: shapes.size });
    return shapes.get(key)!.index;
  });
  return {
    piece: {
      shapes: [...shapes.values()].map(({ shape }) => shape),
      fields: fields.map(({ field }) => field),
    },
    channels: [
      ...(shapes.size > 1 ? [indices] : []),
      ...fields.flatMap(({ channels }) => channels),
    ].map(exactChannel),
  };
}

const parsed = (texts: Cells, parse: (text: string) => ParsedCell): Cell[] =>
  texts.map((text) => (text === undefined ? undefined : parse(text)));

/** Each different cell is listed once, and one channel holds the index. */
export const planList = (texts: Cells): ColumnPlan =>
  planShapes(parsed(texts, asText), [], () => 0);

export const planText = (texts: Cells): ColumnPlan => ({
  piece: { text: texts.length },
  channels: [],
  textRows: texts.map((text) => (text === undefined ? [] : [text])),
});

/** Takes the numbers out of the cells. */
export function planNumbers(texts: Cells, seeksGrid = false): ColumnPlan {
  let cells = parsed(texts, parseCell);
  const plain = planPlain(cells);
  if (plain && !seeksGrid) return plain;

  const places = (): number[] => {
    const count = cells.reduce((most, cell) => Math.max(most, cell?.tokens.length ?? 0), 0);
    return Array.from({ length: count }, (_, place) => place);
  };
  const scales = places().map((place) => chooseScale(tokensAt(cells, place)));
  cells = cells.map((cell, row) =>
    cell?.tokens.some(({ spelling }, place) => spelling[2] > scales[place])
      ? asText(texts[row]!)
      : cell,
  );
  const spellings = places().map((place) => chooseSpelling(tokensAt(cells, place), scales[place]));
  const fields = places().map((place) => {
    const values = cells.map(
      (cell) => cell?.tokens[place] && valueAt(cell.tokens[place], scales[place]),
    );
    return planField(values, scales[place], spellings[place], seeksGrid);
  });
  if (plain && !fields[0]?.field.grid) return plain;
  return planShapes(cells, fields, (token, place) =>
    isSpelledAs(token, spellings[place]) ? 0 : token.spelling,
  );
}
