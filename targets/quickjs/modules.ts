// The built device code, for the simulator and for `flash`, and folders of users' modules.

import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { UsageError } from "../host/errors";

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

/** The paths of the modules in some folders, by name. The first folder that has a name gives it. */
export function modulesIn(folders: string[]): Map<string, string> {
  const paths = new Map<string, string>();
  for (const folder of folders) {
    if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
      throw new UsageError(`there is no module folder ${folder}`);
    // Sorted, `a.js` comes before `a.min.js`.
    for (const file of readdirSync(folder).sort()) {
      if (!file.endsWith(".js")) continue;
      for (const name of [file, file.replace(/(\.min)?\.js$/, "")])
        if (!paths.has(name)) paths.set(name, join(folder, file));
    }
  }
  return paths;
}
