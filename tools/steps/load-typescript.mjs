import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

/**
 * The exports of a TypeScript file that the build itself needs, before anything has been built.
 * @param {URL} file
 * @returns {unknown}
 */
export function loadTypeScript(file) {
  const entryPoints = [fileURLToPath(file)];
  const { outputFiles } = buildSync({
    entryPoints,
    bundle: true,
    write: false,
    globalName: "loaded",
  });
  return new Function(`${outputFiles[0].text};return loaded`)();
}
