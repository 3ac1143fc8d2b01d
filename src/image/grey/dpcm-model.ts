// What both halves of the DPCM codec know at each pixel: a prediction, and how far off it is likely
// to be. It holds one line of pixels and one of errors. Left of the column a line is the current
// row, and from the column on it is still the row above; its last element repeats the one before.
//
// The prediction, in sixteenths, is corrected by the bias seen in its context: the shape of the
// three gradients around the pixel, as in LOCO-I. The Rice order comes from the activity instead,
// which adds the neighbours' errors to the gradients: it has few classes, so they learn quickly.

import { choiceOption } from "../../core/options";
import { Coefficient, coefficientAt } from "../../signal/coefficients";
import {
  type GreyPageOptions,
  heightOption,
  PageSize,
  rowAfter,
  sideAt,
  widthOption,
} from "./grey-pages";

export interface DpcmDecoderOptions extends GreyPageOptions {
  /**
   * "median" (the default) follows edges, and "linear" weighs three neighbours. "frame" takes the
   * pixel of the page before, and "blend" mixes that with the median where the scene has changed.
   * These two need `height`, and hold a page. A decoder built with either reads all four.
   */
  predictor?: "median" | "linear" | "frame" | "blend";
  /** The code of the residuals. A decoder built with "huffman" reads "rice" (the default) too. */
  coder?: "rice" | "huffman";
}

export const enum Predictor {
  MEDIAN,
  LINEAR,
  FRAME,
  BLEND,
}

export const enum Coder {
  RICE,
  HUFFMAN,
}

/** Where each setting stands among the envelope's parameters, after the page's. */
export const enum DpcmParameter {
  PREDICTOR = 7,
  CODER = 8,
  COEFFICIENTS = 9,
  COUNT = 15,
}

const enum Context {
  /** A gradient runs from -255 to 255, and is looked up with this added. */
  LEVEL = 255,
  GRADIENTS = 2 * LEVEL + 1,
  /** Gradients from these sizes on are steps 2, 3 and 4: JPEG-LS's thresholds for 8 bits. */
  STEP_2 = 3,
  STEP_3 = 7,
  STEP_4 = 21,
  /** A shape is three steps of -4 to 4, as the digits of a number in this base. */
  STEPS = 9,
  SHAPES = (STEPS * STEPS * STEPS + 1) / 2,
  /** Greater activity is taken as the last of these. */
  ACTIVITIES = 256,
  /** The class of a pixel that ends a run, which follows the 17 classes of activity. */
  AFTER_RUN = 17,
  CLASSES = 18,
}

/** These are part of the format. */
const enum Learning {
  /** Predictions are in sixteenths of a level, so that a small bias can tip the rounding. */
  FRACTION_BITS = 4,
  HALF_LEVEL = 1 << (FRACTION_BITS - 1),
  WHITE = 255 << FRACTION_BITS,
  /** Biases and sums follow about the last 2^5 pixels: steady, yet quick in a new area. */
  MEMORY_BITS = 5,
  HALF_MEMORY = 1 << (MEMORY_BITS - 1),
  /** An edge says little about the bias, so a larger miss counts as two levels. */
  MOST_MISS = 2 << FRACTION_BITS,
  /** The sum for a mean value of 2: the most that suits a Rice code with no low bits. */
  QUIET_SUM = 2 << MEMORY_BITS,
  /** The page before has a share in 64ths of a blended prediction. */
  SHARE_BITS = 6,
}

export function predictorOption(options: DpcmDecoderOptions): Predictor {
  return choiceOption("predictor", options.predictor, ["median", "linear", "frame", "blend"]);
}

export function usesHuffman(options: DpcmDecoderOptions): boolean {
  return choiceOption("coder", options.coder, ["rice", "huffman"]) === Coder.HUFFMAN;
}

/** The pixels that are kept of the page before. */
function framePixels(options: DpcmDecoderOptions): number {
  if (predictorOption(options) < Predictor.FRAME) return 0;
  const pixels = widthOption(options) * heightOption(options);
  if (pixels === 0 || pixels > 1 << 28) {
    throw new Error("this predictor needs a height, and a page of at most 2^28 pixels");
  }
  return pixels;
}

export function pixelModelBytes(options: DpcmDecoderOptions): number {
  const line = widthOption(options) + 1;
  const frame = framePixels(options);
  const contexts = Context.GRADIENTS + Context.ACTIVITIES + 2 * (Context.SHAPES + Context.CLASSES);
  return contexts + 2 * line + (frame > 0 ? line + frame : 0);
}

export class PixelModel {
  column = 0;
  row = 0;
  rowWidth = 0;
  /** The page before, and from the start of this page to the pixel at hand, this one. */
  readonly frame: Uint8Array | undefined;

