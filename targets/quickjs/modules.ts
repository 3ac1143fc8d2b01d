// The built device code, for the simulator and for `flash`.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** This file is built into dist/FORMAT/targets/quickjs. */
const DIST = join(dirname(fileURLToPath(import.meta.url)), "../../..");

/** `require` of this name gives the single bundle. */
export const BUNDLE = "bitwring";

export function moduleNames(): string[] {
  return readdirSync(join(DIST, "espruino")).map((file) => file.replace(/\.js$/, ""));
}

export function moduleText(name: string): string | undefined {
  const path = join(DIST, name === BUNDLE ? "" : "espruino", `${name}.js`);
  return /^[a-z\d-]+$/.test(name) && existsSync(path) ? readFileSync(path, "utf8") : undefined;
}

/** The names that `source` asks for, as Espruino's own tools find them. */
export function requiredNames(source: string): string[] {
  return [
    ...new Set(
      [...source.matchAll(/\brequire\(\s*(["'`])([^"'`\n]+)\1\s*\)/g)].map((match) => match[2]),
    ),
  ];
}
