// What the user says of columns, in place of what they were taken for.

import { UsageError } from "../../errors";
import { COLUMN_KINDS, type ColumnClass, type ColumnKind } from "./classify";
import { numberIn } from "./number";

export interface ColumnOptions {
  /** Each is `name=kind`. A column's number serves as its name. */
  column?: string | string[];
  /** Numbers that stand for a missing value in any column. */
  missing?: number | string | (number | string)[];
}

/** The indices of the columns that a user means by `name`. `flag` is for the message. */
export function columnsNamed(flag: string, name: string, names: string[]): number[] {
  const found = names.flatMap((each, index) => (each && each.trim() === name.trim() ? index : []));
  if (found.length > 0) return found;
  if (/^[1-9]\d*$/.test(name) && Number(name) <= names.length) return [Number(name) - 1];
  const choices = names.flatMap((each) => (each.trim() ? `"${each.trim()}", ` : [])).join("");
  throw new UsageError(
    `${flag}: there is no column "${name}"; use ${choices && `${choices}or `}a number from 1 to ${names.length}`,
  );
}

/** The kinds that the user stated, by the columns' indices. */
export function statedKinds(
  { column = [] }: ColumnOptions,
  names: string[],
): Map<number, ColumnKind> {
  const kinds = new Map<number, ColumnKind>();
  for (const setting of [column].flat()) {
    const split = setting.lastIndexOf("=");
    const kind = COLUMN_KINDS.find((each) => each === setting.slice(split + 1).trim());
    if (split < 0 || !kind) {
      throw new UsageError(
        `--column needs name=kind, not "${setting}"; the kinds are ${COLUMN_KINDS.join(", ")}`,
      );
    }
    for (const index of columnsNamed("--column", setting.slice(0, split), names)) {
      kinds.set(index, kind);
    }
  }
  return kinds;
}

export function statedMarkers({ missing = [] }: ColumnOptions): number[] {
  return [missing].flat().map((marker) => {
    const value = numberIn(String(marker));
    if (Number.isNaN(value)) throw new UsageError(`--missing needs a number, not "${marker}"`);
    return value;
  });
}

export function overruled(
  column: ColumnClass,
  kind: ColumnKind | undefined,
  markers: number[],
): ColumnClass {
  return {
    ...column,
    kind: kind ?? column.kind,
    markers: [...new Set([...column.markers, ...markers])],
  };
}
