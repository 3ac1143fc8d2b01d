// A cut is one ES5 file for a device: an entry and what it uses, linked, minified and checked.

/**
 * @typedef {object} Cut
 * @property {string} file Where it goes, under dist.
 * @property {string} entry The source file whose exports it has.
 * @property {Record<string, string>} [pick] In place of those: the file of each name to export.
 * @property {(code: string) => string} [wrap] Makes a script of CommonJS code. Default: `asModule`.
 * @property {"speed" | "text" | "blocks"} [goal] What the minifier saves. Default: speed.
 * @property {import("rollup").Plugin[]} [plugins] These run before wrapping and minifying. They see
 *   ES5, under the absolute path of its source file.
 */

/** @param {string} code */
export const asModule = (code) => `(function(exports){${code}})(exports);`;

/**
 * For a file that is either required or run as a script, when it makes the global `name`.
 * @param {string} name
 */
export const asScriptOrModule = (name) => (/** @type {string} */ code) =>
  `var ${name}=typeof exports=="object"?exports:{};(function(exports){${code}})(${name});`;

/**
 * QuickJS makes a built-in function when it is first looked at, and so allocates. This looks at
 * each while loading. It asks for no value: Espruino has `set` on an array, not on its prototype.
 * @param {string} code
 */
export function touchBuiltIns(code) {
  const used = code.match(/Math\.[a-z]\w+(?=[(;])/g) ?? [];
  const names = new Set([...used, "String.prototype.charCodeAt", "Uint8Array.prototype.set"]);
  return `${[...names].join(";")};`;
}
