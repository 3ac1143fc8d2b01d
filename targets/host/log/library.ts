import { joinChunks } from "../chunks";
import { readTable, type TableOptions } from "../table/read-table";
import { type LogOptions, packTable } from "./pack/pack";

export interface PackOptions extends LogOptions, TableOptions {}

/** Does what `bitwring pack` does, on a whole file in memory. */
export function pack(csv: Uint8Array | string, options: PackOptions = {}): Uint8Array {
  const table = readTable([typeof csv === "string" ? new TextEncoder().encode(csv) : csv], options);
  return joinChunks(packTable(table, options));
}
