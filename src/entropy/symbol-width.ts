import { integerOption } from "../core/options";

/** Whether a byte is a whole number of symbols of this width. */
export function dividesByte(width: number): boolean {
  return width > 0 && 8 % width === 0;
}

/** The `symbolBits` of a codec whose symbols do not cross bytes. */
export function symbolWidthOption(options: { symbolBits?: number }): number {
  const width = integerOption("symbolBits", options.symbolBits, 1, 8, 8);
  if (!dividesByte(width)) throw new Error("symbolBits must be 1, 2, 4 or 8");
  return width;
}
