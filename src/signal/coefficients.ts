// The three coefficients of a linear predictor, in fixed point, as headers store them.

export const enum Coefficient {
  COUNT = 3,
  FRACTION_BITS = 10,
  /** With this bound, a prediction from 16-bit values fits in 32 bits. */
  MOST = 7,
}

/**
 * Six bytes: three little-endian int16 in 1,024ths. It is the running sum that is rounded, so that
 * coefficients which add up to one still do, and a signal's offset stays out of the residuals.
 */
export function coefficientBytes(coefficients: ArrayLike<number>): number[] {
  const bytes: number[] = [];
  let exactSum = 0;
  let roundedSum = 0;
  for (let index = 0; index < Coefficient.COUNT; index++) {
    const value = index < coefficients.length ? coefficients[index] : 0;
    const fits = typeof value === "number" && Math.abs(value) <= Coefficient.MOST;
    if (!fits || !(coefficients.length <= Coefficient.COUNT)) {
      throw new Error("coefficients must be at most three numbers from -7 to 7");
    }
    exactSum += value * (1 << Coefficient.FRACTION_BITS);
    const rounded = (Math.floor(exactSum + 1 / 2) | 0) - roundedSum;
    roundedSum += rounded;
    bytes.push(rounded & 255, (rounded >> 8) & 255);
  }
  return bytes;
}

/** The coefficient that is stored at `bytes[at]`. */
export function coefficientAt(bytes: ArrayLike<number>, at: number): number {
  return ((bytes[at + 1] << 24) >> 16) | bytes[at];
}

/** Whether the three coefficients from `bytes[at]` on are all less than 8 in size. */
export function coefficientsFit(bytes: ArrayLike<number>, at: number): boolean {
  for (const end = at + 2 * Coefficient.COUNT; at < end; at += 2) {
    if (Math.abs(coefficientAt(bytes, at)) >= 8 << Coefficient.FRACTION_BITS) return false;
  }
  return true;
}
