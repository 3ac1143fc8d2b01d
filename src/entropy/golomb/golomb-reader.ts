import { BitReader } from "../../core/bit-reader";
import { Read } from "../../core/codec";
import type { Ring } from "../../core/ring";
import { Golomb } from "./golomb-code";

export const enum GolombTable {
  BYTES = 256,
}

/**
 * Reads the words of `putGolomb`. One look-up counts up to eight ones of the quotient, and the
 * remainder comes out of the same 24 bits, so one table serves every order and any adaptation.
 */
export class GolombReader extends BitReader {
  /** The ones already taken of a word that is not complete: 0, 8 or 16. */
  onesTaken!: number;
  /** For each byte, how many ones it starts with. */
  readonly leadingOnes: Uint8Array;

  constructor() {
    super();
    const table = new Uint8Array(GolombTable.BYTES);
    for (let byte = 128; byte < 256; byte++) {
      let ones = 1;
      while ((byte << ones) & 128) ones++;
      table[byte] = ones;
    }
    this.leadingOnes = table;
  }

  override reset(): void {
    super.reset();
    this.onesTaken = 0;
  }

  /** Returns the next value, or STARVED if `input` runs out first: then repeat the call later. */
  readGolomb(input: Ring, order: number, width: number, valueBits: number): number {
    for (;;) {
      const window = this.load(input, 24)
        ? (this.bits >> (this.bitCount - 24)) & 0xffffff
        : this.peek(24);
      const ones = this.leadingOnes[window >> 16];
      let length = valueBits;
      let value: number;
      if (this.onesTaken === Golomb.ESCAPE) value = window >> (24 - length);
      else if (ones === 8) {
        this.onesTaken += 8;
        this.bitCount -= 8;
        continue;
      } else {
        const shortWords = (1 << width) - order;
        length = ones + 1 + width;
        value = (window >> (24 - length)) & ((1 << width) - 1);
        if (value >> 1 < shortWords) {
          value >>= 1;
          length--;
        } else value -= shortWords;
        value += (this.onesTaken + ones) * order;
      }
      if (length > this.bitCount) return Read.STARVED;
      this.bitCount -= length;
      this.onesTaken = 0;
      return value;
    }
  }
}
