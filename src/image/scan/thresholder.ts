// Parts ink from paper under uneven light. Light multiplies both, so a pixel is judged against the
// paper around it. The row is cut into cells of eight pixels, and for each cell it follows:
//
// - the paper's level: that of the cell's brighter pixels, with dark gaps closed from both sides,
//   and smoothed down the page;
// - the ink's level as a share of the paper's: the darkest nearby, which fades as rows go by.
//
// The threshold lies midway between the two, but clear of the sensor's noise.
//
// Memory: a byte a pixel and seven a cell; 3,240 bytes for 1,728 pixels.

import { packedBytes } from "../packed-row";
import { RowFilter, Scan, scanWidthOption } from "./row-filter";

export interface ThresholderOptions {
  /** Pixels in a row. Default 1,728. */
  width?: number;
}

const enum Cell {
  PIXELS = 8,
  /** One each for `packed`, `bright`, `widened` and `ink`, two for `paper`, one for `darkest`. */
  BYTES = 7,
}

/** Shares of the paper's level are in 256ths. */
const enum Share {
  BITS = 8,
  WHOLE = 1 << BITS,
  /** Stains, and print that shows through from the back, stay above this. */
  FAINTEST_INK = 210,
  /** A wide area darker than this is ink. A lighter one is a shadow. */
  DEEPEST_SHADOW = 96,
  /** How fast the ink's share is forgotten: in about a line of text, or two words. */
  FADE_A_ROW = 2,
  FADE_A_CELL = 4,
}

const enum Paper {
  /** Levels are kept with this many bits of fraction. */
  FRACTION_BITS = 7,
  /** Dark gaps are closed from this many cells on each side: 13 mm in all at 204 dpi. */
  REACH = 6,
  /** The level moves by 1 / 2^n of the way in a row: up at once, down slower than a rule lasts. */
  RISE_BITS = 1,
  FALL_BITS = 3,
  /** No paper is darker than this, or than the row's brightest over `MOST_CONTRAST`. */
  DARKEST = 24,
  MOST_CONTRAST = 6,
}

/**
 * The noise is the lower quartile of the cells' ranges, since even among text a quarter of the
 * cells are blank. For eight samples that is 2.3 standard deviations.
 */
const enum Noise {
  FRACTION_BITS = 6,
  /** Ink lies this many halves of it below the paper, whose level is itself biased up by noise. */
  MARGIN_HALVES = 5,
  STEP_UP = 1,
  STEP_DOWN = 3,
  /** The first row has few cells to learn from, so it starts from a noisy camera's. */
  AT_FIRST = 8 << FRACTION_BITS,
}

/** Writes packed rows with 1 for black, as `FaxEncoder` reads them. */
export class Thresholder extends RowFilter {
  /** For each cell of this row: its darkest pixel, and the mean of its brighter pixels. */
  private readonly darkest: Uint8Array;
  private readonly bright: Uint8Array;
  /** The most of `bright` within reach. */
  private readonly widened: Uint8Array;
  private readonly paper: Uint16Array;
  private readonly ink: Uint8Array;
  private noise!: number;

  static tableBytes(options: ThresholderOptions = {}): number {
    const width = scanWidthOption(options.width);
    return width + Cell.BYTES * packedBytes(width);
  }

  constructor(options: ThresholderOptions = {}) {
    super(scanWidthOption(options.width), packedBytes(scanWidthOption(options.width)));
    const cells = this.packed.length;
    this.darkest = new Uint8Array(cells);
    this.bright = new Uint8Array(cells);
    this.widened = new Uint8Array(cells);
    this.paper = new Uint16Array(cells);
    this.ink = new Uint8Array(cells);
    this.reset();
  }

  /** @internal */
  protected startPage(): void {
    for (let cell = 0; cell < this.paper.length; cell++) {
      this.paper[cell] = 0;
      this.ink[cell] = Share.WHOLE - 1;
    }
    this.noise = Noise.AT_FIRST;
  }

