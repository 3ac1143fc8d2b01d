// The grammar of dates and clocks in cells.

import { LONGEST_VALUE } from "./number";

const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");
const MONTH = `(?:${MONTHS.join("|")})[a-z]{0,6}`;
const DATE = [
  String.raw`\d{1,4}[-/.](?:\d\d?|[a-z]{3})[-/.]\d{1,4}(?!\.?\d)`,
  String.raw`\d\d?\.? ${MONTH}\.? \d{2,4}(?![\d:])`,
  String.raw`${MONTH}\.? {1,2}\d\d?(?:,? \d{4})?(?!\d)`,
].join("|");
const CLOCK = String.raw`(\d{1,3}):(\d\d)(?::(\d\d))?(?:[.,](\d+))?(?: ?([ap])\.?m\b\.?)?`;
const ZONE = String.raw`(?: ?(?:z|utc|gmt)\b)?(?:[-+]\d\d:?\d\d| [-+]\d\d[03]0\b(?!\.))?`;
const MOMENT = new RegExp(
  String.raw`^[\s"[({]*(?:[a-z_]+"?[=:] ?"?)?(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?` +
    String.raw`(?:(${DATE})(?:(?:[t_:-]|,? {1,3})(?=\d\d?:\d\d))?)?(?:${CLOCK}${ZONE}(?: \d{4}$)?)?["\])}]?`,
  "i",
);
/** ISO 8601 without separators. */
const BASIC = /^(\d{4})(\d\d)(\d\d)[T_ -](\d\d)(\d\d)(\d\d)/;

export interface Moment {
  /** As it is written, or empty. */
  date: string;
  /** Since midnight. Undefined if there is only a date. */
  seconds: number | undefined;
  /** Whether it is all that the cell holds. */
  isWholeCell: boolean;
  length: number;
}

/** The date, clock or both that a cell starts with. */
export function leadingMoment(cell: string): Moment | undefined {
  const start = cell.slice(0, LONGEST_VALUE);
  const extended = start.replace(BASIC, "$1-$2-$3T$4:$5:$6");
  const [whole, date = "", hours, minutes, seconds = 0, fraction = 0, half] =
    MOMENT.exec(extended)!;
  if (!date && !hours) return undefined;
  const length = whole.length - (extended.length - start.length);
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  return {
    date,
    seconds: hours
      ? 3600 * hour + 60 * Number(minutes) + Number(`${seconds}.${fraction}`)
      : undefined,
    isWholeCell: !/\d/.test(cell.slice(length)),
    length,
  };
}

/** Days since 1970. `isDayFirst` settles 01/02/2024. */
export function dayOf(date: string, isDayFirst: boolean): number {
  const named = MONTHS.indexOf(/[a-z]{3}/i.exec(date)?.[0].toLowerCase() ?? "") + 1;
  const [first, second = 2000, third] = date.match(/\d+/g)!.map(Number);
  let [year, month, day] = isDayFirst ? [third, second, first] : [third, first, second];
  if (named) [year, month, day] = first > 31 ? [first, named, second] : [second, named, first];
  else if (first > 31) [year, month, day] = [first, second, third];
  return Date.UTC(year < 100 ? 2000 + year : year, month - 1, day) / 86_400_000;
}
