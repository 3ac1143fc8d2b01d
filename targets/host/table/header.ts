// Tells the rows above a table's data from the data, and finds the column names among them.

/** No more rows than this are taken for titles, names and units. */
const MOST_PREAMBLE_ROWS = 100;

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const MOMENT = /^\d{1,4}([-/.]\w{1,3}[-/.]\d{1,4}|:\d\d)/;
const NO_VALUE = /^(|na|n\/a|#n\/a|nan|null|none|-+|\?)$/i;

const isValue = (cell: string): boolean => NUMBER.test(cell.trim()) || MOMENT.test(cell.trim());
const isWord = (cell: string): boolean => !isValue(cell) && !NO_VALUE.test(cell.trim());

function commonest(numbers: number[]): number {
  const counts = new Map<number, number>();
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1);
  return [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best), [0, 0])[0];
}

/** Returns how many of `rows` come before the data, and which of those names the columns, or -1. */
export function findHeader(rows: string[][]): { preambleRows: number; headerRow: number } {
  const later = rows
    .slice(Math.min(MOST_PREAMBLE_ROWS, rows.length >> 1))
    .filter(({ length }) => length);
  const width = commonest(later.map(({ length }) => length));
  const holdsValues = Array.from({ length: width }, (_, column) => {
    const cells = later.map((row) => row[column] ?? "");
    return cells.filter(isValue).length > cells.filter(isWord).length;
  });
  const isData = (row: string[]): boolean => {
    const cells = row.filter((_, column) => holdsValues[column]);
    const values = cells.filter(isValue).length;
    return (
      values > 0 &&
      2 * row.length > width &&
      !(cells.some(isWord) && 2 * values <= cells.length + 1)
    );
  };
  const firstData = rows.slice(0, MOST_PREAMBLE_ROWS + 1).findIndex(isData);
  // A table of nothing but words is taken to start with its names.
  const preambleRows = firstData >= 0 ? firstData : Math.min(1, rows.length);
  // Names are as many as the columns, and all different, unlike titles and units.
  const scores = rows
    .slice(0, preambleRows)
    .map((row) => (2 * row.length > width ? new Set(row.slice(0, width).filter(isWord)).size : 0));
  const best = Math.max(0, ...scores);
  return { preambleRows, headerRow: best > 0 ? scores.indexOf(best) : -1 };
}
