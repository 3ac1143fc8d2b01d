// dist/esm, dist/cjs and dist/types, each of which mirrors the source tree.
import { isAbsolute } from "node:path";
import { cached } from "../steps/cache.mjs";
import { Compiler } from "../steps/compile.mjs";
import { hostLibraries, hostPrograms } from "./entries.mjs";
import { fromMemory, link } from "../steps/link.mjs";
import { fingerprint, versionsOf } from "../steps/sources.mjs";

const entries = [...hostLibraries, ...hostPrograms];
const MIRRORED = { preserveModules: true, preserveModulesRoot: "." };

/**
 * @param {import("../steps/output.mjs").Output} output
 * @param {(line: string) => void} say
 */
export async function buildForHosts(output, say) {
  say("compiling for Node");
  const compiler = new Compiler("tsconfig.json", entries, { lib: ["lib.es2023.d.ts"] });
  const code = await compiler.emit(entries);
  say("writing types");
  for (const [path, text] of await compiler.emit(hostLibraries, "types")) {
    output.write(`types/${path.replace(/\.ts$/, ".d.ts")}`, text);
  }
  say("linking dist/esm and dist/cjs");
  const inputs = [[...code], entries, fingerprint("tools/build/host.mjs"), versionsOf("rollup")];
  const files = await cached(inputs, () =>
    link(
      {
        input: entries,
        external: (id) => !id.startsWith(".") && !isAbsolute(id) && !code.has(id),
        // Shaking is the job of the user's bundler, and would be most of this step's time.
        treeshake: false,
        plugins: [fromMemory(code)],
      },
      [
        { ...MIRRORED, format: "es", entryFileNames: "esm/[name].mjs" },
        { ...MIRRORED, format: "cjs", entryFileNames: "cjs/[name].js", interop: "auto" },
      ],
    ),
  );
  for (const [file, text] of Object.entries(files)) output.write(file, text);
}
