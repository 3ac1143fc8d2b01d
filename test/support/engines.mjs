// Runs ES5 scripts on each engine. A script sees the built code as `bitwring`, and calls `print`.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { getQuickJS } from "quickjs-emscripten";
import { hasTools, inScratchFolder, ROOT } from "./environment.mjs";

export const bundleText = readFileSync(join(ROOT, "dist/bitwring.js"), "utf8");

/** The single bundle, loaded into Node. */
export const bitwring = new Function(`${bundleText};return bitwring`)();

export const moduleText = (name) => readFileSync(join(ROOT, `dist/espruino/${name}.js`), "utf8");

let moduleExports;

/** The smallest Espruino module that exports `name`. */
export function moduleExporting(name) {
  moduleExports ??= readdirSync(join(ROOT, "dist/espruino"))
    .map((file) => file.replace(/\.js$/, ""))
    .map((module) => ({ module, text: moduleText(module), exports: {} }))
    .sort((a, b) => a.text.length - b.text.length)
    .map((entry) => (new Function("exports", entry.text)(entry.exports), entry));
  const found = moduleExports.find((entry) => name in entry.exports);
  if (!found) throw new Error(`no Espruino module exports ${name}`);
  return found.module;
}

/** Defines `bitwring` from just the Espruino modules that `script` uses. */
function modulesFor(script) {
  const names = [...script.matchAll(/\bbitwring\.(\w+)/g)].map((match) => match[1]);
  const size = script.includes('"best"') ? "-best" : script.includes("maxError") ? "-lossy" : "";
  const sized = (module) => module.replace(/^(sensor-encoder|logger)$/, `$1${size}`);
  const modules = new Set(names.map(moduleExporting).map(sized));
  return `var exports={},bitwring=exports;\n${[...modules].map(moduleText).join("\n")}\n`;
}

// Espruino prints a banner and prompts, so our lines are marked.
const marked = (script) =>
  `function printMarked(text){print("@@"+text)}\n${script.replace(/(?<![.\w])print\(/g, "printMarked(")}\nprintMarked("end");`;

/** Runs a script file with an interpreter, in `folder`, and returns the lines that it printed. */
export function runInterpreter(command, args, script, folder) {
  if (!folder) return inScratchFolder((scratch) => runInterpreter(command, args, script, scratch));
  writeFileSync(join(folder, "script.js"), marked(script));
  const options = { cwd: folder, encoding: "latin1", maxBuffer: 1 << 28, timeout: 600_000 };
  const { stdout, stderr, error } = spawnSync(command, [...args, "script.js"], options);
  const lines = [...(stdout ?? "").matchAll(/@@([^\r\n]*)/g)].map((match) => match[1]);
  if (lines.pop() !== "end")
    throw new Error(`${command}: ${error ?? stdout.slice(-1500) + stderr}`);
  return lines;
}

/** Calls `work(evaluate, runtime)` with a fresh QuickJS context, and returns its printed lines. */
export async function withQuickJs(work) {
  const runtime = (await getQuickJS()).newRuntime();
  const context = runtime.newContext();
  const lines = [];
  const define = (name, body) =>
    context
      .newFunction(name, body)
      .consume((handle) => context.setProp(context.global, name, handle));
  define("print", (text) => void lines.push(context.getString(text)));
  const evaluate = (code) => context.unwrapResult(context.evalCode(code)).consume(context.dump);
  try {
    await work(evaluate, { runtime, context });
  } finally {
    context.dispose();
    runtime.dispose();
  }
  return lines;
}

/**
 * Runs `setup`, then calls the function `work` that it defines with every allocation refused.
 * Returns the number that `work` returns, or undefined if it tried to allocate.
 */
export async function runWithoutAllocating(setup) {
  let value;
  await withQuickJs((evaluate, { runtime, context }) => {
    evaluate(`${bundleText}\n${setup};0`);
    context.getProp(context.global, "work").consume((work) => {
      runtime.setMemoryLimit(1);
      const result = context.callFunction(work, context.undefined);
      runtime.setMemoryLimit(-1);
      if (!result.error) value = context.getNumber(result.value);
      result.dispose();
    });
  });
  return value;
}

function runOnNode(script) {
  const lines = [];
  new Function("print", script)((text) => lines.push(String(text)));
  return lines;
}

/** Each has `run(script)`, which gives the printed lines or a promise of them. */
export const engines = {
  node: { available: true, run: (script) => runOnNode(bundleText + script) },
  quickjs: {
    available: true,
    run: (script) => withQuickJs((evaluate) => evaluate(`${bundleText}${script};0`)),
  },
  "espruino modules on node": {
    available: true,
    run: (script) => runOnNode(modulesFor(script) + script),
  },
  duktape: {
    available: hasTools("duk"),
    run: (script) => runInterpreter("duk", [], bundleText + script),
  },
  mquickjs: {
    available: Boolean(process.env.MQUICKJS),
    run: (script) => runInterpreter(process.env.MQUICKJS, [], bundleText + script),
  },
  espruino: {
    available: Boolean(process.env.ESPRUINO),
    run: (script, folder) =>
      runInterpreter(process.env.ESPRUINO, [], modulesFor(script) + script, folder),
  },
};
