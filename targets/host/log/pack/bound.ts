// `--max-error`: which columns it applies to, and by how much.

import { UsageError } from "../../errors";
import { widthOf } from "../../table/columns/table";
import { parseCell, powerOfTen } from "../layout/cell";

/** A decimal number, exactly: `units` / 10^`scale`. */
export interface Bound {
  units: bigint;
  scale: number;
}

/** `"0.5"` or 0.5 for every column but the times, and `"name=0.5"` for one. */
export type MaxError = number | string | (number | string)[];

const TIME_NAME =
  /time|date|stamp|epoch|clock|elapsed|^(t|ts|utc|gmt|ms|us|ns|s|secs?|seconds|millis\w*|micros\w*|ticks?)([^a-z]|$)/i;
/** A date in seconds since 1970 is at least this. */
const LEAST_EPOCH = 1e9;

function parseBound(text: string): Bound {
  const [, whole = "", fraction = "", exponent = "0"] =
    /^(\d*)(?:\.(\d*))?(?:e([+-]?\d\d?))?$/i.exec(text.trim()) ?? [];
  const scale = fraction.length - Number(exponent);
  if (whole + fraction === "" || Math.abs(scale) > 30) {
    throw new UsageError(
      `--max-error needs a number that is not negative, such as 0.5, not "${text}"`,
    );
  }
  return {
    units: BigInt(whole + fraction) * powerOfTen(Math.max(0, -scale)),
    scale: Math.max(0, scale),
  };
}

/** The bound in units of the `scale`th decimal, rounded down. */
export const boundInUnits = (bound: Bound, scale: number): bigint =>
  (bound.units * powerOfTen(scale)) / powerOfTen(bound.scale);

/** By its name, by being spelled as a date, or by counting up from the first column or an epoch. */
export function isTimeColumn(name: string, column: number, sample: string[][]): boolean {
  const cells = sample.map((row) => row[column] ?? "").filter((cell) => cell.trim() !== "");
  const values = cells.map(Number);
  const neverFalls = values.every((value, at) => at === 0 || value >= values[at - 1]);
  const rises = neverFalls && values[values.length - 1] > values[0];
  return (
    TIME_NAME.test(name.trim()) ||
    (rises && (column === 0 || values[0] >= LEAST_EPOCH)) ||
    (cells.length > 0 &&
      cells.every((cell, at) => Number.isNaN(values[at]) && parseCell(cell).tokens.length > 0))
  );
}

function columnNamed(name: string, names: string[], width: number): number[] {
  const found = names.flatMap((each, column) => (each.trim() === name.trim() ? [column] : []));
  if (found.length > 0) return found;
  if (/^[1-9]\d*$/.test(name) && Number(name) <= width) return [Number(name) - 1];
  const choices =
    names.length > 0 ? `${names.map((each) => `"${each.trim()}"`).join(", ")}, or ` : "";
  throw new UsageError(
    `--max-error: there is no column "${name}"; use ${choices}a number from 1 to ${width}`,
  );
}

/** The bound of each column; undefined where it stays exact. `sample` is the table's first rows. */
export function boundsOf(
  maxError: MaxError,
  names: string[],
  sample: string[][],
): (Bound | undefined)[] {
  const width = widthOf([names, ...sample]);
  const settings = [maxError].flat().map(String);
  const general = settings
    .filter((setting) => !setting.includes("="))
    .map(parseBound)
    .at(-1);
  const bounds = Array.from({ length: width }, (_, column) =>
    general && !isTimeColumn(names[column] ?? "", column, sample) ? general : undefined,
  );
  for (const setting of settings.filter((each) => each.includes("="))) {
    const split = setting.lastIndexOf("=");
    for (const column of columnNamed(setting.slice(0, split), names, width)) {
      bounds[column] = parseBound(setting.slice(split + 1));
    }
  }
  return bounds.map((bound) => (bound?.units ? bound : undefined));
}
