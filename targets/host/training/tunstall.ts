// Makes Tunstall codebooks, and says what they spend on a source.

import { symbolWidthOption } from "../../../src/entropy/symbol-width";
import {
  listWords,
  readTunstallCodebook,
  spellWord,
  type TunstallCodebook,
} from "../../../src/entropy/tunstall/tunstall-codebook";
import { wordBitsOption } from "../../../src/entropy/tunstall/tunstall-tree";
import { UsageError, withOptions } from "../errors";
import { listWeights, showSymbol, totalOf, type Weights } from "./weights";

export type TunstallCodebookOptions = Omit<TunstallCodebook, "words">;

interface Word {
  symbols: number[];
  probability: number;
}

/**
 * Tunstall's construction: from the single symbols on, the likeliest word is replaced by all its
 * extensions for as long as the words fit in `wordBits` (default 10). A weight of 0 is in no word.
 */
export function buildTunstallCodebook(
  weights: Weights,
  options: TunstallCodebookOptions = {},
): TunstallCodebook {
  const symbolBits = withOptions(() => symbolWidthOption(options));
  const wordBits = withOptions(() => wordBitsOption(options));
  const probabilities = probabilitiesOf(weights, symbolBits);
  const alphabet = probabilities.flatMap((probability, symbol) => (probability > 0 ? symbol : []));
  // A tree needs a second symbol to branch.
  if (alphabet.length === 1) alphabet.splice(0, 1, alphabet[0] & ~1, alphabet[0] | 1);
  if (alphabet.length > 1 << wordBits) {
    throw new UsageError(`${alphabet.length} symbols are too many for codes of ${wordBits} bits`);
  }
  const extend = ({ symbols, probability }: Word): Word[] =>
    alphabet.map((symbol) => ({
      symbols: [...symbols, symbol],
      probability: probability * (probabilities[symbol] ?? 0),
    }));
  const words = extend({ symbols: [], probability: 1 });
  while (words.length + alphabet.length - 1 <= 1 << wordBits) {
    const likeliest = words.reduce((a, b) => (b.probability > a.probability ? b : a));
    words.splice(words.indexOf(likeliest), 1, ...extend(likeliest));
  }
  return {
    symbolBits,
    wordBits,
    words: words.map(({ symbols }) => spellWord(symbols, symbolBits)),
  };
}

/** The code bits that each symbol costs: the width of a code over the mean length of a word. */
export function tunstallRate(codebook: TunstallCodebook, weights: Weights): number {
  const { alphabet, symbolWidth, codeWidth } = withOptions(() => readTunstallCodebook(codebook));
  const probabilities = probabilitiesOf(weights, symbolWidth);
  const foreign = probabilities.findIndex((each, symbol) => each > 0 && !alphabet.includes(symbol));
  if (foreign >= 0) throw new UsageError(`${showSymbol(foreign)} is in no word of the codebook`);
  const shares = listWords(codebook).byCode.map((word) =>
    word.reduce((share, symbol) => share * (probabilities[symbol] ?? 0), word.length),
  );
  return codeWidth / totalOf(shares);
}

function probabilitiesOf(weights: Weights, symbolBits: number): number[] {
  const list = listWeights(weights, symbolBits);
  const total = totalOf(list);
  return list.map((weight) => weight / total);
}
