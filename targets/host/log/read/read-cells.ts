// The inverse of what pack/ plans: makes a row's cells from a frame's channels and annex.

import { Log } from "../../../../src/sensor/format";
import { DataError } from "../../errors";
import { widthOf } from "../../table/columns/table";
import { FIRST_PART, type Part } from "../layout/annex";
import { spell, type Spelling } from "../layout/cell";
import {
  channelsOf,
  channelsOfField,
  checkChannels,
  type Column,
  type Field,
  gridValue,
  isTextColumn,
  type Layout,
  LIMB_BITS,
  type Piece,
} from "../layout/layout";
import { type Frame, readLog } from "./read-log";

export interface Precision {
  /** The most decimals that any frame keeps. */
  decimals: number;
  /** The most that a value may be off, in the column's units. */
  maxError: number;
}

export interface FrameCells {
  columns: Precision[];
  /** Must see every row of its frame, in order. Undefined is a cell that a row lacks. */
  read: (row: Float64Array) => (string | undefined)[];
}

type ReadCell = (row: Float64Array) => string | undefined;
/** Hands out the next so many of the annex's text rows. */
type TakeText = (count: number) => string[][];

const EXACT: Precision = { decimals: 0, maxError: 0 };
/** Inner frames are held decoded, so their values are limited. */
const MOST_INNER_VALUES = 1 << 24;

export const coarserOf = (one: Precision, other: Precision = EXACT): Precision => ({
  decimals: Math.max(one.decimals, other.decimals),
  maxError: Math.max(one.maxError, other.maxError),
});

const precisionOf = (errorUnits: bigint | number, decimals: number): Precision => ({
  decimals,
  maxError: Number(spell(errorUnits, decimals, [1, 1, 0])),
});

const lacking = (what: string): never => {
  throw new DataError(`a frame lacks ${what} that its table needs`);
};

function inTurn<T>(items: T[], what: string): () => T {
  let next = 0;
  return () => items[next++] ?? lacking(what);
}

const present = (value: number): bigint =>
  Number.isNaN(value) ? lacking("a value") : BigInt(value);

function fieldReader(field: Field, channel: number): (row: Float64Array) => bigint {
  const { limbs = 1 } = field;
  const step = BigInt(field.step ?? 1) * BigInt(field.factor ?? 1);
  const wrap = BigInt(field.wrap ?? 0);
  const [spacing, offset] = field.grid?.slice(0, 2).map(BigInt) ?? [];
  let base = BigInt(field.base ?? 0);
  return (row) => {
    let value = present(row[channel]);
    for (let limb = 1; limb < limbs; limb++)
      value = (value << LIMB_BITS) + present(row[channel + limb]);
    value += base;
    if (wrap) value %= wrap;
    if (field.changes) base = value;
    if (field.grid) value = gridValue(value, spacing, offset);
    if (field.misses) value += present(row[channel + limbs]);
    return value * step;
  };
}

function columnReader({ shapes, fields }: Column, first: number): ReadCell {
  let channel = first + (shapes.length > 1 ? 1 : 0);
  const readers = fields.map((field) => {
    const reader = fieldReader(field, channel);
    channel += channelsOfField(field);
    return reader;
  });
  return (row) => {
    const values = readers.map((read) => read(row));
    const shape = shapes[shapes.length > 1 ? row[first] : 0];
    if (shape === undefined) lacking("a shape");
    return shape?.reduce((cell: string, part, at) => {
      if (at % 2 === 0) return cell + part;
      const { scale, comma, spelling = [1, 1, scale] as Spelling } = fields[at >> 1];
      const number = spell(values[at >> 1], scale, (part as Spelling | 0) || spelling);
      return cell + (comma ? number.replace(".", ",") : number);
    }, "");
  };
}

function layoutCells(layout: Layout, frame: Frame, takeText: TakeText): FrameCells {
  let next = 0;
  function open(piece: Piece): [ReadCell, Precision] {
    const channel = next;
    next += channelsOf(piece);
    if (piece === 0) {
      const decimals = frame.decimals[channel];
      const spelling: Spelling = [1, 1, decimals];
      return [
        (row) => (Number.isNaN(row[channel]) ? "" : spell(row[channel], decimals, spelling)),
        precisionOf(frame.maxErrors[channel], decimals),
      ];
    }
    if (isTextColumn(piece)) {
      const nextRow = inTurn(takeText(piece.text), "text");
      return [() => nextRow()[0], EXACT];
    }
    const { step = 1, scale = 0 } = piece.fields[0] ?? {};
    return [columnReader(piece, channel), precisionOf(BigInt(step) / 2n, scale)];
  }
  const columns = layout.map((entry) => [entry].flat().map(open));
  const readers = columns.map((pieces): ReadCell => {
    if (pieces.length === 1) return pieces[0][0];
    return (row) => {
      const texts = pieces.map(([read]) => read(row));
      return texts[0] === undefined ? undefined : texts.join("");
    };
  });
  return {
    columns: columns.map((pieces) => pieces.reduce((all, [, own]) => coarserOf(all, own), EXACT)),
    read: (row) => readers.map((read) => read(row)),
  };
}

function decodeInner(bytes: Uint8Array | undefined): { frame: Frame; rows: Float64Array[] }[] {
  const frames: { frame: Frame; rows: Float64Array[] }[] = [];
  let values = 0;
  for (const event of bytes?.length ? readLog([bytes]) : []) {
    if ("frame" in event) frames.push({ frame: event.frame, rows: [] });
    else if ("loss" in event) lacking("rows");
    else {
      const { frame, rows } = frames.at(-1)!;
      rows.push(event.row.slice(0, frame.decimals.length));
      if ((values += frame.decimals.length + 16) > MOST_INNER_VALUES) {
        throw new DataError("a frame's parts hold too many values");
      }
    }
  }
  return frames;
}

function partsCells(parts: Part[], { annex }: Frame, takeText: TakeText): FrameCells {
  const nextFrame = inTurn(decodeInner(annex?.innerFrames), "an inner frame");
  const opened = parts.map((part): FrameCells => {
    if (isTextColumn(part)) {
      const rows = takeText(part.text);
      if (widthOf(rows) > Log.MAX_CHANNELS) throw new DataError("a frame's row has too many cells");
      return { columns: Array(widthOf(rows)).fill(EXACT), read: inTurn(rows, "text") };
    }
    const { frame, rows } = nextFrame();
    const { columns, read } = layoutCells(
      checkChannels(part, frame.decimals.length),
      frame,
      takeText,
    );
    const nextRow = inTurn(rows, "rows");
    return { columns, read: () => read(nextRow()) };
  });
  const columns: Precision[] = [];
  for (const part of opened) {
    part.columns.forEach((precision, at) => (columns[at] = coarserOf(precision, columns[at])));
  }
  let index = 0;
  const nextPart = (): number => (annex?.order ? annex.order.charCodeAt(index++) - FIRST_PART : 0);
  return { columns, read: (row) => (opened[nextPart()] ?? lacking("a part")).read(row) };
}

export function frameCells(frame: Frame): FrameCells {
  const { parts, layout = frame.decimals.map((): Piece => 0), textRows = [] } = frame.annex ?? {};
  let taken = 0;
  const takeText: TakeText = (count) => textRows.slice(taken, (taken += count));
  return parts ? partsCells(parts, frame, takeText) : layoutCells(layout, frame, takeText);
}
