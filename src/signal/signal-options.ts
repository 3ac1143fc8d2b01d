// Checks for the kinds of option that only quantizers and transforms have. Each throws or returns.

import { integerOption } from "../core/options";

export function finiteOption(name: string, value: number): number {
  if (typeof value !== "number" || !isFinite(value)) {
    throw new Error(name + " must be a finite number");
  }
  return value;
}

export function numberListOption(
  name: string,
  list: ArrayLike<number>,
  leastLength: number,
): ArrayLike<number> {
  if (!list || !(list.length >= leastLength)) {
    throw new Error(name + " must be a list of " + leastLength + " or more numbers");
  }
  for (let i = 0; i < list.length; i++) finiteOption("each of " + name, list[i]);
  return list;
}

export function powerOfTwoOption(
  name: string,
  value: number | undefined,
  least: number,
  most: number,
  fallback?: number,
): number {
  const size = integerOption(name, value, least, most, fallback);
  if (size & (size - 1)) throw new Error(name + " must be a power of two");
  return size;
}
