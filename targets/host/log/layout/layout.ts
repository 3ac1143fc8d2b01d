// How a frame's channels make a table's columns. It travels as JSON in the frame's annex.

import { DataError } from "../../errors";
import { MOST_DIGITS, MOST_TOKENS, type Spelling } from "./cell";

/** A number too wide for one channel is cut into limbs of this many bits, highest first. */
export const LIMB_BITS = 30n;
const MOST_LIMBS = 8;

/** One of the numbers in a column's cells. All but `scale` are left out at their defaults. */
export interface Field {
  scale: number;
  /** How it is written where a shape does not say. By default plainly, with `scale` decimals. */
  spelling?: Spelling;
  /** The number is multiplied by this last of all. It is there only where an error is allowed. */
  step?: string;
  /** So is this, which divides all the values exactly. */
  factor?: string;
  /** Added to what the channels hold. */
  base?: string;
  /** The channels hold the change from the row before, or from `base`. */
  changes?: 1;
  /** With `changes`: the sum wraps round at this, as a clock does at midnight. */
  wrap?: string;
  limbs?: number;
}

/**
 * Fixed text, then for each number its spelling (0 for the field's) and more text.
 * Null is a cell that the row does not have.
 */
export type Shape = (string | Spelling | 0)[] | null;

/** With more than one shape, a first channel holds each cell's index among them. */
export interface Column {
  shapes: Shape[];
  fields: Field[];
}

/** A zero is a column that is one channel as it stands, with its decimals; missing is empty. */
export type Layout = (Column | 0)[];

export function channelsOf(column: Column | 0): number {
  if (column === 0) return 1;
  return column.fields.reduce(
    (sum, { limbs = 1 }) => sum + limbs,
    column.shapes.length > 1 ? 1 : 0,
  );
}

const isCount = (value: unknown, least: number, most: number): boolean =>
  Number.isInteger(value) && (value as number) >= least && (value as number) <= most;

const isSpelling = (value: unknown): boolean =>
  Array.isArray(value) &&
  isCount(value[0], 1, 3) &&
  isCount(value[1], 0, MOST_DIGITS) &&
  isCount(value[2], 0, MOST_DIGITS);

const isNumeral = (value: unknown, pattern: RegExp): boolean =>
  value === undefined || (typeof value === "string" && pattern.test(value));

const isField = (field: Field): boolean =>
  isCount(field?.scale, 0, MOST_DIGITS) &&
  (field.spelling === undefined || isSpelling(field.spelling)) &&
  isNumeral(field.base, /^-?\d{1,80}$/) &&
  [field.step, field.factor, field.wrap].every((value) => isNumeral(value, /^[1-9]\d{0,80}$/)) &&
  isCount(field.limbs ?? 1, 1, MOST_LIMBS) &&
  field.limbs !== null;

const isShape = (shape: Shape, fields: number): boolean =>
  shape === null ||
  (Array.isArray(shape) &&
    shape.length % 2 === 1 &&
    shape.length >> 1 <= fields &&
    shape.every((part, at) =>
      at % 2 ? part === 0 || isSpelling(part) : typeof part === "string",
    ));

const isColumn = (column: Column): boolean =>
  Array.isArray(column?.fields) &&
  Array.isArray(column.shapes) &&
  column.fields.length <= MOST_TOKENS &&
  column.fields.every(isField) &&
  column.shapes.length > 0 &&
  column.shapes.every((shape) => isShape(shape, column.fields.length));

export function checkLayout(value: unknown, channels: number): Layout {
  const layout = value as Layout;
  const isValid =
    Array.isArray(layout) && layout.every((column) => column === 0 || isColumn(column));
  // A frame with nothing to count still has one channel.
  if (
    !isValid ||
    Math.max(
      1,
      layout.reduce((sum: number, each) => sum + channelsOf(each), 0),
    ) !== channels
  ) {
    throw new DataError("a frame's table layout is not valid");
  }
  return layout;
}
