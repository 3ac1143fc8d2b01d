// The inverse of plan-column.ts: makes a row's cells from its channels.

import { DataError } from "../../errors";
import { spell, type Spelling } from "../layout/cell";
import { channelsOf, type Column, type Field, type Layout, LIMB_BITS } from "../layout/layout";

type ReadCell = (row: Float64Array) => string | undefined;

function present(value: number): bigint {
  if (Number.isNaN(value)) throw new DataError("a value that a table cell needs is missing");
  return BigInt(value);
}

function fieldReader(field: Field, channel: number): (row: Float64Array) => bigint {
  const [step, wrap] = [
    BigInt(field.step ?? 1) * BigInt(field.factor ?? 1),
    BigInt(field.wrap ?? 0),
  ];
  let base = BigInt(field.base ?? 0);
  return (row) => {
    let value = present(row[channel]);
    for (let limb = 1; limb < (field.limbs ?? 1); limb++)
      value = (value << LIMB_BITS) + present(row[channel + limb]);
    value += base;
    if (wrap) value %= wrap;
    if (field.changes) base = value;
    return value * step;
  };
}

function columnReader({ shapes, fields }: Column, first: number): ReadCell {
  let channel = first + (shapes.length > 1 ? 1 : 0);
  const readers = fields.map((field) => {
    const reader = fieldReader(field, channel);
    channel += field.limbs ?? 1;
    return reader;
  });
  return (row) => {
    const values = readers.map((read) => read(row));
    const shape = shapes[shapes.length > 1 ? row[first] : 0];
    if (shape === undefined) throw new DataError("a cell names a shape that its frame lacks");
    return shape?.reduce((cell: string, part, at) => {
      if (at % 2 === 0) return cell + part;
      const { scale, spelling = [1, 1, scale] as Spelling } = fields[at >> 1];
      return cell + spell(values[at >> 1], scale, (part as Spelling | 0) || spelling);
    }, "");
  };
}

/** The result must see every row of its frame, in order. Undefined is a cell that a row lacks. */
export function cellReader(
  layout: Layout,
  decimals: number[],
): (row: Float64Array) => (string | undefined)[] {
  let next = 0;
  const readers = layout.map((column): ReadCell => {
    const channel = next;
    next += channelsOf(column);
    if (column !== 0) return columnReader(column, channel);
    const spelling: Spelling = [1, 1, decimals[channel]];
    return (row) =>
      Number.isNaN(row[channel]) ? "" : spell(row[channel], decimals[channel], spelling);
  });
  return (row) => readers.map((read) => read(row));
}
