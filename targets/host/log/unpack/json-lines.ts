import { lineChunks } from "../../table/write-csv";

/** A sign, a whole part with no zeros to lose (007 is a code), a fraction and an exponent. */
const NUMBER = /^(?:(-)|\+)?(?=\.?\d)(0|[1-9]\d*)?(?:\.(\d*))?(e[+-]?\d+)?$/i;

/** A number keeps its digits, however many: it never passes through a float. */
function jsonValue(cell: string): string {
  if (cell === "") return "null";
  const match = NUMBER.exec(cell.trim());
  if (!match) return JSON.stringify(cell);
  const [, sign = "", whole = "0", fraction, exponent = ""] = match;
  return sign + whole + (fraction ? `.${fraction}` : "") + exponent;
}

/** Keys must differ, so a second `x` is `x_2`. */
function keysOf(names: string[]): string[] {
  const taken = new Set(names);
  const seen = new Set<string>();
  return names.map((name) => {
    let key = name;
    for (let copy = 2; seen.has(name) && taken.has(key); copy++) key = `${name}_${copy}`;
    seen.add(name);
    taken.add(key);
    return key;
  });
}

/** One JSON object a row, with every key in each. */
export function jsonLineChunks(rows: Iterable<string[]>, names: string[]): Generator<Uint8Array> {
  const keys = keysOf(names).map((key) => `${JSON.stringify(key)}:`);
  return lineChunks(
    rows,
    (cells) => `{${keys.map((key, column) => key + jsonValue(cells[column] ?? "")).join(",")}}`,
  );
}
