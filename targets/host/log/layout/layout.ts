// How a frame's channels make a table's columns. It travels as JSON in the frame's annex.

import { DataError } from "../../errors";
import { MOST_DIGITS, MOST_TOKENS, type Spelling } from "./cell";

/** A number too wide for one channel is cut into limbs of this many bits, highest first. */
export const LIMB_BITS = 30n;
const MOST_LIMBS = 8;
/** A grid's spacing and offset are whole numbers of this part of a unit. */
export const GRID_PARTS = 1_000_000_000n;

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
  /** Version 2: the number counts points of a grid, whose spacing need not be whole. */
  grid?: [spacing: string, offset: string];
  /** Version 2, with `grid`: one more channel holds how far the value lies from its point. */
  misses?: 1;
  /** Version 2: a comma starts the fraction. */
  comma?: 1;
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

/** Version 2: the cells are so many of the annex's text rows. */
export interface TextColumn {
  text: number;
}

/** A zero is one channel as it stands, with its decimals; missing is empty. */
export type Piece = Column | TextColumn | 0;

/** Version 2: a list of pieces is one column, whose cells are the pieces' joined. */
export type Layout = (Piece | Piece[])[];

export const isTextColumn = (value: unknown): value is TextColumn =>
  isCount((value as TextColumn | null)?.text, 0, Infinity);

export const channelsOfField = ({ limbs = 1, misses }: Field): number => limbs + (misses ? 1 : 0);

export function channelsOf(piece: Piece): number {
  if (piece === 0) return 1;
  if (isTextColumn(piece)) return 0;
  const first = piece.shapes.length > 1 ? 1 : 0;
  return piece.fields.reduce((sum, field) => sum + channelsOfField(field), first);
}

/** Whether a reader of version 1 would not know what to make of it. */
export const needsVersion2 = (layout: Layout): boolean =>
  layout.some(
    (entry) =>
      Array.isArray(entry) ||
      isTextColumn(entry) ||
      (entry !== 0 && entry.fields.some(({ grid, comma }) => grid || comma)),
  );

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
  (field.grid === undefined ||
    (Array.isArray(field.grid) &&
      [0, 1].every((at) => isNumeral(field.grid![at] ?? "", /^-?\d{1,80}$/)))) &&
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

const isPiece = (piece: Piece): boolean => piece === 0 || isTextColumn(piece) || isColumn(piece);

const invalid = (): DataError => new DataError("a frame's table layout is not valid");

export function checkLayout(value: unknown): Layout {
  const isValid =
    Array.isArray(value) &&
    value.every((entry) => !Array.isArray(entry) || entry.length > 0) &&
    value.flat().every(isPiece);
  if (!isValid) throw invalid();
  return value;
}

export function checkChannels(layout: Layout, channels: number): Layout {
  const needed = layout.flat().reduce((sum: number, piece) => sum + channelsOf(piece), 0);
  // A frame with nothing to count still has one channel.
  if (Math.max(1, needed) !== channels) throw invalid();
  return layout;
}

/** The value at a grid's point number `count`. */
export function gridValue(count: bigint, spacing: bigint, offset: bigint): bigint {
  return floorDivide(count * spacing + offset, GRID_PARTS);
}

export function floorDivide(value: bigint, divisor: bigint): bigint {
  return value / divisor - (value % divisor < 0n ? 1n : 0n);
}
