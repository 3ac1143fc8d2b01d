import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { parse } from "csv-parse/sync";
import { logInfo, pack, unpack } from "../../dist/esm/targets/node/index.mjs";

export const casePath = (name) => fileURLToPath(new URL(`cases/${name}`, import.meta.url));
export const readCase = (name) => readFileSync(casePath(name));

export const cellsOf = (csv, options) =>
  parse(csv, { relax_column_count: true, relax_quotes: true, ...options });
export const roundTrip = (file, options) => unpack(pack(file, options), { verbatim: true });
export const kindsIn = (file, options) =>
  logInfo(pack(file, options)).columns.map(({ kind }) => kind);

/** The cells that come back, and what pack said. */
export function packed(file, options) {
  const notices = [];
  const log = pack(file, { ...options, notice: (message) => notices.push(message) });
  return { log, notices, rows: cellsOf(unpack(log, { verbatim: true })) };
}
