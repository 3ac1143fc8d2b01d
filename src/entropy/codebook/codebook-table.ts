import type { PrefixCode } from "../prefix/prefix-code";
import type { PrefixTable } from "../prefix/prefix-table";

/** Makes an empty `table` decode `code`, canonical or not. */
export function loadCode(table: PrefixTable, code: PrefixCode): void {
  for (let symbol = 0; symbol < code.lengths.length; symbol++) {
    if (code.lengths[symbol] > 0) table.addWord(symbol, code.words[symbol], code.lengths[symbol]);
  }
}
