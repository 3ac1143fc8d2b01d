// Group 3 data states no width, but the runs of each one-dimensional line add up to it.

import { Eol, Run } from "../../../../src/image/fax/fax-codes";
import { faxTables } from "../../../../src/image/fax/fax-tables";
import { Prefix } from "../../../../src/entropy/prefix/prefix-table";
import type { FaxOptions } from "../../../../src/image/fax/fax-options";
import { MAX_SIDE } from "../image";

export const WIDTH_SAMPLE_BYTES = 1 << 16;

/** The commonest length among the first lines that follow an end of line, if any is whole. */
export function measureFaxWidth(
  coded: Uint8Array,
  scheme: FaxOptions["scheme"],
): number | undefined {
  const bytes = coded.subarray(0, WIDTH_SAMPLE_BYTES);
  const tables = faxTables();
  const windowAt = (bit: number): number => {
    const at = bit >> 3;
    return (((bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2]) >> (8 - (bit & 7))) & 0xffff;
  };
  const lineLength = (bit: number): number => {
    for (let length = 0, colour = 0; ;) {
      const entry = tables[colour].lookUp(windowAt(bit));
      if (entry === 0) return windowAt(bit) >> (16 - Eol.ZEROS) === 0 ? length : 0;
      const run = entry & Prefix.SYMBOL_MASK;
      bit += entry >> Prefix.LENGTH_SHIFT;
      length += run;
      if (run < Run.LEAST_MAKE_UP) colour ^= 1;
    }
  };

  // In two dimensions, a tag of 1 marks the lines to measure.
  const [start, startBits] = scheme === "g3-2d" ? [3, Eol.LENGTH + 1] : [1, Eol.LENGTH];
  const votes = new Map<number, number>();
  for (let bit = 0; bit < 8 * bytes.length; bit++) {
    const length = windowAt(bit) >> (16 - startBits) === start ? lineLength(bit + startBits) : 0;
    if (length > 0 && length <= MAX_SIDE) votes.set(length, (votes.get(length) ?? 0) + 1);
  }
  return [...votes].sort((a, b) => b[1] - a[1])[0]?.[0];
}
