// Turns the cells of a column, for the rows of one frame, into channels and a description.

import { Log } from "../../../../src/sensor/format";
import { type Bound, boundInUnits } from "./bound";
import { asText, parseCell, type ParsedCell, type Token } from "../layout/cell";
import type { Column, Shape } from "../layout/layout";
import {
  chooseScale,
  chooseSpelling,
  commonFactor,
  fitsChannel,
  isSpelledAs,
  isSteady,
  planField,
  valueAt,
} from "./plan-field";

export interface Channel {
  /** NaN is missing. */
  values: number[];
  decimals: number;
  maxError: number;
}

export interface ColumnPlan {
  column: Column | 0;
  channels: Channel[];
}

/** An undefined cell is one that its row does not have. */
type Cell = ParsedCell | undefined;

const isBareNumber = ({ texts, tokens }: ParsedCell): boolean =>
  tokens.length === 1 &&
  tokens[0].spelling[0] === 1 &&
  texts[0].trim() === "" &&
  texts[1].trim() === "";

const exactChannel = (values: number[]): Channel => ({ values, decimals: 0, maxError: 0 });

/** Moves a plus sign, or the minus of a zero, out of the way of a value that may change sign. */
function parseForBound(cell: string): ParsedCell {
  const parsed = parseCell(cell.replace(/^(\s*)(\+|-(?=0(\.0*)?\s*$))/, "$1"));
  return isBareNumber(parsed) ? parsed : asText(cell);
}

const tokensAt = (cells: Cell[], place: number): Token[] =>
  cells.flatMap((cell) => cell?.tokens[place] ?? []);

/** A column of numbers written alike, and blanks, needs no description. */
function planPlain(cells: Cell[], bound: Bound | undefined): ColumnPlan | undefined {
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
  if (!bound && (isSteady(values) || commonFactor(values) > 1n)) return undefined;
  const maxError = bound ? Math.min(Number(boundInUnits(bound, scale)), Log.MAX_ERROR) : 0;
  return { column: 0, channels: [{ values: values.map(Number), decimals: scale, maxError }] };
}

/** `mostTokens` limits how many numbers are taken out of a cell; one with more stays text. */
export function planColumn(
  texts: (string | undefined)[],
  bound: Bound | undefined,
  mostTokens: number,
): ColumnPlan {
  const parse = (text: string): ParsedCell => {
    const parsed = bound ? parseForBound(text) : parseCell(text);
    return parsed.tokens.length > mostTokens ? asText(text) : parsed;
  };
  let cells = texts.map((text) => (text === undefined ? undefined : parse(text)));
  const plain = planPlain(cells, bound);
  if (plain) return plain;

  const places = (): number[] => {
    const count = cells.reduce((most, cell) => Math.max(most, cell?.tokens.length ?? 0), 0);
    return Array.from({ length: count }, (_, place) => place);
  };
  const scales = places().map((place) => chooseScale(tokensAt(cells, place), bound !== undefined));
  cells = cells.map((cell, row) =>
    cell?.tokens.some(({ spelling }, place) => spelling[2] > scales[place])
      ? asText(texts[row]!)
      : cell,
  );
  const spellings = places().map((place) => chooseSpelling(tokensAt(cells, place), scales[place]));

  const shapes = new Map<string, { shape: Shape; index: number }>();
  const indices = cells.map((cell) => {
    const shape: Shape = cell ? [cell.texts[0]] : null;
    cell?.tokens.forEach((token, place) => {
      shape!.push(
        bound || isSpelledAs(token, spellings[place]) ? 0 : token.spelling,
        cell.texts[place + 1],
      );
    });
    const key = JSON.stringify(shape);
    if (!shapes.has(key)) shapes.set(key, { shape, index: shapes.size });
    return shapes.get(key)!.index;
  });

  const fields = places().map((place) => {
    const values = cells.map(
      (cell) => cell?.tokens[place] && valueAt(cell.tokens[place], scales[place]),
    );
    return planField(values, scales[place], spellings[place], bound);
  });
  return {
    column: {
      shapes: [...shapes.values()].map(({ shape }) => shape),
      fields: fields.map(({ field }) => field),
    },
    channels: [
      ...(shapes.size > 1 ? [indices] : []),
      ...fields.flatMap(({ channels }) => channels),
    ].map(exactChannel),
  };
}
