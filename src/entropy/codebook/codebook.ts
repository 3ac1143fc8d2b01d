// A prefix code that both ends know beforehand: trained on a host, or written by a user.

import { integerOption } from "../../core/options";
import { assignWords, Canonical } from "../prefix/prefix-canonical";
import { PrefixCode, prefixCodeBytes } from "../prefix/prefix-code";
import { addToFingerprint, fingerprintBytes } from "../fingerprint";
import { Prefix } from "../prefix/prefix-table";

/** It has either `lengths` or `words`. */
export interface Codebook {
  /** The width of a symbol, 1 to 8 bits. Default 8. */
  symbolBits?: number;
  /** A canonical code: a hexadecimal digit for each symbol, its word's length, or 0 for none. */
  lengths?: string;
  /** Any prefix code, such as `{ a: "0", 10: "11" }`. A key is a number or one other character. */
  words?: { [symbol: string]: string } | string[];
}

export function codebookSymbolBits(codebook: Codebook): number {
  if (!codebook || !codebook.lengths === !codebook.words) {
    throw new Error("a codebook must have either lengths or words");
  }
  return integerOption("symbolBits", codebook.symbolBits, 1, 8, 8);
}

/** The tables that `readCodebook` makes. */
export function codebookBytes(codebook: Codebook): number {
  const scratch = codebook && codebook.lengths ? 2 * Canonical.LENGTH_SLOTS : 0;
  return prefixCodeBytes(codebookSymbolBits(codebook)) + scratch;
}

/** Checks a codebook and builds its code. Throws unless it is a prefix code. */
export function readCodebook(codebook: Codebook): PrefixCode {
  const code = new PrefixCode(codebookSymbolBits(codebook));
  let words: string[] = [];
  if (codebook.lengths) readLengths(codebook.lengths, code);
  else words = readWords(codebook.words as Record<string, string>, code);
  const sum = kraftSum(code);
  if (sum === 0) throw new Error("the codebook has no words");
  if (sum > 1) throw new Error("not a prefix code: the Kraft sum is " + sum + ", more than 1");
  // In sorted order, a word that begins any other begins the next.
  words.sort();
  for (let index = 1; index < words.length; index++) {
    if (words[index].indexOf(words[index - 1]) === 0) {
      throw new Error("not a prefix code: " + words[index] + " starts with " + words[index - 1]);
    }
  }
  return code;
}

/** The share of all bit strings that start with a word: 1 for a code without gaps. */
export function kraftSum(code: PrefixCode): number {
  let sum = 0;
  for (let symbol = 0; symbol < code.lengths.length; symbol++) {
    if (code.lengths[symbol] > 0) sum += 1 << (Prefix.MAX_LENGTH - code.lengths[symbol]);
  }
  return sum / (1 << Prefix.MAX_LENGTH);
}

/** The fingerprint of each symbol's word with a 1 in front, or of 0 where it has none. */
export function fingerprint(code: PrefixCode): number[] {
  let hash = 0;
  for (let symbol = 0; symbol < code.lengths.length; symbol++) {
    const length = code.lengths[symbol];
    hash = addToFingerprint(hash, length && (1 << length) | code.words[symbol]);
  }
  return fingerprintBytes(hash);
}

function readLengths(digits: string, code: PrefixCode): void {
  const count = code.lengths.length;
  if (typeof digits !== "string" || digits.length > count) {
    throw new Error("lengths must be a string of at most " + count + " digits");
  }
  for (let symbol = 0; symbol < digits.length; symbol++) {
    const length = "0123456789abcdef".indexOf(digits.charAt(symbol).toLowerCase());
    if (length < 0) throw new Error("the length of symbol " + symbol + " is not hexadecimal");
    code.lengths[symbol] = length;
  }
  assignWords(code.lengths, code.words, new Uint16Array(Canonical.LENGTH_SLOTS));
}

function readWords(words: Record<string, string>, code: PrefixCode): string[] {
  return Object.keys(words).map((key) => {
    const word = words[key];
    let symbol = key.length === 1 ? key.charCodeAt(0) : -1;
    if (consistsOf(key, "0123456789")) symbol = parseInt(key, 10);
    integerOption('symbol "' + key + '"', symbol, 0, code.lengths.length - 1);
    if (typeof word !== "string" || word.length > Prefix.MAX_LENGTH || !consistsOf(word, "01")) {
      throw new Error('the word of "' + key + '" must be a string of 1 to 16 zeros and ones');
    }
    if (code.lengths[symbol] > 0) throw new Error("symbol " + symbol + " has two words");
    code.lengths[symbol] = word.length;
    code.words[symbol] = parseInt(word, 2);
    return word;
  });
}

/** Small boards are built without regular expressions. */
function consistsOf(text: string, characters: string): boolean {
  return text !== "" && text.split("").every((character) => characters.indexOf(character) >= 0);
}
