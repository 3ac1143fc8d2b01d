// Chooses where JBIG's adaptive pixel stands, by the rule that ITU-T T.82 suggests. In the first
// rows of each stripe it counts how often each place differs from the pixel being coded. A place
// that does far better than the present one, as a halftone's period does, serves the next stripe.

const enum Sample {
  /** The standard's size for a sample. */
  LEAST_PIXELS = 2048,
  /** Wide rows are cut to this, so that the counts fit in 16 bits. */
  MOST_COLUMNS = 60000,
}

/** The standard's conditions for a move, each as 1 / 2^n of the sample. */
const enum Move {
  /** The new place is seldom wrong, */
  MOST_MISSES = 3,
  /** it is clearly better than the present one, */
  LEAST_GAIN = 4,
  /** and places differ, as they do in a halftone and not in a blank. */
  LEAST_SPREAD = 2,
}

const enum Offset {
  USUAL = 0,
  /** The usual place is this far left in the row above. */
  USUAL_ABOVE = -2,
}

export function adaptivePixelBytes(mostOffset: number): number {
  return 2 * (mostOffset + 1);
}

export class AdaptivePixel {
  /** The offset for the next stripe. */
  chosenOffset!: number;
  /** By offset, with the usual place at 0. */
  private readonly misses: Uint16Array;
  private readonly leastOffset: number;
  private readonly mostOffset: number;
  private readonly endColumn: number;
  private sampled!: number;

  constructor(width: number, leastOffset: number, mostOffset: number) {
    this.misses = new Uint16Array(mostOffset + 1);
    this.leastOffset = leastOffset;
    this.mostOffset = mostOffset;
    this.endColumn = Math.min(width - 2, Sample.MOST_COLUMNS);
    this.startStripe();
  }

  startStripe(): void {
    for (let offset = 0; offset <= this.mostOffset; offset++) this.misses[offset] = 0;
    this.sampled = 0;
  }

  observe(row: Uint8Array, above: Uint8Array): void {
    const columns = this.endColumn - this.mostOffset;
    if (this.sampled > Sample.LEAST_PIXELS || columns <= 0) return;
    if (this.mostOffset < this.leastOffset) return;
    this.misses[Offset.USUAL] += this.countMisses(row, above, Offset.USUAL_ABOVE);
    for (let offset = this.leastOffset; offset <= this.mostOffset; offset++) {
      this.misses[offset] += this.countMisses(row, row, offset);
    }
    this.sampled += columns;
    if (this.sampled > Sample.LEAST_PIXELS) this.choose();
  }

  /** How many sampled pixels of `row` differ from the pixel of `other` that is `offset` left. */
  private countMisses(row: Uint8Array, other: Uint8Array, offset: number): number {
    const last = (this.endColumn - 1) >> 3;
    const shift = offset & 7;
    let index = this.mostOffset >> 3;
    let from = index - (offset >> 3);
    let pair = from > 0 ? other[from - 1] : 0;
    let mask = 0xff >> (this.mostOffset & 7);
    let count = 0;
    for (; index <= last; index++) {
      pair = ((pair & 0xff) << 8) | other[from++];
      if (index === last) mask &= 0xff << (-this.endColumn & 7);
      for (let wrong = (row[index] ^ (pair >> shift)) & mask; wrong; wrong &= wrong - 1) count++;
      mask = 0xff;
    }
    return count;
  }

  private choose(): void {
    const misses = this.misses;
    const all = this.sampled;
    let best = this.leastOffset;
    let most = 0;
    for (let offset = best; offset <= this.mostOffset; offset++) {
      if (misses[offset] < misses[best]) best = offset;
      most = Math.max(most, misses[offset]);
    }
    const least = misses[best];
    // A place that is nearly always wrong predicts as well as one that is nearly always right.
    const present = misses[this.chosenOffset];
    const gain = Math.min(present, all - present) - least;
    if (
      least < all >> Move.MOST_MISSES &&
      gain > Math.max(least, all >> Move.LEAST_GAIN) &&
      most - least > all >> Move.LEAST_SPREAD
    ) {
      this.chosenOffset = misses[Offset.USUAL] <= least ? Offset.USUAL : best;
    }
  }
}
