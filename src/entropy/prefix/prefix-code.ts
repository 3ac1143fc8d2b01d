export function prefixCodeBytes(symbolBits: number): number {
  return 3 << symbolBits;
}

/** The word of each symbol. A length of 0 means that the symbol has none. */
export class PrefixCode {
  readonly symbolBits: number;
  readonly lengths: Uint8Array;
  readonly words: Uint16Array;

  constructor(symbolBits: number) {
    this.symbolBits = symbolBits;
    this.lengths = new Uint8Array(1 << symbolBits);
    this.words = new Uint16Array(1 << symbolBits);
  }
}
