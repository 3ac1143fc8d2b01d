// Makes TypeScript's ES5 classes smaller, so that the source can stay classes. On Espruino, text is
// also time and memory. It works on the ESTree of a whole, tree-shaken module, in place.
import { full, fullAncestor, recursive, simple } from "acorn-walk";

const identifier = (name) => ({ type: "Identifier", name });
const SELF = "self$";
/** With fewer uses than this, naming `this` costs more text than it saves. */
const USES_WORTH_A_NAME = 5;

/** `body` is the module's statements; `privateNames` is the set that nobody outside knows. */
export function flattenClasses(body, privateNames) {
  body.body = body.body.flatMap(unwrapClass);
  turnMethodsIntoFunctions(body, privateNames);
  joinMethods(body);
  simple(body, { Function: nameThis });
}

/** `var X = (function (_super) { ...; return X; }(Base))` becomes the statements inside. */
function unwrapClass(statement) {
  const declarator = statement.declarations?.length === 1 && statement.declarations[0];
  const wrapper = declarator?.init?.callee;
  const inside = wrapper?.body?.body;
  const name = inside?.at(-1)?.argument?.name;
  const declared = inside?.filter(({ type }) => type.endsWith("Declaration"));
  if (!name || declared.length !== 1 || declared[0].id?.name !== name) return statement;
  const renames = new Map([[name, declarator.id.name]]);
  if (wrapper.params.length > 0)
    renames.set(wrapper.params[0].name, declarator.init.arguments[0].name);
  declared[0].id = identifier(declarator.id.name);
  simple(wrapper.body, { Identifier: (node) => (node.name = renames.get(node.name) ?? node.name) });
  return inside.slice(0, -1);
}

/** A private method that has one definition, and is only ever called, needs no prototype. */
function turnMethodsIntoFunctions(body, privateNames) {
  const definitions = new Map();
  const calls = [];
  const otherUses = new Set();
  fullAncestor(body, (node, _, ancestors) => {
    if (node.type !== "MemberExpression" || node.computed) return;
    const { name } = node.property;
    const [block, statement, parent] = ancestors.slice(-4);
    const defines =
      block === body && parent.left === node && node.object.property?.name === "prototype";
    if (parent.callee === node) calls.push(parent);
    else if (defines && parent.right.body && !definitions.has(name))
      definitions.set(name, statement);
    else otherUses.add(name);
  });
  const converted = (name) =>
    definitions.has(name) && !otherUses.has(name) && privateNames.has(name);
  for (const [name, statement] of definitions) {
    if (!converted(name)) continue;
    const method = statement.expression.right;
    for (const node of usesOfThis(method)) Object.assign(node, identifier(SELF));
    const params = [identifier(SELF), ...method.params];
    Object.assign(statement, method, {
      type: "FunctionDeclaration",
      id: identifier(`${name}$`),
      params,
    });
  }
  for (const call of calls) {
    const { object, property } = call.callee;
    if (!converted(property.name)) continue;
    Object.assign(call, {
      callee: identifier(`${property.name}$`),
      arguments: [object, ...call.arguments],
    });
  }
}

/** The methods of a class that extends nothing become one object literal. */
function joinMethods(body) {
  const derived = new Set(body.body.map(({ expression }) => expression?.arguments?.[0]?.name));
  const literals = new Map();
  body.body = body.body.filter(({ expression: assignment }) => {
    const prototype = assignment?.left?.object;
    const owner = prototype?.property?.name === "prototype" && prototype.object.name;
    if (!owner || derived.has(owner)) return true;
    const method = {
      type: "Property",
      kind: "init",
      key: assignment.left.property,
      value: assignment.right,
    };
    if (literals.has(owner)) return void literals.get(owner).properties.push(method);
    literals.set(owner, { type: "ObjectExpression", properties: [method] });
    Object.assign(assignment, { left: prototype, right: literals.get(owner) });
    return true;
  });
}

function usesOfThis(fn) {
  const uses = [];
  recursive(fn.body, undefined, { Function() {}, ThisExpression: (node) => uses.push(node) });
  return uses;
}

function nameThis(fn) {
  const uses = usesOfThis(fn);
  if (uses.length < USES_WORTH_A_NAME) return;
  let name = SELF;
  full(fn.body, (node) => {
    if (node.name === name) name += "$";
  });
  for (const node of uses) Object.assign(node, identifier(name));
  const init = { type: "ThisExpression" };
  const declarations = [{ type: "VariableDeclarator", id: identifier(name), init }];
  fn.body.body.unshift({ type: "VariableDeclaration", kind: "var", declarations });
}
