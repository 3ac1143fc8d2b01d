// What a test may find on the machine. Without it a test is skipped, but in CI that is a failure.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const CLI = join(ROOT, "dist/esm/targets/node/cli/main.mjs");

export const corpusPath = (name = "") => join(ROOT, "../shared/corpus", name);
export const readCorpus = (name) => new Uint8Array(readFileSync(corpusPath(name)));
export const hasCorpus = existsSync(corpusPath());

/** For `it.skipIf(!hasTools("gzip"))`. Throws where `REQUIRE_TOOLS` is set and one is missing. */
export function hasTools(...names) {
  const folders = process.env.PATH.split(delimiter);
  const missing = names.filter((name) => !folders.some((folder) => existsSync(join(folder, name))));
  if (missing.length > 0 && process.env.REQUIRE_TOOLS) throw new Error(`not installed: ${missing}`);
  return missing.length === 0;
}

/** Runs a program and returns its standard output. Throws unless it exits 0. */
export function runTool(name, args, input, options = {}) {
  const result = spawnSync(name, args, { input, maxBuffer: 1 << 28, ...options });
  if (result.status !== 0) throw new Error(`${name} failed: ${result.error ?? result.stderr}`);
  return new Uint8Array(result.stdout);
}

/** Runs our command line. `stdout` is a Buffer and `stderr` a string. */
export function runCli(args, options = {}) {
  const result = spawnSync(process.execPath, [CLI, ...args], { maxBuffer: 1 << 28, ...options });
  return { status: result.status, stdout: result.stdout, stderr: String(result.stderr) };
}

/** Calls `work` with an empty folder, and removes the folder when it has returned or settled. */
export function inScratchFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), "bitwring-"));
  const remove = () => rmSync(folder, { recursive: true, force: true });
  let result;
  try {
    result = work(folder);
    return result instanceof Promise ? result.finally(remove) : result;
  } finally {
    if (!(result instanceof Promise)) remove();
  }
}
