/** The forms of LZW. The first three are in the order of the `variant` option. */
export const enum Variant {
  UNIX,
  TIFF,
  GIF,
  ALPHABET,
}

export const enum Lzw {
  NO_CODE = -1,
  /** The widest code of TIFF and GIF, and the widest that the encoder writes. */
  STANDARD_BITS = 12,
  /** The widest code of a .Z file. */
  UNIX_BITS = 16,
  /** The first two bytes of a .Z file, low byte first. */
  UNIX_SIGNATURE = 0x9d1f,
  /** In the third byte: code 256 clears the dictionary. */
  UNIX_BLOCK_MODE = 0x80,
}

/** All that differs between the forms of LZW. */
export class LzwDialect {
  readonly form: Variant;
  /** 1 where codes widen one entry before they must, else 0. */
  readonly early: number;
  /** Codes below this stand for single symbols. */
  roots!: number;
  /** Small alphabets have none: there a code of all ones clears. */
  clearCode!: number;
  endCode!: number;
  firstEntry!: number;
  firstWidth!: number;

  constructor(form: Variant, roots: number, early: number) {
    this.form = form;
    this.early = early;
    this.numberCodes(roots, form === Variant.ALPHABET ? 0 : form === Variant.UNIX ? 1 : 2);
  }

  /** The roots come first, then up to two control codes (clear, end), then the entries. */
  numberCodes(roots: number, controls: number): void {
    this.roots = roots;
    this.clearCode = controls > 0 ? roots : Lzw.NO_CODE;
    this.endCode = controls > 1 ? roots + 1 : Lzw.NO_CODE;
    this.firstEntry = roots + controls;
    this.firstWidth = 2;
    while (1 << this.firstWidth <= roots + this.early) this.firstWidth++;
  }
}
