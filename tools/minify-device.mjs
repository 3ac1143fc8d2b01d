import { parse } from "acorn";
import { minify } from "terser";
import { findEspruinoFaults } from "./espruino-check.mjs";
import { rewriteForEspruino } from "./espruino-rewrite.mjs";

const COMPRESS = {
  passes: 2,
  // These two move side effects into operands, whose order small engines get wrong.
  collapse_vars: false,
  reduce_funcs: false,
  // Inlining a function with a body makes a closure at each call, which allocates.
  inline: 1,
  // Espruino skips a block in braces faster than the tail of `&&` or `?:`.
  conditionals: false,
  if_return: false,
  sequences: false,
};

/** Minifies a script, makes it safe for Espruino, and throws if the final text is not. */
export async function minifyForDevice(code, privateNames = []) {
  const small = await minify(code, {
    ecma: 5,
    compress: COMPRESS,
    mangle: { properties: { builtins: true, regex: new RegExp(`^(${privateNames.join("|")})$`) } },
  });
  const tree = rewriteForEspruino(parse(small.code, { ecmaVersion: 5 }));
  const safe = await minify(tree, {
    parse: { spidermonkey: true },
    compress: false,
    mangle: false,
    format: { keep_numbers: true, ascii_only: true },
  });
  const faults = findEspruinoFaults(safe.code);
  if (faults.length > 0) throw new Error(`unsafe on a device:\n  ${faults.join("\n  ")}`);
  return safe.code;
}
