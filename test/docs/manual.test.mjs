// Runs the manual's examples, and checks what they print or write. A block's language says how:
//   js        on Node. It asserts, or says what it prints: in a comment after each `console.log`,
//             or in an `output` block that follows it.
//   js board  in the simulator. It must leave a log with rows, or send packets.
//   console   in a shell, in an empty folder. What follows each `$` line is what that prints.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { logInfo } from "../../dist/esm/targets/node/index.mjs";
import { simulate, storedLog } from "../../dist/esm/targets/quickjs/index.mjs";
import { CLI, hasTools, inScratchFolder, ROOT, runTool } from "../support/environment.mjs";

const pages = readdirSync(join(ROOT, "docs"), { recursive: true })
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name}`)
  .concat("README.md");
const textOf = (page) => readFileSync(join(ROOT, page), "utf8");
const linesOf = (text) => text.split("\n").filter((line) => line.trim() !== "");

const anchorsOf = (page) =>
  [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

function checkOnNode(code, next) {
  const printed = runTool(process.execPath, ["--input-type=module"], code, { cwd: ROOT });
  const promised =
    next?.language === "output"
      ? linesOf(next.code)
      : (code.match(/(?<=console\.log\([^;]*\); \/\/ ).*/g) ?? []);
  expect(linesOf(String(Buffer.from(printed)))).toEqual(promised);
  expect(promised.length > 0 || /\bassert\b.*\(/.test(code), "it checks nothing").toBe(true);
}

async function checkOnBoard(program) {
  const readsSensor = /getTemperature|\.on\(/.test(program);
  const sensor = readsSensor ? { rows: Array(200).fill([21.5]) } : undefined;
  const { failures, storage, packets } = await simulate({ program, sensor });
  expect(failures).toEqual([]);
  const logs = new Set(Object.keys(storage).flatMap((file) => file.match(/.+(?=\.\d+$)/) ?? []));
  for (const name of logs) expect(logInfo(storedLog(storage, name)).rows).toBeGreaterThan(0);
  expect(logs.size + packets.length, "it neither logs nor sends").toBeGreaterThan(0);
}

function checkInShell(session) {
  const isCommand = (line) => line.startsWith("$ ");
  const lines = linesOf(session);
  const script = [
    "exec 2>&1",
    'bitwring() { "$NODE" "$CLI" "$@"; }',
    'npx() { "$@"; }',
    ...lines.filter(isCommand).map((line) => line.slice(2)),
  ].join("\n");
  const env = { ...process.env, NODE: process.execPath, CLI };
  const { status, stdout } = inScratchFolder((cwd) =>
    spawnSync("bash", ["-e", "-c", script], { cwd, env, encoding: "utf8" }),
  );
  expect(linesOf(stdout)).toEqual(lines.filter((line) => !isCommand(line)));
  expect(status).toBe(0);
}

const CHECKS = { js: checkOnNode, "js board": checkOnBoard, console: checkInShell };

describe.each(pages)("%s", (page) => {
  const blocks = [...textOf(page).matchAll(/^```(.*?)\n(.*?)^```/gms)].map(
    ([, language, code]) => ({ language, code }),
  );

  blocks.forEach(({ language, code }, index) => {
    if (!CHECKS[language]) return;
    it.skipIf(language === "console" && !hasTools("bash"))(
      `has a true example in block ${index + 1}`,
      () => CHECKS[language](code, blocks[index + 1]),
    );
  });

  it("links only to what is there", () => {
    const broken = [...textOf(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(
      ([, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
      },
    );
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});
