// `npm run thumb` compiles targets/thumb with arm-none-eabi-gcc, and writes the bytes to
// targets/thumb/compiled.ts. With `--check` it only fails if they differ from those that are there.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const COMPILED = "targets/thumb/compiled.ts";
const FLAGS = `-std=c99 -Os -Wall -Wextra -Werror -mcpu=cortex-m3 -mthumb -mfloat-abi=soft -fpie
  -ffreestanding -fno-tree-loop-distribute-patterns -fno-ipa-cp
  -fno-inline-functions-called-once -fno-thread-jumps -fno-tree-loop-optimize -fno-tree-vrp
  -fno-move-loop-invariants -nostdlib -T targets/thumb/writer.ld`.split(/\s+/);
/** A board holds one piece at a time beside the code, as base64 and as bytes. */
const PIECE_BYTES = 384;

/** @param {boolean} withBest */
function compile(withBest) {
  const folder = mkdtempSync(join(tmpdir(), "bitwring-"));
  const [elf, binary] = [join(folder, "writer.elf"), join(folder, "writer.bin")];
  try {
    const source = [`-DWITH_BEST=${Number(withBest)}`, "targets/thumb/writer.c"];
    execFileSync("arm-none-eabi-gcc", [...FLAGS, ...source, "-o", elf], { stdio: "inherit" });
    execFileSync("arm-none-eabi-objcopy", ["-O", "binary", elf, binary], { stdio: "inherit" });
    return readFileSync(binary);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/**
 * @param {string} name
 * @param {Buffer} code
 */
function loader(name, code) {
  const lines = [`export function ${name}(take: (base64: string) => void): void {`];
  for (let at = 0; at < code.length; at += PIECE_BYTES)
    lines.push(`  take("${code.toString("base64", at, at + PIECE_BYTES)}");`);
  return `${lines.join("\n")}\n}\n`;
}

const [fast, best] = [compile(false), compile(true)];
const text = `// Made from the C in this folder by \`npm run thumb\`. Do not edit.

export const enum CodeBytes {
  FAST = ${fast.length},
  BOTH_LEVELS = ${best.length},
}

${loader("fastCode", fast)}
${loader("bothLevelsCode", best)}`;

if (!process.argv.includes("--check")) writeFileSync(COMPILED, text);
else if (readFileSync(COMPILED, "utf8") !== text) {
  console.error(`${COMPILED} is not what the C compiles to: run npm run thumb`);
  process.exit(1);
}
