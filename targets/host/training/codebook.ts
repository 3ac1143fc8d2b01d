// Makes and checks codebooks, the prefix codes that are kept in firmware.

import { integerOption } from "../../../src/core/options";
import { Block } from "../../../src/entropy/huffman/block-format";
import { type Codebook, kraftSum, readCodebook } from "../../../src/entropy/codebook/codebook";
import { huffmanLengths } from "../../../src/entropy/prefix/prefix-lengths";
import { shannonFanoLengths } from "../../../src/entropy/huffman/shannon-fano-lengths";
import { DataError, UsageError, withOptions } from "../errors";
import { countSymbols, listWeights, showSymbol, totalOf, type Weights } from "./weights";

export interface CodebookOptions {
  /** Default "huffman". */
  method?: "huffman" | "shannon-fano";
  /** The width of a symbol, 1 to 8 bits. Default 8. */
  symbolBits?: number;
}

const RULES = { huffman: huffmanLengths, "shannon-fano": shannonFanoLengths };

/** What weights are scaled to sum to, unless they are whole numbers with a smaller sum. */
const WEIGHT_TOTAL = 2 ** 30;

/** @internal */
export const symbolBitsOf = (options: CodebookOptions): number =>
  withOptions(() => integerOption("symbolBits", options.symbolBits, 1, 8, 8));

/** The code for symbols with these counts or probabilities. A weight of 0 gets no word. */
export function buildCodebook(weights: Weights, options: CodebookOptions = {}): Codebook {
  const { method = "huffman" } = options;
  const symbolBits = symbolBitsOf(options);
  if (!Object.hasOwn(RULES, method)) throw new UsageError("method must be huffman or shannon-fano");
  const values = listWeights(weights, symbolBits);
  const total = totalOf(values);
  const exact = total <= WEIGHT_TOTAL && values.every(Number.isInteger);
  const scaled = exact ? values : values.map((each) => Math.ceil((each / total) * WEIGHT_TOTAL));
  const lengths = new Uint8Array(values.length);
  const order = new Uint16Array(values.length);
  RULES[method](Int32Array.from(scaled), order, lengths, Block.MAX_WORD_BITS);
  return { symbolBits, lengths: Array.from(lengths, (length) => length.toString(16)).join("") };
}

/** The code for data like `sample`. Every symbol gets a word, so it can encode any other data too. */
export function trainCodebook(sample: Uint8Array, options: CodebookOptions = {}): Codebook {
  return codebookForCounts(countSymbols([sample], symbolBitsOf(options)), options);
}

/** Returns a codebook's Kraft sum. Throws a `UsageError` that says why if it is no prefix code. */
export function checkCodebook(codebook: Codebook): number {
  return kraftSum(withOptions(() => readCodebook(codebook)));
}

/** The mean length of a word, in bits, for a source with these counts or probabilities. */
export function expectedLength(codebook: Codebook, weights: Weights): number {
  const { lengths, symbolBits } = withOptions(() => readCodebook(codebook));
  const list = listWeights(weights, symbolBits);
  const wordless = list.findIndex((weight, symbol) => weight > 0 && lengths[symbol] === 0);
  if (wordless >= 0) throw new UsageError(`${showSymbol(wordless)} has no word in the codebook`);
  return totalOf(list.map((weight, symbol) => weight * lengths[symbol])) / totalOf(list);
}

/** @internal */
export function codebookForCounts(counts: Float64Array, options: CodebookOptions): Codebook {
  const total = counts.reduce((sum, count) => sum + count);
  if (total === 0) throw new DataError("there is no data to learn from");
  // The rarest symbols, and those that the sample lacks, weigh what the longest word is worth.
  const least = Math.min(total, 2 * (total - Math.max(...counts)) || 1) / 2 ** Block.MAX_WORD_BITS;
  const weights = counts.map((count) => Math.max(count, least));
  return buildCodebook(weights, options);
}
