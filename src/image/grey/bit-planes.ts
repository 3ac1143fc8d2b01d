// The context model for coding bit planes arithmetically. A pixel's eight bits are coded together,
// highest plane first, so that one line of pixels is all that is held.
//
// The planes before leave a range of levels, and the bit at hand chooses one half of it. Its context
// is where each of four neighbours lies: below the range, in either half, or above it. That says
// what the neighbour's bit in this plane is, and how its planes before compare with this pixel's.

import { Interval } from "../../entropy/arithmetic/binary-interval";

export const enum Planes {
  HIGHEST = 7,
  /** 8 planes, and 4 places for each of 4 neighbours. */
  CONTEXTS = 2048,
  /** A probability moves one part in 2^RATE towards each bit: it follows the last 32 or so. */
  RATE = 5,
  /** What one neighbour adds to a first probability: four that agree make it 95%. */
  VOTE = 0x3a00,
}

export function planeModelBytes(): number {
  return 2 * Planes.CONTEXTS;
}

export class PlaneModel {
  /** The plane of the bit at hand, 7 to 0. */
  plane = 0;
  /** The bits of the pixel so far, in plain binary. */
  known = 0;
  private readonly probabilities = new Uint16Array(Planes.CONTEXTS);
  /** 1 for Gray-coded planes, else 0. */
  private grayMask = 0;
  private context = 0;
  private left = 0;
  private corner = 0;
  private above = 0;
  private ahead = 0;

  begin(isGray: boolean): void {
    this.grayMask = isGray ? 1 : 0;
    // Until it has learnt better, a context expects the half that most neighbours lean to.
    for (let context = 0; context < Planes.CONTEXTS; context++) {
      let votes = 0;
      for (let shift = 1; shift < 8; shift += 2) votes += (context >> shift) & 1;
      this.probabilities[context] = Interval.EVEN + Planes.VOTE * (2 - votes);
    }
  }

  /** `line` is this row left of `column`, and from there on the row above, which fills its edges. */
  beginPixel(line: Uint8Array, column: number, width: number): void {
    this.corner = column > 0 ? this.above : line[0];
    this.above = line[column];
    this.left = line[column > 0 ? column - 1 : 0];
    this.ahead = line[column + 1 < width ? column + 1 : column];
    this.plane = Planes.HIGHEST;
    this.known = 0;
  }

  /** The probability that the bit at hand is 0. */
  probabilityOfZero(): number {
    const plane = this.plane;
    const below = 2 * this.known - 1;
    const left = (this.left >> plane) - below;
    const corner = (this.corner >> plane) - below;
    const above = (this.above >> plane) - below;
    const ahead = (this.ahead >> plane) - below;
    let places =
      (left < 0 ? 0 : left > 3 ? 192 : left << 6) |
      (corner < 0 ? 0 : corner > 3 ? 48 : corner << 4) |
      (above < 0 ? 0 : above > 3 ? 12 : above << 2) |
      (ahead < 0 ? 0 : ahead > 3 ? 3 : ahead);
    // In every other range the Gray code runs backwards.
    if (this.known & this.grayMask) places ^= 255;
    this.context = (plane << 8) | places;
    return this.probabilities[this.context];
  }

  /** Learns the bit that `probabilityOfZero` was asked about, and moves down a plane. */
  learnBit(bit: number): void {
    const probability = this.probabilities[this.context];
    this.probabilities[this.context] = bit
      ? probability - (probability >> Planes.RATE)
      : probability + ((0xffff - probability) >> Planes.RATE);
    this.known = (this.known << 1) | (bit ^ (this.known & this.grayMask));
    this.plane--;
  }
}
