// `--max-error`: which columns it applies to, and by how much.

import { UsageError } from "../../errors";
import { type ColumnClass, type ColumnKind, sampleLimit } from "../../table/columns/classify";
import { readBareNumber } from "../../table/columns/number";
import { checkNames, type ColumnOptions, isMeant, Overrules } from "../../table/columns/overrule";
import { valueColumns } from "../../table/columns/readings";
import { lookAhead } from "../../table/columns/table";
import { MOST_DIGITS, powerOfTen } from "../layout/cell";

/** A decimal number, exactly: `units` / 10^`scale`. */
export interface Bound {
  units: bigint;
  scale: number;
}

export interface BoundOptions extends ColumnOptions {
  /** `"0.5"` or 0.5 for every measurement, and `"name=0.5"` for one column, whatever its kind. */
  maxError?: number | string | (number | string)[];
}

export interface Rounding {
  bound: Bound;
  column: ColumnClass;
}

/** For each column, an entry for each value in its cells; undefined where that stays exact. */
export type Roundings = (Rounding | undefined)[][];

/** Fewer rows than this do not change what a kind's columns were taken for. */
const TELLING_ROWS = 256;
/** Names are looked for among this many of the commonest kinds of row. */
const MOST_KINDS_NAMED = 32;

function parseBound(text: string): Bound {
  const numeral = readBareNumber(text);
  if (!numeral || numeral.value < 0 || Math.abs(numeral.scale) > MOST_DIGITS) {
    throw new UsageError(
      `--max-error needs a number that is not negative, such as 0.5, not "${text}"`,
    );
  }
  const { digits, scale } = numeral;
  return { units: BigInt(digits) * powerOfTen(Math.max(0, -scale)), scale: Math.max(0, scale) };
}

/** The bound in units of the `scale`th decimal, rounded down. */
export const boundInUnits = (bound: Bound, scale: number): bigint =>
  (bound.units * powerOfTen(scale)) / powerOfTen(bound.scale);

const firstRows = (rows: string[][]): string[][] => lookAhead(rows, sampleLimit())[0];

export class ColumnBounds {
  readonly allowsError: boolean;
  /** By the index of the table's column. Undefined if the user stated none. */
  readonly statedKinds: Record<number, ColumnKind> | undefined;
  private readonly general: Bound | undefined;
  private readonly named: [name: string, bound: Bound][] = [];
  private readonly overrules: Overrules;
  private readonly known = new Map<string, Roundings>();

  static isNeeded({ maxError, column, missing }: BoundOptions): boolean {
    return [maxError, column, missing].some((option) => option !== undefined);
  }

  /** `kinds` holds the table's first rows, by their kind. */
  constructor(
    options: BoundOptions,
    private readonly names: string[],
    kinds: Map<string, string[][]>,
  ) {
    for (const setting of [options.maxError ?? []].flat().map(String)) {
      const split = setting.lastIndexOf("=");
      const bound = parseBound(setting.slice(split + 1));
      if (split < 0) this.general = bound;
      else this.named.push([setting.slice(0, split), bound]);
    }
    const bounds = [this.general, ...this.named.map(([, bound]) => bound)];
    this.allowsError = bounds.some((bound) => bound?.units);

    const commonest = [...kinds.values(), []].sort((a, b) => b.length - a.length);
    const columns = commonest
      .slice(0, MOST_KINDS_NAMED)
      .flatMap((rows) => valueColumns(names, firstRows(rows)).columns);
    checkNames("--max-error", this.named, columns);
    this.overrules = new Overrules(options, columns);
    const stated = columns.flatMap((column) => {
      const kind = this.overrules.kindOf(column);
      return kind ? [[column.source, kind]] : [];
    });
    this.statedKinds = stated.length > 0 ? Object.fromEntries(stated) : undefined;
  }

  /** `rows` are all of the kind that `key` stands for. */
  roundingsOf(key: string, rows: string[][]): Roundings {
    if (this.known.has(key) && rows.length < TELLING_ROWS) return this.known.get(key)!;
    const roundings: Roundings = [];
    for (const found of valueColumns(this.names, firstRows(rows)).columns) {
      const column = this.overrules.applyTo(found);
      const own = this.named.findLast(([name]) => isMeant(name, column))?.[1];
      const bound = own ?? (column.kind === "measurement" ? this.general : undefined);
      (roundings[column.source] ??= []).push(bound?.units ? { bound, column } : undefined);
    }
    this.known.set(key, roundings);
    return roundings;
  }
}
