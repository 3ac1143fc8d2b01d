export interface Statistics {
  /** How many rows have a number. The rest mean nothing if none has. */
  count: number;
  least: number;
  most: number;
  mean: number;
}

export function statisticsOf(values: Float64Array): Statistics {
  let count = 0;
  let sum = 0;
  let least = Infinity;
  let most = -Infinity;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (Number.isNaN(value)) continue;
    count++;
    sum += value;
    if (value < least) least = value;
    if (value > most) most = value;
  }
  return { count, least, most, mean: sum / count };
}
