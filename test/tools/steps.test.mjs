// The build's steps, on small projects of their own.
import fs from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { inScratchFolder, ROOT, runTool } from "../support/environment.mjs";

const TSCONFIG = {
  compilerOptions: { target: "ES2023", module: "ESNext", moduleResolution: "Bundler", types: [] },
  include: [],
};

/** `work` gets `write(files)`, and `run(code)`, which gives what that returns in a new process. */
function inProject(work) {
  inScratchFolder((cwd) => {
    for (const name of ["node_modules", "tools"]) fs.symlinkSync(join(ROOT, name), join(cwd, name));
    function write(files) {
      for (const [path, text] of Object.entries(files)) {
        fs.mkdirSync(dirname(join(cwd, path)), { recursive: true });
        fs.writeFileSync(join(cwd, path), text);
      }
    }
    function run(code) {
      const script = `const step = (name) => import("${pathToFileURL(ROOT)}tools/steps/" + name + ".mjs");
        const { Compiler } = await step("compile");
        const compiler = new Compiler("tsconfig.json", ["main.ts"], { noLib: true });
        console.log(JSON.stringify(await (async () => { ${code} })()));`;
      const env = { ...process.env, BUILD_CACHE: "cache" };
      return JSON.parse(
        Buffer.from(runTool(process.execPath, ["--input-type=module"], script, { cwd, env })),
      );
    }
    write({ "tsconfig.json": JSON.stringify(TSCONFIG) });
    work(write, run);
  });
}

describe("compiling through the cache", () => {
  const COMPILE = `
    const text = (await compiler.emit(["main.ts"])).get("main.ts");
    const { createRequire } = await import("node:module");
    const loaded = Object.keys(createRequire(process.cwd() + "/").cache);
    return [text.match(/= \\(?(\\d+)/)[1], loaded.some((path) => path.includes("typescript"))];`;

  it("needs no compiler until a constant changes, even two imports away", () =>
    inProject((write, run) => {
      write({
        "main.ts": 'import { B } from "./lib/b"; export const value = B.TWICE;',
        "lib/b.ts": 'import { A } from "../a"; export const enum B { TWICE = 2 * A.ONE }',
        "a.ts": "export const enum A { ONE = 1 }",
      });
      expect(run(COMPILE)).toEqual(["2", true]);
      write({ "unrelated.ts": "export {};" });
      expect(run(COMPILE)).toEqual(["2", false]);
      write({ "a.ts": "export const enum A { ONE = 21 }" });
      expect(run(COMPILE)).toEqual(["42", true]);
    }));

  it("leaves alone a local that is named like a const enum", () =>
    inProject((write, run) => {
      write({
        "main.ts": `const enum A { B = -1 }
          export const both = (A: { B: number }): number => A.B, less = 1 -A.B;`,
      });
      const RUN = `const text = (await compiler.emit(["main.ts"])).get("main.ts");
        const { both, less } = await import("data:text/javascript," + encodeURIComponent(text));
        return [both({ B: 5 }), less];`;
      expect(run(RUN)).toEqual([5, 2]);
    }));

  it("names the place of a syntax error", () =>
    inProject((write, run) => {
      write({ "main.ts": "\nexport const = 1;" });
      expect(() => run(COMPILE)).toThrow("main.ts(2,");
    }));
});

it("finds the codecs, and shortens no name that a user or another module can see", () =>
  inProject((write, run) => {
    write({
      "main.ts": `
        export { ToyEncoder } from "./toy";
        export class Ring { /** @internal */ head = 0; }`,
      "toy.ts": `
        interface Options { width: number }
        /** @internal */
        interface Shared { inner: number }
        class Helper { helps = 0; length = 0; }
        export class ToyEncoder {
          open = 0;
          private hidden = new Helper();
          private width = 0;
          private inLiteral = { inLiteral: 0 };
          private head = 0;
          /** @internal */
          shared: Shared = { inner: 0 };
        }`,
    });
    expect(
      run('return (await step("device-surface")).deviceSurface(compiler.program, ["main.ts"]);'),
    ).toEqual({
      codecs: { ToyEncoder: "toy.ts" },
      privateNames: ["helps", "hidden", "inner", "shared"],
    });
  }));
