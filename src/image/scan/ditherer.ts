// Error diffusion by Floyd and Steinberg's weights. Each pixel becomes the nearest level, and what
// that is off by goes to the pixels still to come, in sixteenths:
//
//        *  7
//     3  5  1
//
// Every other row runs from the right, which breaks up diagonal patterns.
//
// Memory: three bytes a pixel and the packed row; 5,404 bytes for 1,728 pixels of one bit.

import { packedBytes } from "../packed-row";
import { RowFilter, Scan, scanWidthOption } from "./row-filter";

export interface DithererOptions {
  /** Pixels in a row. Default 1,728. */
  width?: number;
  /** Bits in an output pixel. Default 1. */
  bits?: 1 | 2 | 4;
}

const enum Share {
  AHEAD = 7,
  BELOW_BEHIND = 3,
  BELOW = 5,
  BELOW_AHEAD = 1,
  BITS = 4,
  HALF = 1 << (BITS - 1),
}

function bitsOption(options: DithererOptions): number {
  const bits = options.bits === undefined ? 1 : options.bits;
  if (bits !== 1 && bits !== 2 && bits !== 4) throw Error("bits must be 1, 2 or 4");
  return bits | 0;
}

const packedLength = (options: DithererOptions): number =>
  packedBytes(scanWidthOption(options.width) * bitsOption(options));

/** Writes packed rows in which a pixel is an amount of ink: 0 is white, and all ones black. */
export class Ditherer extends RowFilter {
  private readonly pixelBits: number;
  /** For pixel x at x + 1, in sixteenths: what this row is owed ahead, and the next row behind. */
  private readonly errors: Int16Array;
  private direction!: number;

  static tableBytes(options: DithererOptions = {}): number {
    const width = scanWidthOption(options.width);
    return width + packedLength(options) + 2 * (width + 2);
  }

  constructor(options: DithererOptions = {}) {
    super(scanWidthOption(options.width), packedLength(options));
    this.pixelBits = bitsOption(options);
    this.errors = new Int16Array(this.greys.length + 2);
    this.reset();
  }

  /** @internal */
  protected startPage(): void {
    for (let x = 0; x < this.errors.length; x++) this.errors[x] = 0;
    this.direction = 1;
  }

  /** @internal */
  protected packRow(): void {
    const { greys, packed, errors, pixelBits, direction } = this;
    const black = (1 << pixelBits) - 1;
    const step = (Scan.WHITE / black) | 0;
    for (let at = 0; at < packed.length; at++) packed[at] = 0;
    let error = 0;
    let x = direction > 0 ? 0 : greys.length - 1;
    errors[x + 1 - direction] = 0;
    for (let left = greys.length; left > 0; left--) {
      const owed = (errors[x + 1] + Share.AHEAD * error + Share.HALF) >> Share.BITS;
      const wanted = Scan.WHITE - greys[x] + owed;
      const ink = Math.max(0, Math.min(black, (wanted + (step >> 1)) / step)) | 0;
      const fromBehind = Share.BELOW_AHEAD * error;
      error = wanted - ink * step;
      errors[x + 1] = fromBehind + Share.BELOW * error;
      errors[x + 1 - direction] += Share.BELOW_BEHIND * error;
      const bit = x * pixelBits;
      packed[bit >> 3] |= ink << (8 - pixelBits - (bit & 7));
      x += direction;
    }
    this.direction = -direction;
  }
}
