// Results of the build's slow steps, kept on disk under a hash of all that they depend on.
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { join } from "node:path";

const FOLDER = process.env.BUILD_CACHE ?? ".cache/build";
/** Long enough to come back to a branch; short enough that the folder stays small. */
const KEPT_FOR_MS = 7 * 24 * 60 * 60 * 1000;

/** @param {unknown} value Anything that JSON can hold. */
export const hashOf = (value) => createHash("sha256").update(JSON.stringify(value)).digest("hex");

/**
 * The result of `make`, which is called only if no earlier build had the same `inputs`.
 * @template Result
 * @param {unknown[]} inputs
 * @param {() => Result | Promise<Result>} make
 * @returns {Promise<Result>}
 */
export async function cached(inputs, make) {
  const path = join(FOLDER, hashOf(inputs));
  if (fs.existsSync(path)) return JSON.parse(fs.readFileSync(path, "utf8"));
  const result = await make();
  fs.mkdirSync(FOLDER, { recursive: true });
  // Renamed into place, so that a build that is stopped leaves no half of an entry.
  fs.writeFileSync(`${path}.${process.pid}`, JSON.stringify(result));
  fs.renameSync(`${path}.${process.pid}`, path);
  return result;
}

export function dropOldEntries() {
  for (const name of fs.existsSync(FOLDER) ? fs.readdirSync(FOLDER) : []) {
    const path = join(FOLDER, name);
    const written = fs.statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
    if (Date.now() - written > KEPT_FOR_MS) fs.rmSync(path, { force: true });
  }
}
