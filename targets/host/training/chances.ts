import { Interval } from "../../../src/entropy/arithmetic/binary-interval";
import {
  Cell,
  ContextModel,
  type ContextOptions,
  contextWidthOption,
  modelCells,
} from "../../../src/entropy/arithmetic/context-model";
import { symbolWidthOption } from "../../../src/entropy/symbol-width";
import { withOptions } from "../errors";

/** The `zeroChances` with which an `ArithmeticEncoder` of these options best codes `sample`. */
export function trainChances(sample: Uint8Array, options: ContextOptions = {}): number[] {
  return chancesOfChunks([sample], options);
}

/** @internal */
export function chancesOfChunks(chunks: Iterable<Uint8Array>, options: ContextOptions): number[] {
  const cells = withOptions(() => modelCells(options));
  const model = new ContextModel(cells);
  model.begin(symbolWidthOption(options), contextWidthOption(options), false);
  const counts = [new Float64Array(cells), new Float64Array(cells)];
  for (const chunk of chunks) {
    for (const byte of chunk) {
      for (let shift = 7; shift >= 0; shift--) {
        const bit = (byte >> shift) & 1;
        if (model.cell !== Cell.NONE) counts[bit][model.cell]++;
        model.update(bit);
      }
    }
  }
  // Half a count more for either bit keeps what the sample lacks from being impossible.
  return Array.from(counts[0], (zeros, cell) => {
    const probability = (2 * Interval.EVEN * (zeros + 0.5)) / (zeros + counts[1][cell] + 1);
    return Math.min(0xffff, Math.max(1, Math.round(probability)));
  });
}