  /** @internal */
  protected packRow(): void {
    this.followPaper(this.measureCells());
    this.followInk();
    const { greys, packed, paper, ink } = this;
    const margin = (Noise.MARGIN_HALVES * this.noise) >> (Noise.FRACTION_BITS + 1);
    for (let cell = 0; cell < packed.length; cell++) {
      const level = paper[cell] >> Paper.FRACTION_BITS;
      const share = Math.min((Share.WHOLE + ink[cell]) >> 1, Share.FAINTEST_INK) | 0;
      const clearOfNoise = Math.max(level - margin, level >> 1);
      const threshold = Math.min((level * share) >> Share.BITS, clearOfNoise);
      let byte = 0;
      let x = cell * Cell.PIXELS;
      for (let bit = 0x80; bit > 0 && x < greys.length; bit >>= 1) {
        if (greys[x++] <= threshold) byte |= bit;
      }
      packed[cell] = byte;
    }
  }

  /** Fills `darkest` and `bright`, and returns the brightest cell's level. */
  private measureCells(): number {
    const { greys, darkest, bright } = this;
    let brightest = 0;
    for (let cell = 0; cell < bright.length; cell++) {
      const start = cell * Cell.PIXELS;
      const end = Math.min(start + Cell.PIXELS, greys.length) | 0;
      let least: number = Scan.WHITE;
      let most = 0;
      for (let x = start; x < end; x++) {
        if (greys[x] < least) least = greys[x];
        if (greys[x] > most) most = greys[x];
      }
      let sum = 0;
      let count = 0;
      for (let x = start; x < end; x++) {
        if (2 * greys[x] < least + most) continue;
        sum += greys[x];
        count++;
      }
      darkest[cell] = least;
      bright[cell] = (sum / count) | 0;
      if (bright[cell] > brightest) brightest = bright[cell];
      const isNoisier = (most - least) << Noise.FRACTION_BITS >= this.noise;
      this.noise += isNoisier ? Noise.STEP_UP : -Noise.STEP_DOWN;
    }
    return brightest;
  }

  /** Widening the bright parts and then the dark ones closes gaps, and leaves a shadow's edge. */
  private followPaper(brightest: number): void {
    const { bright, widened, paper } = this;
    const floor = Math.max(Paper.DARKEST, brightest / Paper.MOST_CONTRAST) | 0;
    for (let cell = 0; cell < paper.length; cell++) widened[cell] = extremeNear(bright, cell, 1);
    for (let cell = 0; cell < paper.length; cell++) {
      const seen = Math.max(floor, extremeNear(widened, cell, -1)) << Paper.FRACTION_BITS;
      const known = paper[cell];
      if (known === 0) paper[cell] = seen;
      else if (seen > known) paper[cell] = known + ((seen - known) >> Paper.RISE_BITS);
      else if (seen << Share.BITS > known * Share.DEEPEST_SHADOW) {
        paper[cell] = known - ((known - seen) >> Paper.FALL_BITS);
      }
    }
  }

  private followInk(): void {
    const { darkest, paper, ink } = this;
    let share = Share.WHOLE - 1;
    for (let cell = 0; cell < ink.length; cell++) {
      const seen = (darkest[cell] << (Share.BITS + Paper.FRACTION_BITS)) / paper[cell];
      const remembered = Math.min(ink[cell] + Share.FADE_A_ROW, Share.WHOLE - 1);
      share = Math.min(seen, remembered, share + Share.FADE_A_CELL) | 0;
      ink[cell] = share;
    }
    for (let cell = ink.length - 1; cell >= 0; cell--) {
      share = Math.min(ink[cell], share + Share.FADE_A_CELL) | 0;
      ink[cell] = share;
    }
  }
}

/** The most (`sign` 1) or the least (-1) of the levels within reach of a cell. */
function extremeNear(levels: Uint8Array, cell: number, sign: number): number {
  const end = Math.min(cell + Paper.REACH + 1, levels.length) | 0;
  let extreme = levels[cell];
  for (let at = cell > Paper.REACH ? cell - Paper.REACH : 0; at < end; at++) {
    if (sign * (levels[at] - extreme) > 0) extreme = levels[at];
  }
  return extreme;
}
