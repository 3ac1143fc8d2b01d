// Runs the passes, and terser between them, over one script for a device.
import { parse } from "acorn";
import { ancestor } from "acorn-walk";
import { minify } from "terser";
import { findEspruinoFaults } from "./espruino-check.mjs";
import { rewriteForEspruino } from "./espruino-rewrite.mjs";
import { flattenClasses } from "./flatten-classes.mjs";
import { findOperandFaults } from "./operand-order.mjs";
import { declare, identifier, isFunction, make, nameOf } from "./syntax.mjs";

/** @import { AnyNode, FunctionDeclaration, Program } from "acorn" */

/**
 * Those that are short enough for the minifier to hit upon. Espruino takes no variable named `of`,
 * and reads the `/` of `a.do / 2` as the start of a regular expression.
 */
const ESPRUINO_KEYWORDS = ["do", "if", "in", "of", "for", "let", "new", "try", "var"];

const LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ$_";

/** The minifier's own names suit gzip, which no board has, and cost a printing of the whole text. */
const SHORT_NAMES = {
  /** @type {(number: number) => string} */
  get(number) {
    const more = Math.floor(number / LETTERS.length);
    return LETTERS[number % LETTERS.length] + (more > 0 ? SHORT_NAMES.get(more - 1) : "");
  },
};

/** @type {import("terser").CompressOptions} */
const COMPRESS = {
  // A second pass would save about 20 bytes a module, and slow the build.
  passes: 1,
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

/** For modules whose loops are written with these in mind. */
const SMALLEST_TEXT = {
  passes: 3,
  collapse_vars: true,
  conditionals: true,
  if_return: true,
  sequences: true,
  keep_fargs: false,
};

const GOALS = {
  speed: {},
  text: SMALLEST_TEXT,
  // Also does without the module's wrapper.
  blocks: SMALLEST_TEXT,
};

/** @param {string[]} faults */
function refuseFaults(faults) {
  if (faults.length > 0) throw new Error(`unsafe on a device:\n  ${faults.join("\n  ")}`);
}

/** @param {string} code */
const parseEs5 = (code) => parse(code, { ecmaVersion: 5 });

/**
 * @param {Program} program
 * @param {import("terser").MinifyOptions} options
 */
async function minifyTree(program, options) {
  // With this option terser takes a tree, which its types do not say.
  const source = /** @type {string} */ (/** @type {unknown} */ (program));
  const parse = /** @type {import("terser").ParseOptions} */ ({ spidermonkey: true });
  return String((await minify(source, { ...options, ecma: 5, parse })).code);
}

/**
 * Such a function holds a module of its own, and ends by calling its namesake there.
 * @param {AnyNode} node
 * @returns {node is FunctionDeclaration}
 */
function isMadeOnDemand(node) {
  if (node.type !== "FunctionDeclaration") return false;
  const last = node.body.body.at(-1);
  const call = last?.type === "ReturnStatement" ? last.argument : undefined;
  return call?.type === "CallExpression" && nameOf(call.callee) === node.id?.name;
}

/**
 * A function that is made on demand uses nothing from around it, so it means the same anywhere. If
 * it is only called, once, and not from a closure, it can be made there and take no memory between.
 * @param {FunctionDeclaration} fn
 * @param {import("acorn").BlockStatement} module
 */
function moveToOnlyCall(fn, module) {
  /** @type {AnyNode[][]} */
  const uses = [];
  for (const statement of module.body.filter((other) => other !== fn)) {
    ancestor(statement, {
      Identifier: ({ name }, _, path) => void (name === fn.id.name && uses.push([...path])),
    });
  }
  const [use, call] = uses[0]?.toReversed() ?? [];
  const depth = uses[0]?.filter(({ type }) => type.startsWith("Function")).length;
  if (uses.length !== 1 || depth !== 1 || call.type !== "CallExpression" || call.callee !== use)
    return;
  call.callee = make("FunctionExpression", { ...fn, id: null });
  module.body.splice(module.body.indexOf(fn), 1);
}

/**
 * Each function that stays defined takes about ten of Espruino's blocks, and one that is made where
 * it is called takes none in between. But its text then slows each call of its host.
 * @param {FunctionDeclaration} fn
 */
async function withFewFunctions(fn) {
  const code = await minifyTree(make("Program", { body: [fn], sourceType: "script" }), {
    compress: { ...COMPRESS, passes: 2, reduce_funcs: true, inline: 3 },
    mangle: false,
  });
  return parseEs5(code).body[0];
}

/**
 * The function that a script ends by calling, if it does. The minifier puts a `!` before it.
 * @param {Program} program
 */
function wrapperOf(program) {
  const last = program.body.at(-1);
  let call = last?.type === "ExpressionStatement" ? last.expression : undefined;
  if (call?.type === "UnaryExpression") call = call.argument;
  const callee = call?.type === "CallExpression" ? call.callee : undefined;
  return callee?.type === "FunctionExpression" ? callee : undefined;
}

/**
 * `require` gives a module a scope of its own, and a second would cost blocks in each function.
 * @param {Program} program
 */
function dropWrapper(program) {
  const wrapper = wrapperOf(program);
  const name = nameOf(wrapper?.params[0]);
  if (!wrapper || !name || program.body.length > 1) throw new Error("not a plain module");
  const { body } = wrapper.body;
  program.body = [
    ...body.filter(isFunction),
    declare([[name, identifier("exports")]]),
    ...body.filter((statement) => !isFunction(statement)),
  ];
}

/**
 * Minifies a script, makes it safe for Espruino, and throws if the final text is not. If the script
 * ends by calling a function expression, that is taken for a module and restructured.
 * @param {string} code
 * @param {{ privateNames?: string[], goal?: keyof GOALS }} options
 */
export async function minifyForDevice(code, { privateNames = [], goal = "speed" } = {}) {
  // What a call changes can be told only while functions and fields have their own names.
  refuseFaults(findOperandFaults(code));
  const program = parseEs5(code);
  const module = wrapperOf(program)?.body;
  if (module) {
    for (const fn of module.body.filter(isMadeOnDemand)) {
      flattenClasses(fn.body, new Set(privateNames));
      Object.assign(fn, await withFewFunctions(fn));
      moveToOnlyCall(fn, module);
    }
    flattenClasses(module, new Set(privateNames));
  }
  const naming = { reserved: ESPRUINO_KEYWORDS, nth_identifier: SHORT_NAMES };
  const regex = new RegExp(`^(${privateNames.join("|")})$`);
  const small = await minifyTree(program, {
    compress: { ...COMPRESS, ...GOALS[goal] },
    mangle: { ...naming, properties: { ...naming, builtins: true, regex } },
  });
  const tree = rewriteForEspruino(parseEs5(small));
  if (goal === "blocks") dropWrapper(tree);
  const format = { keep_numbers: true, ascii_only: true };
  const safe = await minifyTree(tree, { compress: false, mangle: false, format });
  refuseFaults(findEspruinoFaults(safe));
  return safe;
}
