// TypeScript, a file at a time and without checking types: `npm run typecheck` does that.
import { existsSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { cached } from "./cache.mjs";
import { fingerprint, importsIn, textOf, versionsOf } from "./sources.mjs";
import { stripTypes } from "./strip-types.mjs";

/** @import * as ts from "typescript" */

/**
 * Loaded only when the cache misses, and by `require`, which does not first scan its 9 MB.
 * @returns {typeof ts}
 */
export const typescript = () => createRequire(import.meta.url)("typescript");

/** @param {readonly ts.Diagnostic[]} faults */
function refuseFaults(faults) {
  if (faults.length === 0) return;
  throw new Error(typescript().formatDiagnostics(faults, typescript().createCompilerHost({})));
}

export class Compiler {
  /** @type {ts.Program | undefined} */
  #program;

  /**
   * @param {string} config The path of a tsconfig file.
   * @param {string[]} roots
   * @param {ts.CompilerOptions} options
   */
  constructor(config, roots, options) {
    this.config = config;
    this.roots = roots;
    this.options = options;
    /** The declaration files of globals, which nothing imports. */
    this.ambient = /** @type {string[]} */ (JSON.parse(textOf(config)).include).flatMap((folder) =>
      (existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: "utf8" }) : [])
        .filter((name) => name.endsWith(".d.ts"))
        .map((name) => `${folder}/${name}`),
    );
    this.setup = [
      options,
      [config, "tsconfig.json"].map((path) => JSON.parse(textOf(path)).compilerOptions),
      versionsOf("typescript", "esbuild", "@types/node"),
      fingerprint("tools/steps/compile.mjs", ...this.ambient),
    ];
  }

  get program() {
    if (this.#program) return this.#program;
    const ts = typescript();
    const json = ts.readConfigFile(this.config, ts.sys.readFile).config;
    const { options } = ts.parseJsonConfigFileContent(json, ts.sys, ".");
    const all = { ...options, ...this.options, noCheck: true };
    const host = ts.createCompilerHost(all);
    // The comments of the standard library are most of its text.
    if (!all.noLib) host.jsDocParsingMode = ts.JSDocParsingMode.ParseNone;
    return (this.#program = ts.createProgram([...this.roots, ...this.ambient], all, host));
  }

  /**
   * The JavaScript or the declarations of `roots`, and of all that those import, by source path.
   * @param {string[]} roots
   * @param {"code" | "types"} kind
   */
  async emit(roots, kind = "code") {
    /** @type {Map<string, string>} */
    const texts = new Map();
    const files = new Set(roots);
    for (const file of files) {
      // What a file imports counts too, since the values of const enums are copied in.
      const inputs = [kind, this.setup, fingerprint(file)];
      const text = await cached(inputs, () => this.#emitFile(file, kind));
      texts.set(file, text);
      importsIn(text, file).forEach((next) => files.add(next));
    }
    return texts;
  }

  /**
   * @param {string} path
   * @param {"code" | "types"} kind
   */
  #emitFile(path, kind) {
    if (!path.endsWith(".ts")) return textOf(path);
    const ts = typescript();
    const { program } = this;
    const file = program.getSourceFile(path);
    if (!file) throw new Error(`${path} is missing`);
    refuseFaults(program.getSyntacticDiagnostics(file));
    const isForEs5 = program.getCompilerOptions().target === ts.ScriptTarget.ES5;
    if (kind === "code" && !isForEs5) return stripTypes(ts, program, file);
    let text = "";
    const forTypes = kind === "types";
    const write = /** @type {ts.WriteFileCallback} */ (_, emitted) => void (text = emitted);
    // The sixth argument emits declarations though the options ask for none, and has no type.
    const emit = /** @type {(...values: unknown[]) => ts.EmitResult} */ (program.emit);
    refuseFaults(emit(file, write, undefined, forTypes, undefined, forTypes).diagnostics);
    return text;
  }
}
