// A Tunstall code that both ends know beforehand: trained on a host, or written by a user. Its
// tree is laid out as in tunstall-tree.ts, with inner nodes in the order that the words meet them.

import { integerOption } from "../../core/options";
import { addToFingerprint, fingerprintBytes } from "../fingerprint";
import { symbolWidthOption } from "../symbol-width";
import { Tunstall } from "./tunstall-tree";

/** A list of symbols, or text. A character is a byte, or a narrower symbol's hexadecimal digit. */
export type TunstallWord = string | number[];

export interface TunstallCodebook {
  /** The words in the order of their codes, or each word's code, as in `{ a: "00", ba: "01" }`. */
  words: TunstallWord[] | { [word: string]: string };
  /** The width of a symbol: 1, 2, 4 or 8 bits. Default 8. */
  symbolBits?: number;
  /** The width of a code, 2 to 12 bits. By default that of the codes given, or the least that fits. */
  wordBits?: number;
}

/** @internal A checked codebook, in plain arrays. Each half copies the ones that it needs. */
export interface TunstallCode {
  symbolWidth: number;
  codeWidth: number;
  /** By rank, ascending. */
  alphabet: number[];
  /** By slot: a code, or `Tunstall.INNER` and a node. */
  slotLinks: number[];
  slotOfNode: number[];
  /** With a hole for each code that has no word. */
  slotOfCode: number[];
  longestWord: number;
}

export const enum CodebookHeader {
  /** The symbol width, the code width, and three bytes that name the codebook. */
  PARAMETERS = 5,
}

/** @internal The symbols of each word, by its code, and the codes' width. */
export function listWords(codebook: TunstallCodebook): { byCode: number[][]; codeWidth: number } {
  const given = codebook && codebook.words;
  if (!given || typeof given !== "object") throw new Error("a codebook must have words");
  const symbolWidth = symbolWidthOption(codebook);
  const byCode: number[][] = [];
  let width = codebook.wordBits;
  if (Array.isArray(given)) {
    integerOption("the number of words", given.length, 2, 1 << Tunstall.MAX_WORD_BITS);
    given.forEach((word) => byCode.push(symbolsOf(word, symbolWidth)));
    if (width === undefined) for (width = 2; 1 << width < given.length;) width++;
  } else {
    Object.keys(given).forEach((word) => {
      const bits = given[word];
      const isBits =
        typeof bits === "string" && bits.split("0").join("").split("1").join("") === "";
      if (isBits && width === undefined) width = bits.length;
      if (!isBits || bits.length !== width) {
        throw new Error('the code of "' + word + '" must be zeros and ones, as long as the others');
      }
      integerOption("the length of a code", width, 2, Tunstall.MAX_WORD_BITS);
      if (byCode[parseInt(bits, 2)]) throw new Error("two words have the code " + bits);
      byCode[parseInt(bits, 2)] = symbolsOf(word, symbolWidth);
    });
    if (byCode.length === 0) throw new Error("a codebook must have words");
  }
  const codeWidth = integerOption("wordBits", width, 2, Tunstall.MAX_WORD_BITS);
  if (byCode.length > 1 << codeWidth) {
    throw new Error(byCode.length + " words are too many for codes of " + codeWidth + " bits");
  }
  return { byCode, codeWidth };
}

/** @internal Throws, and says why, unless any run of the symbols splits into words in one way. */
export function readTunstallCodebook(codebook: TunstallCodebook): TunstallCode {
  const { byCode, codeWidth } = listWords(codebook);
  const code: TunstallCode = {
    symbolWidth: symbolWidthOption(codebook),
    codeWidth,
    alphabet: alphabetOf(byCode),
    slotLinks: [],
    slotOfNode: [0],
    slotOfCode: [],
    longestWord: 0,
  };
  byCode.forEach((word, number) => addWord(code, word, number));
  for (let slot = 0; slot < code.slotOfNode.length * code.alphabet.length; slot++) {
    if (code.slotLinks[slot] === undefined) {
      throw new Error("the codebook lacks a word that starts with " + showSlot(code, slot));
    }
  }
  return code;
}

/** @internal The header's parameters. The fingerprint is of the alphabet, and then of the links. */
export function codebookParameters(code: TunstallCode): number[] {
  const hash = code.alphabet.concat(code.slotLinks).reduce(addToFingerprint, 1);
  return [code.symbolWidth, code.codeWidth].concat(fingerprintBytes(hash));
}

function symbolsOf(word: TunstallWord, symbolWidth: number): number[] {
  const isText = typeof word === "string";
  if (!(isText || Array.isArray(word)) || word.length === 0) {
    throw new Error("a word must be text or a list of symbols, and not empty");
  }
  const name = "each symbol of the word " + JSON.stringify(word);
  const symbols: number[] = [];
  for (let at = 0; at < word.length; at++) {
    let symbol = isText ? word.charCodeAt(at) : word[at];
    if (isText && symbolWidth < 8) symbol = parseInt(word.charAt(at), 16);
    symbols.push(integerOption(name, symbol, 0, (1 << symbolWidth) - 1));
  }
  return symbols;
}

function alphabetOf(words: number[][]): number[] {
  const isUsed: boolean[] = [];
  words.forEach((word) => {
    for (const symbol of word) isUsed[symbol] = true;
  });
  const alphabet: number[] = [];
  isUsed.forEach((_, symbol) => alphabet.push(symbol));
  if (alphabet.length < 2) throw new Error("a codebook must have at least two symbols");
  return alphabet;
}

function addWord(code: TunstallCode, word: number[], number: number): void {
  const { alphabet, slotLinks, slotOfNode } = code;
  let link: number = Tunstall.INNER;
  let slot = 0;
  for (let at = 0; at < word.length; at++) {
    slot = (link - Tunstall.INNER) * alphabet.length + alphabet.indexOf(word[at]);
    const isLast = at === word.length - 1;
    link = slotLinks[slot];
    if (link === undefined) {
      link = isLast ? number : Tunstall.INNER | (slotOfNode.push(slot) - 1);
      slotLinks[slot] = link;
    } else if (isLast || link < Tunstall.INNER) {
      throw new Error("the word " + showSlot(code, slot) + " is given twice, or starts another");
    }
    if (slotOfNode.length > 1 << Tunstall.MAX_WORD_BITS) {
      throw new Error("the codebook lacks words: these are too long for their number");
    }
  }
  code.slotOfCode[number] = slot;
  code.longestWord = Math.max(code.longestWord, word.length) | 0;
}

/** The symbols from the root down to `slot`, as a codebook would spell them. */
function showSlot(code: TunstallCode, slot: number): string {
  const count = code.alphabet.length;
  const symbols = [code.alphabet[slot % count]];
  while (slot >= count) {
    slot = code.slotOfNode[(slot / count) | 0];
    symbols.unshift(code.alphabet[slot % count]);
  }
  return JSON.stringify(spellWord(symbols, code.symbolWidth));
}

/** @internal Text where every symbol is printable, and otherwise the list. */
export function spellWord(symbols: number[], symbolWidth: number): TunstallWord {
  if (symbolWidth < 8) return symbols.map((symbol) => symbol.toString(16)).join("");
  if (!symbols.every((symbol) => symbol >= 0x20 && symbol < 0x7f)) return symbols;
  return symbols.map((symbol) => String.fromCharCode(symbol)).join("");
}
