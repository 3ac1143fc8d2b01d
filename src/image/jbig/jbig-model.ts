// What JBIG's encoder and decoder both do: keep three rows, and code each pixel in the context of
// ten before it. A is the adaptive pixel, which may move to a place further left on its own row.
//
//     three-line template      two-line template
//         . 9 8 7 .
//         6 5 4 3 A            . 9 8 7 6 5 A
//         1 0 ?                3 2 1 0 ?

import { packedBytes } from "../packed-row";
import type { QmCoder } from "./qm-coder";

/** The contexts that also code whether a row repeats the one above. */
const enum TypicalContext {
  THREE_LINE = 0x0e5,
  TWO_LINE = 0x195,
}

/** The bits of a context that come from the row above, and from the one above that. */
const enum Template {
  TWO_LINE_NEAR = 0b11_1111_0000,
  THREE_LINE_NEAR = 0b00_0111_1100,
  THREE_LINE_FAR = 0b11_1000_0000,
}

/** A white byte follows each row, for the template to reach into. */
export function jbigRowBytes(width: number): number {
  return packedBytes(width) + 1;
}

export class JbigModel {
  /** The row being coded. A decoder's starts white. */
  row: Uint8Array;
  above: Uint8Array;
  /** How far left of the pixel being coded A is, or 0 at its usual place. */
  adaptiveOffset!: number;
  private twoAbove: Uint8Array;
  private readonly coder: QmCoder;
  private columns!: number;
  private twoLines!: boolean;
  private wasTypical!: boolean;

  constructor(mostWidth: number, coder: QmCoder) {
    this.row = new Uint8Array(jbigRowBytes(mostWidth));
    this.above = new Uint8Array(this.row.length);
    this.twoAbove = new Uint8Array(this.row.length);
    this.coder = coder;
    this.startPage(mostWidth, false);
  }

  startPage(width: number, twoLines: boolean): void {
    this.columns = width;
    this.twoLines = twoLines;
    this.forgetAll();
  }

  /** Goes on as at the top of a page. */
  forgetAll(): void {
    for (let index = 0; index < this.row.length; index++) this.row[index] = 0;
    this.above.set(this.row);
    this.twoAbove.set(this.row);
    this.adaptiveOffset = 0;
    this.wasTypical = false;
    this.coder.forget();
  }

  /** Codes whether this row repeats the one above, and returns that. */
  codeTypical(isTypical: boolean): boolean {
    const context = this.twoLines ? TypicalContext.TWO_LINE : TypicalContext.THREE_LINE;
    const unchanged = this.coder.codePixel(context, isTypical === this.wasTypical ? 1 : 0);
    if (unchanged === 0) this.wasTypical = !this.wasTypical;
    return this.wasTypical;
  }

  /** Codes the white bytes from `index` on and one more, and returns the index after them. */
  codeBytes(index: number): number {
    const coder = this.coder;
    const row = this.row;
    const above = this.above;
    const twoAbove = this.twoAbove;
    const offset = this.adaptiveOffset;
    const last = (this.columns - 1) >> 3;
    // Three bytes of each row above, with byte `index` in the middle, and the pixels to the left.
    let near = (above[index] << 8) | above[index + 1];
    let far = (twoAbove[index] << 8) | twoAbove[index + 1];
    let left = 0;
    if (index > 0) {
      near |= (above[index - 1] & 7) << 16;
      far |= (twoAbove[index - 1] & 1) << 16;
      left = row[index - 1] & 15;
    }
    if (offset + left === 0) {
      while ((near | far | row[index]) === 0 && index < last && coder.codeWhiteByte()) {
        index++;
        near = above[index + 1];
        far = twoAbove[index + 1];
      }
    }

    const leftBits = this.twoLines ? 4 : 2;
    const leftMask = (1 << leftBits) - 1;
    const adaptiveBit = 1 << leftBits;
    const nearMask =
      (this.twoLines ? Template.TWO_LINE_NEAR : Template.THREE_LINE_NEAR) -
      (offset > 0 ? adaptiveBit : 0);
    const farMask = this.twoLines ? 0 : Template.THREE_LINE_FAR;
    const count = Math.min(8, this.columns - 8 * index);
    let byte = row[index];
    near <<= leftBits;
    for (let bit = 0; bit < count; bit++) {
      let context = ((far >> (7 - bit)) & farMask) | ((near >> (13 - bit)) & nearMask);
      if (offset > 0) {
        const x = 8 * index + bit - offset;
        if (x >= 0 && (offset <= bit ? byte : row[x >> 3]) & (0x80 >> (x & 7))) {
          context |= adaptiveBit;
        }
      }
      const pixel = coder.codePixel(context | (left & leftMask), (byte >> (7 - bit)) & 1);
      left = (left << 1) | pixel;
      byte |= pixel << (7 - bit);
    }
    row[index] = byte;
    return index + 1;
  }

  /** Moves down a row. The new `row` holds stale pixels. */
  nextRow(): void {
    const free = this.twoAbove;
    this.twoAbove = this.above;
    this.above = this.row;
    this.row = free;
  }
}
