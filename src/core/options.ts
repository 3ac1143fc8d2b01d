/** Returns a whole-number option, or `fallback` where it is absent. Throws on anything else. */
export function integerOption(
  name: string,
  value: number | undefined,
  least: number,
  most: number,
  fallback?: number,
): number {
  if (value == null) value = fallback as number;
  if (value !== (value | 0) || value < least || value > most) {
    throw Error(name + " must be a whole number from " + least + " to " + most);
  }
  // Espruino keeps 4.0 as a float, which is slower than the integer 4.
  return value | 0;
}

/** Returns the position of an option among its choices. The first choice is the default. */
export function choiceOption(name: string, value: string | undefined, choices: string[]): number {
  const index = value === undefined ? 0 : choices.indexOf(value);
  if (index < 0) throw Error(name + " must be one of " + choices.join(", "));
  return index;
}
