import { parse } from "acorn";
import { minify } from "terser";
import { findEspruinoFaults } from "./espruino-check.mjs";
import { rewriteForEspruino } from "./espruino-rewrite.mjs";
import { flattenClasses } from "./flatten-classes.mjs";
import { findOperandFaults } from "./operand-order.mjs";

/**
 * Those that are short enough for the minifier to hit upon. Espruino takes no variable named `of`,
 * and reads the `/` of `a.do / 2` as the start of a regular expression.
 */
const ESPRUINO_KEYWORDS = ["do", "if", "in", "of", "for", "let", "new", "try", "var"];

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

function refuseFaults(faults) {
  if (faults.length > 0) throw new Error(`unsafe on a device:\n  ${faults.join("\n  ")}`);
}

/** Such a function holds a module of its own, and ends by calling its namesake there. */
function isMadeOnDemand({ type, id, body }) {
  return type === "FunctionDeclaration" && body.body.at(-1)?.argument?.callee?.name === id.name;
}

/**
 * Each function that stays defined takes about ten of Espruino's blocks, and one that is made where
 * it is called takes none in between. But its text then slows each call of its host.
 */
async function withFewFunctions(fn) {
  const { code } = await minify(
    { type: "Program", body: [fn] },
    {
      parse: { spidermonkey: true },
      ecma: 5,
      compress: { ...COMPRESS, reduce_funcs: true, inline: 3 },
      mangle: false,
    },
  );
  return parse(code, { ecmaVersion: 5 }).body[0];
}

/** `require` gives a module a scope of its own, and a second would cost blocks in each function. */
function dropWrapper(program) {
  const { callee } = program.body[0].expression.argument;
  const exported = {
    type: "VariableDeclarator",
    id: callee.params[0],
    init: { type: "Identifier", name: "exports" },
  };
  const functions = callee.body.body.filter(({ type }) => type === "FunctionDeclaration");
  const rest = callee.body.body.filter((statement) => !functions.includes(statement));
  program.body = [
    ...functions,
    { type: "VariableDeclaration", kind: "var", declarations: [exported] },
    ...rest,
  ];
}

/**
 * Minifies a script, makes it safe for Espruino, and throws if the final text is not. If the script
 * ends by calling a function expression, that is taken for a module and restructured.
 */
export async function minifyForDevice(code, { privateNames = [], goal = "speed" } = {}) {
  // What a call changes can be told only while functions and fields have their own names.
  refuseFaults(findOperandFaults(code));
  const program = parse(code, { ecmaVersion: 5 });
  const moduleBody = program.body.at(-1).expression?.callee?.body;
  if (moduleBody) {
    for (const fn of moduleBody.body.filter(isMadeOnDemand)) {
      flattenClasses(fn.body, new Set(privateNames));
      Object.assign(fn, await withFewFunctions(fn));
    }
    flattenClasses(moduleBody, new Set(privateNames));
  }
  const small = await minify(program, {
    parse: { spidermonkey: true },
    ecma: 5,
    compress: { ...COMPRESS, ...GOALS[goal] },
    mangle: {
      reserved: ESPRUINO_KEYWORDS,
      properties: {
        builtins: true,
        reserved: ESPRUINO_KEYWORDS,
        regex: new RegExp(`^(${privateNames.join("|")})$`),
      },
    },
  });
  const tree = rewriteForEspruino(parse(small.code, { ecmaVersion: 5 }));
  if (goal === "blocks") dropWrapper(tree);
  const safe = await minify(tree, {
    parse: { spidermonkey: true },
    compress: false,
    mangle: false,
    format: { keep_numbers: true, ascii_only: true },
  });
  refuseFaults(findEspruinoFaults(safe.code));
  return safe.code;
}
