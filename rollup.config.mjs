// Device code is compiled to ES5 once; the bundle and the Espruino modules are cut from that.
// While editing, `ONLY=pattern` builds just the matching Espruino modules and `HOST=0` no host code.
import { rmSync } from "node:fs";
import { basename, isAbsolute, resolve } from "node:path";
import typescript from "@rollup/plugin-typescript";
import { codecClasses, moduleEntries, privateMemberNames } from "./tools/device-surface.mjs";
import { minifyForDevice } from "./tools/minify-device.mjs";

const ES5 = ".cache/es5";
const privateNames = privateMemberNames();
const wanted = new RegExp(process.env.ONLY ?? "");
const SENSOR_WRITER = /^(sensor-encoder|logger)/;
const treeshake = { moduleSideEffects: false };
if (!process.env.ONLY) rmSync("dist", { recursive: true, force: true });

const goalOf = (file) =>
  file.startsWith("logger") ? "blocks" : SENSOR_WRITER.test(file) ? "text" : "speed";

function onwarn(warning) {
  if (warning.code !== "EMPTY_BUNDLE") throw new Error(warning.message);
}

/** A plugin that wraps a CommonJS chunk in a function and minifies it for devices. */
const forDevice = (wrap) => ({
  name: "for-device",
  renderChunk: (code, chunk) =>
    minifyForDevice(wrap(code), {
      privateNames,
      goal: goalOf(chunk.fileName),
    }).catch((error) => {
      throw new Error(`${chunk.fileName}: ${error.message}`);
    }),
});

const cut = (file, input, wrap, plugins = []) => ({
  input,
  treeshake,
  onwarn,
  plugins: [...plugins, forDevice(wrap)],
  output: { file, format: "cjs", strict: false, esModule: false, exports: "named" },
});

/** QuickJS makes a built-in function when it is first looked at: that must not be in mid-stream. */
function touchBuiltIns(code) {
  const names = new Set([
    ...code.match(/Math\.[a-z]\w+/g),
    '"".charCodeAt',
    "Uint8Array.prototype.set",
  ]);
  return `if(!(${[...names].join("&&")}))throw Error("a built-in is missing");`;
}

const asScriptOrModule = (code) =>
  `${touchBuiltIns(code)}var bitwring=typeof exports=="object"?exports:{};(function(exports){${code}})(bitwring);`;
const asModule = (code) => `(function(exports){${code}})(exports);`;

/** Replaces src/sensor/features.ts. What is not named is off. */
function withFeatures(...names) {
  const all = ["WITH_MAX_ERROR", "WITH_BEST", "WITH_CRC_TABLE", "WITH_WHOLE_API"];
  const source = `export var ${all.map((name) => `${name} = ${names.includes(name)}`)};`;
  return {
    name: "with-features",
    load: (id) => (id.endsWith("/sensor/features.js") ? source : null),
  };
}

/** A module that writes sensor logs comes in three sizes, each with more than the one before. */
function espruinoCuts(name, input, plugins = []) {
  const cutAs = (file, ...more) =>
    cut(`dist/espruino/${file}.js`, input, asModule, [...more, ...plugins]);
  if (!SENSOR_WRITER.test(name)) return [cutAs(name)];
  const always = name === "logger" ? [] : ["WITH_WHOLE_API"];
  return [
    cutAs(name, withFeatures(...always)),
    cutAs(`${name}-lossy`, withFeatures(...always, "WITH_MAX_ERROR")),
    cutAs(`${name}-best`, withFeatures(...always, "WITH_MAX_ERROR", "WITH_BEST")),
  ];
}

function codecModule(className) {
  const name = className.replace(/(?<=[a-z\d])[A-Z]/g, "-$&").toLowerCase();
  const source = `export { Ring, ${className} } from ${JSON.stringify(resolve(ES5, "src/index.js"))};`;
  const entry = {
    name: "codec-entry",
    resolveId: (id) => (id === name ? id : null),
    load: (id) => (id === name ? source : null),
  };
  return espruinoCuts(name, name, [entry]);
}

const espruinoModules = [
  ...codecClasses.flatMap(codecModule),
  ...moduleEntries.flatMap((entry) =>
    espruinoCuts(basename(entry, ".ts"), `${ES5}/${entry.replace(/ts$/, "js")}`),
  ),
].filter(({ output }) => wanted.test(output.file));

const deviceSource = {
  input: ["src/index.ts", ...moduleEntries],
  // Each cut is shaken on its own, once its features are known.
  treeshake: false,
  onwarn,
  plugins: [
    typescript({
      tsconfig: "tsconfig.device.json",
      tslib: resolve("tools/es5-helpers.mjs"),
      compilerOptions: { outDir: ES5 },
    }),
    {
      name: "pure-classes",
      transform: (code) => code.replaceAll("/** @class */", "/*#__PURE__*/"),
    },
  ],
  output: { dir: ES5, preserveModules: true, preserveModulesRoot: "." },
};

const hostOutput = { preserveModules: true, preserveModulesRoot: "." };
const host = {
  input: [
    "src/index.ts",
    "targets/node/index.ts",
    "targets/node/cli/main.ts",
    "targets/node/demo/main.ts",
    "targets/quickjs/index.ts",
  ],
  external: (id) => !id.startsWith(".") && !isAbsolute(id) && !id.endsWith(".ts"),
  onwarn,
  plugins: [
    typescript({
      compilerOptions: { outDir: "dist", declaration: true, declarationDir: "dist/types" },
    }),
  ],
  output: [
    { ...hostOutput, dir: "dist", format: "es", entryFileNames: "esm/[name].mjs" },
    { ...hostOutput, dir: "dist", format: "cjs", entryFileNames: "cjs/[name].js", interop: "auto" },
  ],
};

export default [
  deviceSource,
  cut("dist/bitwring.js", `${ES5}/src/index.js`, asScriptOrModule),
  ...espruinoModules,
  ...(process.env.HOST === "0" ? [] : [host]),
];
