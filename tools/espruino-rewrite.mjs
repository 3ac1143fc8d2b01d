// Rewrites valid ES5 into ES5 that means the same on Espruino, which hoists nothing and parses
// decimal fractions inexactly. It works on an ESTree, in place.
import { full, fullAncestor, simple } from "acorn-walk";

const isFunction = (node) =>
  node.type === "FunctionDeclaration" || node.type === "FunctionExpression";

export function rewriteForEspruino(program) {
  simple(program, { Function: hoist, Literal: spellNumberExactly, ForStatement: guardLoopStart });
  return program;
}

/** Espruino reads the start of a `for` as a statement, where `function` begins a declaration. */
export function startsWithFunction({ init }) {
  let found = false;
  if (init) simple(init, { FunctionExpression: ({ start }) => (found ||= start === init.start) });
  return found;
}

function guardLoopStart(loop) {
  if (!startsWithFunction(loop)) return;
  loop.init = { type: "UnaryExpression", operator: "!", prefix: true, argument: loop.init };
}

/** Names that `fn` declares with `var` but might touch before that statement has run. */
export function lateVariables(fn) {
  const declared = new Set(fn.params.map((parameter) => parameter.name));
  const touchedEarly = new Set();
  const late = new Set();
  const noteUses = (node) =>
    fullAncestor(node, ({ type, name }) => {
      if (type === "Identifier" && !declared.has(name)) touchedEarly.add(name);
    });
  for (const statement of fn.body.body) {
    const declaration = statement.type === "ForStatement" ? statement.init : statement;
    if (declaration?.type === "VariableDeclaration") {
      for (const { id, init } of declaration.declarations) {
        if (init) noteUses(init);
        if (touchedEarly.has(id.name)) late.add(id.name);
        declared.add(id.name);
      }
    }
    if (statement.type !== "FunctionDeclaration") noteUses(statement);
  }
  for (const declaration of ownDeclarations(fn)) {
    for (const { id } of declaration.declarations) {
      if (touchedEarly.has(id.name) || !declared.has(id.name)) late.add(id.name);
    }
  }
  return late;
}

function ownDeclarations(fn) {
  const found = [];
  fullAncestor(fn.body, (node, _, ancestors) => {
    if (node.type === "VariableDeclaration" && !ancestors.some(isFunction)) found.push(node);
  });
  return found;
}

function hoist(fn) {
  const late = lateVariables(fn);
  const body = fn.body.body;
  const atTop = new Set(body.map((node) => (node.type === "ForStatement" ? node.init : node)));
  const loopStarts = new Set();
  simple(fn.body, {
    ForStatement: (loop) => loopStarts.add(loop.init),
    ForInStatement: (loop) => atTop.add(loop.left),
  });
  for (const declaration of ownDeclarations(fn)) {
    if (!atTop.has(declaration)) turnIntoAssignments(declaration, loopStarts.has(declaration));
  }
  const isDeclaration = (node) => node.type === "FunctionDeclaration";
  const rest = body.filter((node) => !isDeclaration(node));
  // Variables with no first value go before the functions, where a search of the scope starts.
  const first = new Set();
  for (const statement of rest.filter(({ declarations }) => declarations)) {
    for (const { id, init } of statement.declarations) if (!init) first.add(id.name);
    statement.declarations = statement.declarations.filter(({ init }) => init);
  }
  const names = [...new Set([...first, ...late])];
  const start = names.length > 0 ? [declare(names)] : [];
  fn.body.body = [
    ...start,
    ...body.filter(isDeclaration),
    ...rest.filter(({ declarations }) => declarations?.length !== 0),
  ];
  joinFirstDeclarations(fn.body.body);
  putBusiestFirst(fn.body);
}

/** In a function that holds no other, the names used most are made the quickest to find. */
function putBusiestFirst(body) {
  const first = body.body[0]?.init ?? body.body[0];
  const uses = new Map();
  let isInnermost = true;
  full(body, (node) => {
    if (isFunction(node)) isInnermost = false;
    uses.set(node.name, (uses.get(node.name) ?? 0) + 1);
  });
  if (!first?.declarations || !isInnermost) return;
  const rank = ({ id, init }) => (!init || init.type === "Literal" ? uses.get(id.name) : 0);
  first.declarations.sort((a, b) => rank(b) - rank(a));
}

function joinFirstDeclarations(body) {
  const next = body[1]?.type === "ForStatement" ? body[1].init : body[1];
  if (body[0]?.declarations && next?.declarations)
    next.declarations.unshift(...body.shift().declarations);
}

function declare(names) {
  const declarations = names.map((name) => ({
    type: "VariableDeclarator",
    id: { type: "Identifier", name },
    init: null,
  }));
  return { type: "VariableDeclaration", kind: "var", declarations };
}

function turnIntoAssignments(declaration, asExpression) {
  const expressions = declaration.declarations
    .filter(({ init }) => init)
    .map(({ id, init }) => ({
      type: "AssignmentExpression",
      operator: "=",
      left: id,
      right: init,
    }));
  const expression =
    expressions.length > 1 ? { type: "SequenceExpression", expressions } : expressions[0];
  if (asExpression) Object.assign(declaration, expression ?? integer(0));
  else if (expression) Object.assign(declaration, { type: "ExpressionStatement", expression });
  else declaration.type = "EmptyStatement";
}

const integer = (value) => ({ type: "Literal", value, raw: String(value) });

/** Espruino reads `1e3` as a float and `0.3` inexactly, but divides whole numbers exactly. */
function spellNumberExactly(node) {
  if (typeof node.value !== "number") return;
  let denominator = 1n;
  while (!Number.isInteger(node.value * Number(denominator))) denominator *= 2n;
  if (denominator === 1n) node.raw = String(node.value);
  else if (denominator < 2n ** 63n) {
    const right = { type: "Literal", value: Number(denominator), raw: String(denominator) };
    const left = integer(node.value * right.value);
    Object.assign(node, { type: "BinaryExpression", operator: "/", left, right });
  }
}
