// What the user says of columns, in place of what they were taken for.

import { UsageError } from "../../errors";
import { COLUMN_KINDS, type ColumnKind, type ValueColumn } from "./classify";
import { numberIn } from "./number";

export interface ColumnOptions {
  /** Each is `name=kind`. A column's number serves as its name. */
  column?: string | string[];
  /** Numbers that stand for a missing value in any column. */
  missing?: number | string | (number | string)[];
}

/** Whether a user means this column by `name`. Of a cell with several values, its time is not meant. */
export function isMeant(name: string, column: ValueColumn): boolean {
  const given = name.trim();
  if (given === "") return false;
  if (given === column.name) return true;
  const isSource = given === column.heading || given === String(column.source + 1);
  return isSource && !(column.isPiece && ["time", "date-part", "text"].includes(column.kind));
}

/** Refuses a setting whose name means no column. `flag` is for the message. */
export function checkNames(
  flag: string,
  settings: [string, unknown][],
  columns: ValueColumn[],
): void {
  const [name] = settings.find(([name]) => !columns.some((each) => isMeant(name, each))) ?? [];
  if (name === undefined) return;
  const names = new Set(columns.map((column) => column.name || column.heading).filter(Boolean));
  const choices = [...names].map((each) => `"${each}", `).join("");
  const width = columns.reduce((most, { source }) => Math.max(most, source + 1), 0);
  throw new UsageError(
    `${flag}: there is no column "${name}"; use ${choices && `${choices}or `}a number from 1 to ${width}`,
  );
}

export class Overrules {
  private readonly kinds: [name: string, kind: ColumnKind][];
  private readonly markers: number[];

  constructor({ column = [], missing = [] }: ColumnOptions, columns: ValueColumn[]) {
    this.kinds = [column].flat().map((setting) => {
      const split = setting.lastIndexOf("=");
      const kind = COLUMN_KINDS.find((each) => each === setting.slice(split + 1).trim());
      if (split >= 0 && kind) return [setting.slice(0, split), kind];
      throw new UsageError(
        `--column needs name=kind, not "${setting}"; the kinds are ${COLUMN_KINDS.join(", ")}`,
      );
    });
    checkNames("--column", this.kinds, columns);
    this.markers = [missing].flat().map((marker) => {
      const value = numberIn(String(marker));
      if (Number.isNaN(value)) throw new UsageError(`--missing needs a number, not "${marker}"`);
      return value;
    });
  }

  kindOf(column: ValueColumn): ColumnKind | undefined {
    return this.kinds.findLast(([name]) => isMeant(name, column))?.[1];
  }

  applyTo(column: ValueColumn): ValueColumn {
    const markers = [...new Set([...column.markers, ...this.markers])];
    return { ...column, kind: this.kindOf(column) ?? column.kind, markers };
  }
}
