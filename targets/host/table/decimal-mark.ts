import { DataError } from "../errors";

export type DecimalMark = "point" | "comma";

const WITH_COMMA = /^\s*[+-]?(\d+|\d{1,3}([. \u00a0\u202f]\d{3})+)?,\d+(e[+-]?\d+)?\s*$/i;
const WITH_POINT = /^\s*[+-]?(\d+|\d{1,3}(,\d{3})+)?\.\d+(e[+-]?\d+)?\s*$/i;
/** 1,234 and 1.234 may each be a thousand and more, or one and a bit. */
const EITHER_WAY = /^\s*[+-]?[1-9]\d{0,2}[.,]\d{3}\s*$/;
const GROUPED_BY_POINTS = /^\s*[+-]?[1-9]\d{0,2}(\.\d{3})+\s*$/;

/** The mark that a file's numbers use, or undefined if these rows hold no fraction. */
export function detectDecimalMark(rows: string[][], delimiter: string): DecimalMark | undefined {
  if (delimiter === ",") return "point";
  const cells = rows.flat();
  const commas = cells.filter((cell) => WITH_COMMA.test(cell));
  const points = cells.filter((cell) => WITH_POINT.test(cell));
  if (commas.length === 0) return points.length > 0 ? "point" : undefined;
  const sureCommas = commas.filter((cell) => !EITHER_WAY.test(cell));
  const surePoints = points.filter((cell) => !EITHER_WAY.test(cell));
  if (surePoints.length > 0 && surePoints.length >= sureCommas.length) return "point";
  // Semicolons are used where the comma is taken.
  if (sureCommas.length > 0 || (delimiter === ";" && points.length === 0)) return "comma";
  throw ambiguous(commas[0]);
}

/** A cell such as 1.234 between semicolons, unless other cells show that points start fractions. */
export function doubtfulPoint(rows: string[][], delimiter: string): string | undefined {
  const points = delimiter === ";" ? rows.flat().filter((cell) => WITH_POINT.test(cell)) : [];
  return points.every((cell) => EITHER_WAY.test(cell)) ? points[0]?.trim() : undefined;
}

function ambiguous(cell: string): DataError {
  return new DataError(
    `"${cell.trim()}" may be a fraction or a number of thousands: say which mark starts a` +
      " fraction, with --decimal comma or --decimal point",
  );
}

/** Respells a number that has a decimal comma. `isStated` is true if the user named the mark. */
export function withDecimalPoint(cell: string, isStated: boolean): string {
  if (WITH_COMMA.test(cell))
    return cell.replace(/(?<=\d)[. \u00a0\u202f](?=\d)/g, "").replace(",", ".");
  if (!GROUPED_BY_POINTS.test(cell)) return cell;
  if (!isStated && EITHER_WAY.test(cell)) throw ambiguous(cell);
  // An address such as 192.168.100.200 has this form too, so longer ones change only on request.
  return isStated ? cell.replaceAll(".", "") : cell;
}
