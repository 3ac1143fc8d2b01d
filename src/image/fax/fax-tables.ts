// The fax code words, arranged for decoding. The symbol of a run's word is the run's length.

import { PrefixTable, prefixTableBytes } from "../../entropy/prefix/prefix-table";
import { markedLength, markedWords, Run, Word } from "./fax-codes";

export const enum FaxTable {
  RUN_BITS = 8,
  MODE_BITS = 7,
  /** How many words of each colour are longer than RUN_BITS. */
  LONG_WHITE = 29,
  LONG_BLACK = 90,
}

export function faxTableBytes(): number {
  return (
    prefixTableBytes(FaxTable.RUN_BITS, FaxTable.LONG_WHITE) +
    prefixTableBytes(FaxTable.RUN_BITS, FaxTable.LONG_BLACK) +
    prefixTableBytes(FaxTable.MODE_BITS, 0)
  );
}

/** The tables of white runs, black runs and modes, in that order. */
export function faxTables(): PrefixTable[] {
  const tables = [
    new PrefixTable(FaxTable.RUN_BITS, FaxTable.LONG_WHITE),
    new PrefixTable(FaxTable.RUN_BITS, FaxTable.LONG_BLACK),
    new PrefixTable(FaxTable.MODE_BITS, 0),
  ];
  const words = markedWords();
  for (let index = 0; index < Word.COUNT; index++) {
    const place = index % Word.PER_COLOUR;
    const symbol =
      place < Run.LEAST_MAKE_UP ? place : (place - Run.LEAST_MAKE_UP + 1) << Run.MAKE_UP_BITS;
    const length = markedLength(words[index]);
    tables[(index / Word.PER_COLOUR) | 0].addWord(symbol, words[index] - (1 << length), length);
  }
  return tables;
}
