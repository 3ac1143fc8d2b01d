/** The rows above a table's data, and which of them names its columns. */
export interface Heading {
  /** Titles, names, units. */
  preamble: string[][];
  /** The index of the names in `preamble`, or -1. */
  headerRow: number;
}

export interface Table extends Heading {
  /** The other rows, to be read once. Fractions have points. An empty line has no cells. */
  rows: Iterable<string[]>;
}

export const namesOf = ({ preamble, headerRow }: Heading): string[] => preamble[headerRow] ?? [];

/** The number of cells in the longest row. */
export const widthOf = (rows: string[][]): number =>
  rows.reduce((most, { length }) => Math.max(most, length), 0);

/** Each different item and how often it occurs, the commonest first. */
export function tally<T>(items: Iterable<T>): [item: T, count: number][] {
  const counts = new Map<T, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]);
}

export const commonest = <T>(items: Iterable<T>): T | undefined => tally(items)[0]?.[0];

/** Takes items from the front until one `isLast`. Returns those, and then all the items. */
export function lookAhead<T>(
  items: Iterable<T>,
  isLast: (item: T, index: number) => boolean,
): [seen: T[], all: Iterable<T>] {
  const iterator = items[Symbol.iterator]();
  const seen: T[] = [];
  for (let next = iterator.next(); !next.done; next = iterator.next()) {
    if (isLast(next.value, seen.push(next.value) - 1)) break;
  }
  function* all(waiting: T[]): Generator<T> {
    yield* waiting.splice(0);
    yield* { [Symbol.iterator]: () => iterator };
  }
  return [seen, all([...seen])];
}

/** A cell takes about as much memory as this many characters, besides its own. */
const CELL_WEIGHT = 8;

/** Returns a test that is given each row in turn, and passes once there are enough to hold. */
export function rowLimit(mostRows: number, mostWeight: number): (row: string[]) => boolean {
  return (row) => {
    mostWeight -= row.reduce((sum, cell) => sum + cell.length + CELL_WEIGHT, CELL_WEIGHT);
    return --mostRows <= 0 || mostWeight <= 0;
  };
}
