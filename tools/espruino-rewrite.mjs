// Rewrites valid ES5 into ES5 that means the same on Espruino, which hoists nothing and parses
// decimal fractions inexactly. It works on acorn's tree, in place.
import { full, simple } from "acorn-walk";
import { become, declare, isFunction, make, nameOf, ownNodes } from "./syntax.mjs";

/** @import { AnyNode, BlockStatement, ForStatement, Function as FunctionNode, Literal, Program } from "acorn" */
/** @import { Statement, VariableDeclaration, VariableDeclarator } from "acorn" */

/** @param {Program} program */
export function rewriteForEspruino(program) {
  simple(program, { Function: hoist, Literal: spellNumberExactly, ForStatement: guardLoopStart });
  return program;
}

/**
 * Espruino reads the start of a `for` as a statement, where `function` begins a declaration.
 * @param {ForStatement} loop
 */
function startsWithFunction({ init }) {
  let found = false;
  if (init) simple(init, { FunctionExpression: ({ start }) => (found ||= start === init.start) });
  return found;
}

/** @param {ForStatement} loop */
function guardLoopStart(loop) {
  const argument = loop.init;
  if (!argument || argument.type === "VariableDeclaration" || !startsWithFunction(loop)) return;
  loop.init = make("UnaryExpression", { operator: "!", prefix: true, argument });
}

/** In ES5 a function's body is always a block. */
const blockOf = (/** @type {FunctionNode} */ fn) => /** @type {BlockStatement} */ (fn.body);
const declaredName = (/** @type {VariableDeclarator} */ { id }) => String(nameOf(id));

/**
 * The `var` that a statement is, or that it starts with.
 * @param {Statement | undefined} statement
 */
function declarationIn(statement) {
  const first = statement?.type === "ForStatement" ? statement.init : statement;
  return first?.type === "VariableDeclaration" ? first : undefined;
}

/**
 * Names that `fn` declares with `var` but might touch before that statement has run.
 * @param {FunctionNode} fn
 */
export function lateVariables(fn) {
  const declared = new Set(fn.params.map(nameOf));
  /** @type {Set<string>} */
  const touchedEarly = new Set();
  const noteUses = (/** @type {AnyNode} */ root) =>
    full(root, (node) => {
      if (node.type === "Identifier" && !declared.has(node.name)) touchedEarly.add(node.name);
    });
  for (const statement of blockOf(fn).body) {
    for (const declarator of declarationIn(statement)?.declarations ?? []) {
      if (declarator.init) noteUses(declarator.init);
      declared.add(declaredName(declarator));
    }
    if (statement.type !== "FunctionDeclaration") noteUses(statement);
  }
  const names = ownNodes(fn.body, "VariableDeclarator").map(declaredName);
  return new Set(names.filter((name) => touchedEarly.has(name) || !declared.has(name)));
}

/**
 * Puts first the variables that need it, and then the functions.
 * @param {FunctionNode} fn
 */
function hoist(fn) {
  const late = lateVariables(fn);
  const block = blockOf(fn);
  /** @type {Set<AnyNode | undefined>} */
  const staying = new Set(block.body.map(declarationIn));
  for (const loop of ownNodes(block, "ForInStatement")) staying.add(loop.left);
  const loopStarts = new Set(ownNodes(block, "ForStatement").map(({ init }) => init));
  for (const declaration of ownNodes(block, "VariableDeclaration")) {
    if (!staying.has(declaration)) turnIntoAssignments(declaration, loopStarts.has(declaration));
  }
  // Variables with no first value go before the functions, where a search of the scope starts.
  /** @type {string[]} */
  const valueless = [];
  const rest = block.body.filter((statement) => {
    if (statement.type !== "VariableDeclaration") return !isFunction(statement);
    valueless.push(...statement.declarations.filter(({ init }) => !init).map(declaredName));
    statement.declarations = statement.declarations.filter(({ init }) => init);
    return statement.declarations.length > 0;
  });
  const names = [...new Set([...valueless, ...late])];
  const start = names.length > 0 ? [declare(names.map((name) => [name]))] : [];
  block.body = [...start, ...block.body.filter(isFunction), ...rest];
  joinFirstDeclarations(block.body);
  putBusiestFirst(block);
}

/**
 * In a function that holds no other, the names used most are made the quickest to find.
 * @param {BlockStatement} block
 */
function putBusiestFirst(block) {
  const declarations = declarationIn(block.body[0])?.declarations ?? [];
  /** @type {Map<string | undefined, number>} */
  const uses = new Map();
  let isInnermost = true;
  full(block, (node) => {
    if (isFunction(node)) isInnermost = false;
    uses.set(nameOf(node), (uses.get(nameOf(node)) ?? 0) + 1);
  });
  if (!isInnermost) return;
  const names = declarations.map(declaredName);
  // A first value may move only if it is a constant, and nothing before it touches the variable.
  // `hoist` has declared twice any that is touched.
  const rank = (/** @type {VariableDeclarator} */ declarator) => {
    const name = declaredName(declarator);
    const isOnce = names.indexOf(name) === names.lastIndexOf(name);
    const mayMove = !declarator.init || (declarator.init.type === "Literal" && isOnce);
    return mayMove ? (uses.get(name) ?? 0) : 0;
  };
  declarations.sort((a, b) => rank(b) - rank(a));
}

/** @param {Statement[]} body */
function joinFirstDeclarations(body) {
  const [first, next] = [body[0], declarationIn(body[1])];
  if (first?.type !== "VariableDeclaration" || !next) return;
  next.declarations.unshift(...first.declarations);
  body.shift();
}

/**
 * @param {VariableDeclaration} declaration
 * @param {boolean} asExpression
 */
function turnIntoAssignments(declaration, asExpression) {
  const expressions = declaration.declarations.flatMap(({ id: left, init: right }) =>
    right ? make("AssignmentExpression", { operator: "=", left, right }) : [],
  );
  const expression =
    expressions.length > 1 ? make("SequenceExpression", { expressions }) : expressions.at(0);
  if (asExpression) become(declaration, expression ?? integer(0));
  else if (expression) become(declaration, make("ExpressionStatement", { expression }));
  else become(declaration, make("EmptyStatement", {}));
}

/** @param {number} value */
const integer = (value) => make("Literal", { value, raw: String(value) });

/** The largest power of two that Espruino reads as a whole number. */
const MOST_DENOMINATOR = 2n ** 62n;

/**
 * Espruino reads `1e3` as a float and `0.3` inexactly, but divides whole numbers exactly. A number
 * that is too small for that stays, and espruino-check.mjs then fails the build.
 * @param {Literal} node
 */
function spellNumberExactly(node) {
  const { value } = node;
  if (typeof value !== "number") return;
  let denominator = 1n;
  while (denominator <= MOST_DENOMINATOR && !Number.isInteger(value * Number(denominator))) {
    denominator *= 2n;
  }
  if (denominator === 1n) node.raw = String(value);
  else if (denominator <= MOST_DENOMINATOR) {
    const left = integer(value * Number(denominator));
    const right = make("Literal", { value: Number(denominator), raw: String(denominator) });
    become(node, make("BinaryExpression", { operator: "/", left, right }));
  }
}
