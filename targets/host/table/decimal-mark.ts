import { DataError } from "../errors";
import { type DecimalMark, readBareNumber } from "./columns/number";

/** The cells that are fractions if `mark` starts those, and the ones that can be nothing else. */
function fractionsWith(mark: DecimalMark, cells: string[]): { all: string[]; sure: string[] } {
  const sign = mark === "comma" ? "," : ".";
  const found = { all: [] as string[], sure: [] as string[] };
  for (const cell of cells) {
    const numeral = cell.includes(sign) ? readBareNumber(cell, mark) : undefined;
    if (numeral?.mark === mark) found.sure.push(cell);
    if (numeral?.mark === mark || (numeral?.scale === 3 && !numeral.mark)) found.all.push(cell);
  }
  return found;
}

/** The mark that a file's numbers use, or undefined if these rows hold no fraction. */
export function detectDecimalMark(rows: string[][], delimiter: string): DecimalMark | undefined {
  if (delimiter === ",") return "point";
  const cells = rows.flat();
  const [commas, points] = [fractionsWith("comma", cells), fractionsWith("point", cells)];
  if (commas.all.length === 0) return points.all.length > 0 ? "point" : undefined;
  if (points.sure.length > 0 && points.sure.length >= commas.sure.length) return "point";
  // Semicolons are used where the comma is taken.
  if (commas.sure.length > 0 || (delimiter === ";" && points.all.length === 0)) return "comma";
  throw ambiguous(commas.all[0]);
}

/** A cell such as 1.234 between semicolons, unless other cells show that points start fractions. */
export function doubtfulPoint(rows: string[][], delimiter: string): string | undefined {
  const { all, sure } = fractionsWith("point", delimiter === ";" ? rows.flat() : []);
  return sure.length === 0 ? all[0]?.trim() : undefined;
}

function ambiguous(cell: string): DataError {
  return new DataError(
    `"${cell.trim()}" may be a fraction or a number of thousands: say which mark starts a` +
      " fraction, with --decimal comma or --decimal point",
  );
}

/** Respells a number that has a decimal comma. `isStated` is true if the user named the mark. */
export function withDecimalPoint(cell: string, isStated: boolean): string {
  const numeral = /[.,]/.test(cell) ? readBareNumber(cell, "comma") : undefined;
  if (!numeral || numeral.mark === "point") return cell;
  if (cell.includes(",")) {
    if (cell.indexOf(",") !== cell.lastIndexOf(",")) return cell;
    return cell.replace(/(?<=\d)[. '\u00a0\u202f](?=\d)/g, "").replace(",", ".");
  }
  if (!/\.\d/.test(cell)) return cell;
  // An address such as 192.168.100.200 is grouped by points too, so it changes only on request.
  if (!isStated && readBareNumber(cell, "point")) throw ambiguous(cell);
  return isStated ? cell.replaceAll(".", "") : cell;
}
