export interface Lz78Options {
  /** 8 (the default) takes the input byte by byte and 1 bit by bit; 2 and 4 lie between. */
  symbolBits?: number;
  /** The widest index, which sets the size of the tables: 9 to 12 (the default). */
  maxBits?: number;
}

export const enum Lz78 {
  MOST_BITS = 12,
  /** `symbolBits`, then `maxBits`. */
  PARAMETER_COUNT = 2,
}

export function isSymbolWidth(bits: number): boolean {
  return bits === 1 || bits === 2 || bits === 4 || bits === 8;
}
