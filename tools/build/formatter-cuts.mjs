// The decoders that `bitwring formatter` puts in a script: the device's own, in plain ES5.1.

const FOLDER = "targets/host/packets/formatter";
const STAND_INS = {
  Int8Array: "plainArray",
  Uint8Array: "plainArray",
  Float64Array: "plainArray",
  Int32Array: "wrappingArray",
  Uint8ClampedArray: "clampingArray",
};

/** @type {import("rollup").Plugin} */
const withoutTypedArrays = {
  name: "without-typed-arrays",
  transform(code) {
    const names = Object.entries(STAND_INS).filter(([name]) => code.includes(`new ${name}(`));
    const list = names.map(([name, standIn]) => `${standIn} as ${name}`);
    return list.length > 0 ? `import { ${list} } from "${FOLDER}/typed-arrays.ts";${code}` : null;
  },
};

/** @type {import("./cut.mjs").Cut[]} */
export const formatterCuts = Object.entries({
  compact: "decodeCompact",
  checked: "decodeChecked",
}).map(([form, name]) => ({
  file: `formatter/${form}.js`,
  entry: `${FOLDER}/decode-uplink.ts`,
  pick: { [name]: `${FOLDER}/decode-uplink.ts` },
  wrap: (code) => `var bitwring={};(function(exports){${code}})(bitwring);`,
  goal: "text",
  plugins: [withoutTypedArrays],
}));
