// The stand-in for a Puck.js that ESPRUINO_ARM names: Espruino as Thumb code, run by qemu-arm, with
// a Puck.js's memory and mapped flash. It keeps its flash in the file espruino.flash.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { moduleText } from "./engines.mjs";
import { inScratchFolder, ROOT, runTool } from "./environment.mjs";
import { filesIn, imageOf } from "./storage-image.mjs";

export const hasArmBoard = Boolean(process.env.ESPRUINO_ARM);

/** Storage files for the named modules. */
export const moduleFiles = (...names) =>
  Object.fromEntries(names.map((name) => [name, moduleText(name)]));

/**
 * Runs `script` until no timer is left, on a flash that holds `files` or is `flash`. Returns the
 * lines that it printed, the flash and its files. Throws if the script does.
 */
export function runOnArm(script, { files = {}, flash = imageOf(files), qemu = [], env } = {}) {
  return inScratchFolder((cwd) => {
    writeFileSync(join(cwd, "espruino.flash"), flash);
    writeFileSync(join(cwd, "script.js"), `${script}\nprint("@@end");`, "latin1");
    const args = [...qemu, process.env.ESPRUINO_ARM, "script.js"];
    const { stdout, stderr, error } = spawnSync("qemu-arm", args, {
      cwd,
      env: { ...process.env, ...env },
      encoding: "latin1",
      maxBuffer: 1 << 28,
      timeout: 600_000,
    });
    if (error || !stdout.includes("@@end") || stdout.includes("Uncaught"))
      throw new Error(`the ARM board failed: ${error ?? stdout.slice(-1500) + stderr}`);
    const lines = stdout
      // What is left of a prompt that a print has wiped.
      .replace(/>?\r?.\[J|\r/g, "")
      .split(/Support Espruino\n|Donate\n/)
      .at(-1)
      .split("\n")
      .filter((line) => !/^(>?|@@end)$/.test(line));
    const after = readFileSync(join(cwd, "espruino.flash"));
    return { lines, flash: after, files: filesIn(after), stderr };
  });
}

function countingPlugin() {
  const plugin = join(ROOT, ".cache/count-instructions.so");
  if (!existsSync(plugin)) {
    mkdirSync(join(ROOT, ".cache"), { recursive: true });
    const source = join(ROOT, "../shared/tools/count-instructions.c");
    runTool("cc", ["-shared", "-fPIC", "-O2", source, "-o", plugin]);
  }
  return plugin;
}

/**
 * The ARM instructions that one more turn takes, as the difference of a long and a short run.
 * `scriptOf(turns)` must leave no timer pending.
 */
export function instructionsPerTurn(scriptOf, { files, short = 100, long = 1100 } = {}) {
  const count = (turns) => {
    const { stderr } = runOnArm(scriptOf(turns), { files, qemu: ["-plugin", countingPlugin()] });
    return Number(/INSNS (\d+)/.exec(stderr)[1]);
  };
  return (count(long) - count(short)) / (long - short);
}
