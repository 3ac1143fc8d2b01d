// What the build makes. Every `file` is a path under dist. Besides these, each codec class that
// src/index.ts exports, and each file in targets/espruino/modules, becomes an Espruino module.
import { asScriptOrModule, touchBuiltIns } from "./cut.mjs";
import { formatterCuts } from "./formatter-cuts.mjs";

/**
 * ES5 files for small engines. An entry's folder must be in tsconfig.device.json.
 * @type {import("./cut.mjs").Cut[]}
 */
export const deviceScripts = [
  {
    file: "bitwring.js",
    entry: "src/index.ts",
    wrap: (code) => touchBuiltIns(code) + asScriptOrModule("bitwring")(code),
  },
  ...formatterCuts,
];

/** Compiled file for file, into dist/esm and dist/cjs. These also get dist/types. */
export const hostLibraries = [
  "src/index.ts",
  "targets/node/index.ts",
  "targets/web/index.ts",
  "targets/quickjs/index.ts",
];
export const hostPrograms = ["targets/node/cli/main.ts", "targets/node/demo/main.ts"];

/**
 * Single minified scripts for a browser, libraries included. With `page`, the script is put inside
 * that HTML file.
 * @type {import("./browser.mjs").BrowserBundle[]}
 */
export const browserBundles = [
  { file: "bitwring-web.js", entry: "targets/web/index.ts", globalName: "bitwringWeb" },
  { file: "viewer.html", entry: "targets/web/page/main.ts", page: "targets/web/page/page.html" },
  {
    file: "apps/bitwring/interface.html",
    entry: "targets/web/app-interface/main.ts",
    page: "targets/espruino/apps/bitwring/interface.html",
  },
];
