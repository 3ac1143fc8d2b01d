// A cell is fixed text around whole numbers. "2015-02-04 17:51:00" is three numbers and a clock,
// "-0.25" is one number with two decimals, and "NA" is none.

/** How a number is written. The fraction loses trailing zeros down to `decimals` digits. */
export type Spelling = [
  /** 1 for a plain number; 2 or 3 for a clock, whose value is in its last unit. */
  parts: number,
  /** The least digits before the point, or in the hours. */
  digits: number,
  decimals: number,
];

export interface Token {
  /** The value, in units of the last decimal written. */
  units: bigint;
  spelling: Spelling;
  /** Whether it starts with a zero that could be left out. */
  isPadded: boolean;
}

export interface ParsedCell {
  /** One more than the tokens. */
  texts: string[];
  tokens: Token[];
}

export const MOST_TOKENS = 6;
export const MOST_DIGITS = 30;

const TOKEN = /(^\s*-)?(\d+)((?::[0-5]\d){1,2}(?!\d))?(?:\.(\d+))?/g;
const POWERS = Array.from({ length: 2 * MOST_DIGITS + 1 }, (_, power) => 10n ** BigInt(power));

export const powerOfTen = (power: number): bigint => POWERS[power];
export const asText = (cell: string): ParsedCell => ({ texts: [cell], tokens: [] });

export function parseCell(cell: string): ParsedCell {
  const texts: string[] = [];
  const tokens: Token[] = [];
  let from = 0;
  TOKEN.lastIndex = 0;
  for (let match; (match = TOKEN.exec(cell));) {
    const [whole, sign = "", digits, clock = "", fraction = ""] = match;
    if (tokens.length === MOST_TOKENS || Math.max(digits.length, fraction.length) > MOST_DIGITS) {
      return asText(cell);
    }
    let units = BigInt(clock ? digits : digits + fraction);
    if (clock) {
      for (const part of clock.slice(1).split(":")) units = units * 60n + BigInt(part);
      units = units * POWERS[fraction.length] + BigInt(fraction);
    }
    // The sign of a zero can be kept only as text.
    const isNegative = sign !== "" && units !== 0n;
    texts.push(cell.slice(from, match.index) + (isNegative ? sign.slice(0, -1) : sign));
    tokens.push({
      units: isNegative ? -units : units,
      spelling: [1 + clock.length / 3, digits.length, fraction.length],
      isPadded: digits.length > 1 && digits[0] === "0",
    });
    from = match.index + whole.length;
  }
  texts.push(cell.slice(from));
  return { texts, tokens };
}

/** Writes `value` / 10^`scale`. */
export function spell(
  value: bigint | number,
  scale: number,
  [parts, digits, decimals]: Spelling,
): string {
  const all = String(value < 0 ? -value : value).padStart(scale + 1, "0");
  const point = all.length - scale;
  let end = all.length;
  while (end > point + decimals && all[end - 1] === "0") end--;
  let whole = all.slice(0, point);
  let clock = "";
  for (let part = 1; part < parts; part++) {
    clock = `:${String(BigInt(whole) % 60n).padStart(2, "0")}${clock}`;
    whole = String(BigInt(whole) / 60n);
  }
  const fraction = end > point ? `.${all.slice(point, end)}` : "";
  return (value < 0 ? "-" : "") + whole.padStart(digits, "0") + clock + fraction;
}
