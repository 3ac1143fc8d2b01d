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
  -fno-move-loop-invariants -fno-tree-dominator-opts -fno-schedule-insns2 -fno-guess-branch-probability -nostdlib -T targets/thumb/writer.ld`.split(
  /\s+/,
);
const VARIANTS = {
  fastCode: [],
  lossyCode: ["WITH_MAX_ERROR"],
  bestCode: ["WITH_MAX_ERROR", "WITH_BEST"],
};
/** A board holds one piece at a time as base64. */
const PIECE_BYTES = 384;

/** @param {string[]} features */
function compile(features) {
  const folder = mkdtempSync(join(tmpdir(), "bitwring-"));
  const [elf, binary] = [join(folder, "writer.elf"), join(folder, "writer.bin")];
  try {
    const source = [...features.map((name) => `-D${name}`), "targets/thumb/writer.c"];
    execFileSync("arm-none-eabi-gcc", [...FLAGS, ...source, "-o", elf], { stdio: "inherit" });
    execFileSync("arm-none-eabi-objcopy", ["-O", "binary", elf, binary], { stdio: "inherit" });
    return readFileSync(binary);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** @param {[string, string[]]} variant */
function loader([name, features]) {
  const code = compile(features);
  let text = `\n/** ${code.length} bytes. */\n`;
  text += `export function ${name}(decode: (base64: string) => string): string[] {\n  return [\n`;
  for (let at = 0; at < code.length; at += PIECE_BYTES)
    text += `    decode("${code.toString("base64", at, at + PIECE_BYTES)}"),\n`;
  return `${text}  ];\n}\n`;
}

const text =
  "// Made from the C in this folder by `npm run thumb`. Do not edit.\n" +
  Object.entries(VARIANTS).map(loader).join("");

if (!process.argv.includes("--check")) writeFileSync(COMPILED, text);
else if (readFileSync(COMPILED, "utf8") !== text) {
  console.error(`${COMPILED} is not what the C compiles to: run npm run thumb`);
  process.exit(1);
}