  private readonly pixels: Uint8Array;
  private readonly errors: Uint8Array;
  /** How far each pixel is from that of the page before. */
  private readonly motions: Uint8Array | undefined;
  private left = 0;
  private corner = 0;
  private leftError = 0;
  private cornerError = 0;
  /** The sum of the motions of the left and the upper left pixel. */
  private motionBehind = 0;
  private frameAt = 0;

  /** From a gradient + 255 to one of nine steps, -4 to 4. */
  private readonly gradientSteps: Int8Array;
  /** From an activity to its class: two classes to each doubling. */
  private readonly activityClasses: Uint8Array;
  /** In 512ths. A shape and its negative share an element. */
  private readonly biases: Int16Array;
  /** Thirty-two times the mean folded residual of each class. */
  private readonly sums: Uint16Array;

  private pageHeight = 0;
  private method = Predictor.MEDIAN;
  /** Whether this page is predicted from the one before. */
  private followsFrame = false;
  private leftWeight = 0;
  private cornerWeight = 0;
  private aboveWeight = 0;

  // What `predict` found.
  private sixteenths = 0;
  private shape = 0;
  private activityClass = 0;

  constructor(options: DpcmDecoderOptions) {
    const line = widthOption(options) + 1;
    const frame = framePixels(options);
    this.pixels = new Uint8Array(line);
    this.errors = new Uint8Array(line);
    if (frame > 0) {
      this.motions = new Uint8Array(line);
      this.frame = new Uint8Array(frame);
    }
    this.biases = new Int16Array(Context.SHAPES);
    this.sums = new Uint16Array(Context.CLASSES);
    this.gradientSteps = new Int8Array(Context.GRADIENTS);
    this.activityClasses = new Uint8Array(Context.ACTIVITIES);
    for (let size = 1, activityClass = 0; size < 256; size++) {
      const step =
        size < Context.STEP_2 ? 1 : size < Context.STEP_3 ? 2 : size < Context.STEP_4 ? 3 : 4;
      this.gradientSteps[Context.LEVEL + size] = step;
      this.gradientSteps[Context.LEVEL - size] = -step;
      while (2 << activityClass <= (size + 1) * (size + 1)) activityClass++;
      this.activityClasses[size] = activityClass;
    }
  }

  /** Starts a stream whose pages fit. */
  begin(parameters: ArrayLike<number>): void {
    this.rowWidth = sideAt(parameters, PageSize.WIDTH);
    this.pageHeight = sideAt(parameters, PageSize.HEIGHT);
    this.method = parameters[DpcmParameter.PREDICTOR];
    this.leftWeight = coefficientAt(parameters, DpcmParameter.COEFFICIENTS);
    this.cornerWeight = coefficientAt(parameters, DpcmParameter.COEFFICIENTS + 2);
    this.aboveWeight = coefficientAt(parameters, DpcmParameter.COEFFICIENTS + 4);
    for (let shape = 0; shape < Context.SHAPES; shape++) this.biases[shape] = 0;
    for (let index = 0; index < Context.CLASSES; index++) this.sums[index] = Learning.QUIET_SUM;
    this.followsFrame = false;
    this.row = 0;
    this.beginPage();
    this.beginRow();
  }

  /** Whether a run starts here: the four neighbours are equal, or equal to the page before. */
  isFlat(): boolean {
    const column = this.column;
    if (this.followsFrame) {
      return this.motionBehind + this.motions![column] + this.motions![column + 1] === 0;
    }
    const { left, pixels } = this;
    return left === pixels[column] && left === this.corner && left === pixels[column + 1];
  }

  /** The pixel that would carry a run on. */
  runPixel(): number {
    return this.followsFrame ? this.frame![this.frameAt] : this.left;
  }

  /** Predicts the pixel at hand, and returns the remainder width of its Rice code. */
  predict(endsRun: boolean): number {
    const { column, left, corner, errors, gradientSteps } = this;
    const above = this.pixels[column];
    const ahead = this.pixels[column + 1] - above;
    const over = above - corner;
    const down = corner - left;
    const slope =
      (ahead < 0 ? -ahead : ahead) + (over < 0 ? -over : over) + (down < 0 ? -down : down);

    let guess: number;
    if (this.method === Predictor.LINEAR) {
      guess = this.leftWeight * left + this.cornerWeight * corner + this.aboveWeight * above;
      guess >>= Coefficient.FRACTION_BITS - Learning.FRACTION_BITS;
    } else {
      const low = left < above ? left : above;
      const high = left + above - low;
      guess = (corner >= high ? low : corner <= low ? high : left + over) << Learning.FRACTION_BITS;
      if (this.followsFrame) guess = this.withFrame(guess, slope);
    }
    const shape =
      Context.STEPS * Context.STEPS * gradientSteps[Context.LEVEL + ahead] +
      Context.STEPS * gradientSteps[Context.LEVEL + over] +
      gradientSteps[Context.LEVEL + down];
    guess +=
      shape < 0
        ? -(this.biases[-shape] >> Learning.MEMORY_BITS)
        : this.biases[shape] >> Learning.MEMORY_BITS;
    this.sixteenths = guess < 0 ? 0 : guess > Learning.WHITE ? Learning.WHITE : guess;
    this.shape = shape;

    const activity =
      slope + 2 * (this.leftError + errors[column]) + this.cornerError + errors[column + 1];
    const activityClass = endsRun
      ? Context.AFTER_RUN
      : this.activityClasses[activity < Context.ACTIVITIES ? activity : Context.ACTIVITIES - 1];
    this.activityClass = activityClass;
    let width = 0;
    for (const sum = this.sums[activityClass]; Learning.QUIET_SUM << width < sum;) width++;
    return width;
  }

