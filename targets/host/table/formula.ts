// Tells the cells that a spreadsheet would run from those that only start as a formula does.
// Each pattern is anchored and has no two ways to match, so the time is linear.

const STARTS_A_FORMULA = /^\s*[=+\-@＝＋－＠]/;
/** How a formula calls a function or another program, or reaches another sheet or file. */
const REACHES_OUT = /[(|![（｜！]/;
const HAS_AN_OPERAND = /[\p{L}\p{N}"]/u;
/** As in "--- restart ---". No formula does. */
const ENDS_IN_AN_OPERATOR = /[-+*=]$/;
const NOT_A_NUMBER = /^[+-](inf|infinity|nan)$/i;

const SIGNED_NUMBER = /^[+-] ?\p{Sc}?\.?\d[\d.,:;\s]*(e[+-]?\d+\s*)?[%\p{Sc}]?/iu;
/** An operator after a number makes a sum. A unit there is a syntax error, so the cell is text. */
const STARTS_A_UNIT = /^\s*[\p{L}°‰℃℉′″]/u;
/** As in "dB(A)". */
const UNIT_QUALIFIER = /\(\p{L}{1,3}\)$/u;

export function runsAsFormula(cell: string): boolean {
  if (!STARTS_A_FORMULA.test(cell)) return false;
  const text = cell.trim();
  const number = SIGNED_NUMBER.exec(text)?.[0];
  if (number !== undefined) {
    const rest = text.slice(number.length);
    if (rest === "") return false;
    if (STARTS_A_UNIT.test(rest)) return REACHES_OUT.test(rest.replace(UNIT_QUALIFIER, ""));
  }
  if (REACHES_OUT.test(text)) return true;
  return HAS_AN_OPERAND.test(text) && !ENDS_IN_AN_OPERATOR.test(text) && !NOT_A_NUMBER.test(text);
}
