// Missing-value markers: what loggers write where they have no reading.

const NO_VALUE =
  /^(|na|n\/a|#n\/a|[-+]?nan|[-+]?inf(inity)?|null|nil|none|undefined|missing|ovf|overflow|err|error|-+|\*+|\?+)$/i;

/** Whether a cell is empty, or a word that stands for no value. */
export const isNoValue = (cell: string): boolean => NO_VALUE.test(cell.trim());

/** Nines and eights, the ends of integer types, and the codes of Campbell loggers and the DS18B20. */
const CUSTOMARY =
  /^(-?(9{2,}(\.9+)?|9\.99+|[67]999|8{3,}(\.8+)?|7{4,}|3276[78]|214748364[78])|255|65535|4294967295|-12[78]|-327\.68|-3276\.8|327\.67|3276\.7|655\.35|6553\.5)$/;
/** Fill values such as 1e20 and 9.97e36 start here. */
const HUGE = 1e20;
/** A customary value is a reading if the readings beside it are within this many usual changes. */
const NEAR_CHANGES = 4;
/** So many different values at either end of the range may be markers of no custom. */
const MOST_AT_AN_END = 2;
const TELLING_VALUES = 64;

const isCustomary = (value: number): boolean =>
  Math.abs(value) >= HUGE || CUSTOMARY.test(String(value));

/** -999 and the like are worth keeping exact even where readings pass through them. */
export const isLikelyMarker = (value: number): boolean =>
  (value <= -999 || value >= 9999) && isCustomary(value);

function usualChange(values: number[]): number {
  const changes = Float64Array.from(values.slice(1), (value, at) => Math.abs(value - values[at]));
  return changes.sort()[Math.floor(0.9 * changes.length)] ?? 0;
}

/** Customary values that the readings do not simply pass through. */
function customaryMarkers(values: number[], suspects: Set<number>): number[] {
  const readings = values.filter((value) => !suspects.has(value));
  const reach = NEAR_CHANGES * usualChange(readings);
  const least = readings.reduce((a, b) => Math.min(a, b), Infinity);
  const most = readings.reduce((a, b) => Math.max(a, b), -Infinity);
  /** For each suspect, how many more times the column jumps to it than steps to it. */
  const jumps = new Map([...suspects].map((value) => [value, 0]));
  let last = readings[0];
  for (const value of values) {
    if (!suspects.has(value)) last = value;
    else jumps.set(value, jumps.get(value)! + (Math.abs(value - last) > reach ? 1 : -1));
  }
  return [...suspects].filter((value) => value < least || value > most || jumps.get(value)! > 0);
}

/** Round or repeated values that lie further from the rest than the rest spans, and -1 below readings. */
function outlyingMarkers(sorted: number[], values: number[]): number[] {
  const markers: number[] = [];
  const inner = sorted.slice(MOST_AT_AN_END, -MOST_AT_AN_END);
  const [low, high] = inner.length > 1 ? [inner[0], inner.at(-1)!] : [sorted[1], sorted.at(-2)!];
  // A few values show little of how far readings spread.
  const reach = (high - low) * Math.max(1, TELLING_VALUES / (inner.length || 1) ** 2);
  for (const value of [...sorted.slice(0, MOST_AT_AN_END), ...sorted.slice(-MOST_AT_AN_END)]) {
    const isFar = Math.max(low - value, value - high) > reach && high > low;
    const isRound = value % 5 === 0 || values.indexOf(value) < values.lastIndexOf(value);
    if ((isRound && isFar) || (value === -1 && sorted[1] >= 0)) markers.push(value);
  }
  return markers;
}

/** The markers among a column's numbers, which are given in the order of their rows. */
export function findMarkers(values: number[]): number[] {
  const different = [...new Set(values)].sort((a, b) => a - b);
  const suspects = new Set(different.filter(isCustomary));
  const customary = new Set(suspects.size > 0 ? customaryMarkers(values, suspects) : []);
  const outlying = outlyingMarkers(
    different.filter((value) => !customary.has(value)),
    values,
  );
  return [...new Set([...customary, ...outlying])];
}

/** Whether a column holds one customary marker and nothing else. 99 and 255 may well be readings. */
export const isAllMarkers = (values: number[]): boolean =>
  values.every((value) => value === values[0] && isCustomary(value) && Math.abs(value) > 255);
