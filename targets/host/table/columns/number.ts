// The one grammar of numbers in cells:
//
//     label  sign  digits  fraction  exponent  unit
//     temp=  -     1,234   .5        e-3       °C
//
// Blanks, quotation marks and brackets may stand around the number.

export type DecimalMark = "point" | "comma";

export interface Numeral {
  value: number;
  /** The value exactly: these digits, with any minus, divided by 10^`scale`. */
  digits: string;
  /** Negative for a number such as 1e3. */
  scale: number;
  hasExponent: boolean;
  /** Undefined if the spelling does not show it. */
  mark: DecimalMark | undefined;
  /** All the text on either side of the number and its sign. */
  before: string;
  after: string;
  label: string;
  unit: string;
}

/** No longer cell is a number or a time, so no pattern here is ever tried on one. */
export const LONGEST_VALUE = 128;

const OPENERS = String.raw`[\s"'([{]*`;
const LABEL = String.raw`([\p{L}_](?:[\p{L}\d_.()/%°[\]-]| (?!\d))*)"?[=:]${OPENERS}`;
const GROUP = String.raw`[ ,.'\u00a0\u202f]\d{3}(?!\d)`;
const DIGITS = String.raw`\d+(?:${GROUP})*(?:[.,]\d+|\.)?|[.,]\d+`;
const UNIT_WORD = String.raw`[\p{L}%‰°℃℉*][\p{L}%°/·*²³]*(?:\^-?\d|(?<=[ms])[23])?(?:/\p{L}+)?`;
const NUMERAL = new RegExp(
  String.raw`^(${OPENERS}(?:${LABEL})?)([-+−] *)?(${DIGITS})(?:e([-+]?\d{1,3}))?` +
    String.raw`((?:\s*(${UNIT_WORD}(?: \p{L}{1,3})?))?[\s"')\]},;]*)$`,
  "iu",
);
const PLAIN = /^-?\d+(?:\.(\d+))?$/;
const GROUPED = /^[1-9]\d{0,2}(\D)\d{3}(?:\1\d{3})*$/;
/** 1,234 and 1.234 may each be a thousand and more, or one and a bit. */
const EITHER_WAY = /^[1-9]\d{0,2}[.,]\d{3}$/;
const MARKS = { point: ".", comma: "," };

/** Finds the fraction in digits and separators. Undefined if they make no number. */
function splitDigits(
  text: string,
  usual: DecimalMark | undefined,
): [whole: string, fraction: string, mark: DecimalMark | undefined] | undefined {
  const at = Math.max(text.lastIndexOf("."), text.lastIndexOf(","));
  const last: DecimalMark = text[at] === "," ? "comma" : "point";
  if (EITHER_WAY.test(text)) {
    if (last === "comma" && !usual) return undefined;
    const isFraction = last === (usual ?? "point");
    return isFraction
      ? [text.slice(0, at), text.slice(at + 1), undefined]
      : [text.replace(/\D/, ""), "", undefined];
  }
  const hasFraction = at >= 0 && text.indexOf(MARKS[last]) === at;
  // An address such as 192.168.100.200 is grouped by points too.
  if (!hasFraction && text[at] === "." && usual !== "comma") return undefined;
  const whole = hasFraction ? text.slice(0, at) : text;
  if (/\D/.test(whole) && !GROUPED.test(whole)) return undefined;
  const fraction = hasFraction ? text.slice(at + 1) : "";
  return [whole.replace(/\D/g, ""), fraction, fraction ? last : undefined];
}

/** `usual` settles what 1,234 and 1.234 are. Without it the first is no number. */
export function readNumber(cell: string, usual?: DecimalMark): Numeral | undefined {
  if (cell.length > LONGEST_VALUE) return undefined;
  const match = NUMERAL.exec(cell);
  const parts = match && splitDigits(match[4], usual);
  if (!parts) return undefined;
  const [, before, label = "", sign = "+", , exponent, after, unit = ""] = match;
  const [whole, fraction, mark] = parts;
  const digits = (sign[0] === "+" ? "" : "-") + whole + fraction;
  const scale = fraction.length - Number(exponent ?? 0);
  const value = Number(`${digits}e${-scale}`);
  if (!Number.isFinite(value)) return undefined;
  const hasExponent = exponent !== undefined;
  return { value, digits, scale, hasExponent, mark, before, after, label: label.trim(), unit };
}

/** A number with nothing but blanks around it. */
export function readBareNumber(cell: string, usual?: DecimalMark): Numeral | undefined {
  const numeral = readNumber(cell, usual);
  return numeral && (numeral.before + numeral.after).trim() === "" ? numeral : undefined;
}

export const isHexadecimal = (cell: string): boolean => /^0x[\da-f]{1,13}$/i.test(cell.trim());

/** The number in a cell, or NaN. */
export function numberIn(cell: string, usual?: DecimalMark): number {
  const isPlain = usual !== "comma" && cell.length <= LONGEST_VALUE && PLAIN.test(cell);
  return isPlain || isHexadecimal(cell) ? Number(cell) : (readNumber(cell, usual)?.value ?? NaN);
}