  /** Ranks a pixel by its distance from the prediction, so that the nearer side comes first. */
  fold(pixel: number): number {
    const rounded = (this.sixteenths + Learning.HALF_LEVEL) >> Learning.FRACTION_BITS;
    const residual =
      this.sixteenths > rounded << Learning.FRACTION_BITS ? rounded - pixel : pixel - rounded;
    return ((residual << 1) ^ -((residual >> 7) & 1)) & 255;
  }

  unfold(value: number): number {
    const rounded = (this.sixteenths + Learning.HALF_LEVEL) >> Learning.FRACTION_BITS;
    const residual = (value >> 1) ^ ((value << 31) >> 31);
    return (
      (this.sixteenths > rounded << Learning.FRACTION_BITS
        ? rounded - residual
        : rounded + residual) & 255
    );
  }

  /** Learns from a predicted pixel and the value that it was coded as, and moves on. */
  learn(pixel: number, value: number): void {
    const { shape, sums, activityClass } = this;
    let miss = (pixel << Learning.FRACTION_BITS) - this.sixteenths;
    if (miss < -Learning.MOST_MISS) miss = -Learning.MOST_MISS;
    else if (miss > Learning.MOST_MISS) miss = Learning.MOST_MISS;
    if (shape < 0) this.biases[-shape] -= miss;
    else this.biases[shape] += miss;
    sums[activityClass] +=
      value - ((sums[activityClass] + Learning.HALF_MEMORY) >> Learning.MEMORY_BITS);
    this.advance(pixel, (value + 1) >> 1);
  }

  /** Moves past a pixel. One in a run has no error. */
  advance(pixel: number, error: number): void {
    const { column, pixels, errors } = this;
    this.corner = pixels[column];
    this.cornerError = errors[column];
    this.left = pixel;
    this.leftError = error;
    pixels[column] = pixel;
    errors[column] = error;
    if (this.method >= Predictor.FRAME) {
      const motion = Math.abs(pixel - this.frame![this.frameAt]) | 0;
      this.motionBehind = motion + this.motions![column];
      this.motions![column] = motion;
      this.frame![this.frameAt++] = pixel;
    }
    if (++this.column === this.rowWidth) this.endRow();
  }

  /** Trusts the page before and the median each by the square of the other's recent error. */
  private withFrame(median: number, slope: number): number {
    const before = this.frame![this.frameAt] << Learning.FRACTION_BITS;
    if (this.method === Predictor.FRAME) return before;
    const motion = this.motionBehind + this.motions![this.column] + this.motions![this.column + 1];
    const trust = slope * slope + 1;
    const share = ((trust << Learning.SHARE_BITS) / (trust + motion * motion + 1)) | 0;
    return median + (((before - median) * share) >> Learning.SHARE_BITS);
  }

  private endRow(): void {
    this.row = rowAfter(this.row, this.pageHeight);
    if (this.row === 0 && this.pageHeight > 0) {
      this.followsFrame = this.method >= Predictor.FRAME;
      this.beginPage();
    }
    this.beginRow();
  }

  private beginPage(): void {
    for (let column = 0; column < this.rowWidth; column++) {
      this.pixels[column] = 0;
      this.errors[column] = 0;
      if (this.motions) this.motions[column] = 0;
    }
    this.frameAt = 0;
  }

  /** A neighbour that lies outside the page is replaced by the pixel above. */
  private beginRow(): void {
    const { pixels, errors, motions, rowWidth } = this;
    this.column = 0;
    this.left = this.corner = pixels[0];
    this.leftError = this.cornerError = errors[0];
    pixels[rowWidth] = pixels[rowWidth - 1];
    errors[rowWidth] = errors[rowWidth - 1];
    if (motions) {
      this.motionBehind = 2 * motions[0];
      motions[rowWidth] = motions[rowWidth - 1];
    }
  }
}
