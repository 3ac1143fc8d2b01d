// Makes TypeScript's ES5 classes smaller, so that the source can stay classes. On Espruino, text is
// also time and memory. It works on the tree of a whole, tree-shaken module, in place, and leaves
// alone whatever is not exactly of a shape that it knows.
import { fullAncestor, simple } from "acorn-walk";
import {
  become,
  declare,
  fieldOf,
  identifier,
  identifiersIn,
  make,
  nameOf,
  ownNodes,
} from "./syntax.mjs";

/** @import { AnyNode, AssignmentExpression, BlockStatement, CallExpression } from "acorn" */
/** @import { Function as FunctionNode, FunctionExpression, MemberExpression, Property, Statement } from "acorn" */

/**
 * @typedef {object} Method The statement `Owner.prototype.name = function () {}`.
 * @property {string} owner
 * @property {string} name
 * @property {FunctionExpression} value
 * @property {AssignmentExpression} assignment
 */

/** With fewer uses than this, naming `this` costs more text than it saves. */
const USES_WORTH_A_NAME = 5;

/**
 * @param {BlockStatement} module
 * @param {Set<string>} privateNames The members that nobody outside the module knows.
 */
export function flattenClasses(module, privateNames) {
  module.body = module.body.flatMap(unwrapClass);
  const taken = new Set(identifiersIn(module).map(({ name }) => name));
  /** @type {(wanted: string) => string} */
  const freshName = (wanted) => {
    if (taken.has(wanted)) return freshName(`${wanted}$`);
    taken.add(wanted);
    return wanted;
  };
  turnMethodsIntoFunctions(module, privateNames, freshName);
  joinMethods(module);
  const self = freshName("self$");
  simple(module, { Function: (fn) => nameThis(fn, self) });
}

/** @param {AnyNode} body */
const usesArguments = (body) =>
  ownNodes(body, "Identifier").some(({ name }) => name === "arguments");

/**
 * `var X = (function (_super) { ...; return X; }(Base))` becomes the statements inside.
 * @param {Statement} statement
 * @returns {Statement[]}
 */
function unwrapClass(statement) {
  if (statement.type !== "VariableDeclaration") return [statement];
  const [{ id, init: call }, ...others] = statement.declarations;
  if (others.length > 0 || call?.type !== "CallExpression") return [statement];
  const wrapper = call.callee;
  if (wrapper.type !== "FunctionExpression") return [statement];
  const inside = wrapper.body.body.slice(0, -1);
  const last = wrapper.body.body.at(-1);
  const [constructor, ...more] = inside.filter(({ type }) => type !== "ExpressionStatement");
  const isClass =
    constructor?.type === "FunctionDeclaration" &&
    more.length === 0 &&
    last?.type === "ReturnStatement" &&
    nameOf(last.argument) === constructor.id.name &&
    !wrapper.id &&
    wrapper.params.length === call.arguments.length &&
    call.arguments.every(nameOf) &&
    ownNodes(wrapper.body, "ThisExpression").length === 0 &&
    !usesArguments(wrapper.body);
  if (!isClass) return [statement];

  const outerNames = [id, ...call.arguments].map(nameOf);
  const renames = new Map(
    [constructor.id, ...wrapper.params].map((inner, at) => [nameOf(inner), outerNames[at]]),
  );
  // A local of one of these names would be mistaken for the class, or would hide it.
  const locals = localNames(inside);
  if ([...renames].flat().some((name) => locals.has(name))) return [statement];
  for (const node of identifiersIn(wrapper.body)) node.name = renames.get(node.name) ?? node.name;
  return inside;
}

/**
 * The names that are declared within the functions in `statements`.
 * @param {Statement[]} statements
 */
function localNames(statements) {
  /** @type {(AnyNode | null | undefined)[]} */
  const declared = [];
  simple(make("BlockStatement", { body: statements }), {
    Function: (fn) =>
      declared.push(...fn.params, statements.some((top) => top === fn) ? null : fn.id),
    VariableDeclarator: ({ id }) => declared.push(id),
    CatchClause: ({ param }) => declared.push(param),
  });
  return new Set(declared.map(nameOf));
}

/**
 * @param {Statement} statement
 * @returns {Method | undefined}
 */
function methodIn(statement) {
  if (statement.type !== "ExpressionStatement") return;
  const assignment = statement.expression;
  if (assignment.type !== "AssignmentExpression" || assignment.operator !== "=") return;
  const { left, right: value } = assignment;
  if (left.type !== "MemberExpression" || value.type !== "FunctionExpression") return;
  const [owner, name] = [prototypeOwner(left.object), fieldOf(left)];
  return owner && name ? { owner, name, value, assignment } : undefined;
}

/**
 * The `X` of `X.prototype`.
 * @param {AnyNode} node
 */
const prototypeOwner = (node) =>
  node.type === "MemberExpression" && fieldOf(node) === "prototype"
    ? nameOf(node.object)
    : undefined;

/**
 * A private method that has one definition, and is only ever called, needs no prototype.
 * @param {BlockStatement} module
 * @param {Set<string>} privateNames
 * @param {(wanted: string) => string} freshName
 */
function turnMethodsIntoFunctions(module, privateNames, freshName) {
  /** @type {Map<unknown, CallExpression[]>} */
  const calls = new Map();
  /** @type {Map<unknown, number>} */
  const otherMentions = new Map();
  const mention = (/** @type {unknown} */ name) =>
    otherMentions.set(name, (otherMentions.get(name) ?? 0) + 1);
  fullAncestor(module, (node, _, ancestors) => {
    const parent = ancestors.at(-2);
    if (node.type === "Literal") mention(node.value);
    else if (node.type === "Property")
      mention(node.key.type === "Literal" ? node.key.value : nameOf(node.key));
    else if (parent?.type === "CallExpression" && parent.callee === node) {
      if (fieldOf(node)) calls.set(fieldOf(node), [...(calls.get(fieldOf(node)) ?? []), parent]);
    } else if (node.type === "MemberExpression") mention(fieldOf(node));
  });
  const self = freshName("self$");
  for (const statement of module.body) {
    const method = methodIn(statement);
    // The one mention is this definition.
    if (!method || !privateNames.has(method.name) || otherMentions.get(method.name) !== 1) continue;
    const { name, value } = method;
    if (value.id || usesArguments(value.body)) continue;
    const functionName = freshName(`${name}$`);
    for (const node of ownNodes(value.body, "ThisExpression")) become(node, identifier(self));
    const params = [identifier(self), ...value.params];
    become(
      statement,
      make("FunctionDeclaration", { ...value, id: identifier(functionName), params }),
    );
    for (const call of calls.get(name) ?? []) {
      const { object } = /** @type {MemberExpression} */ (call.callee);
      Object.assign(call, {
        callee: identifier(functionName),
        arguments: [object, ...call.arguments],
      });
    }
  }
}

/**
 * The methods of a class become one object literal, unless anything else sets up its prototype.
 * @param {BlockStatement} module
 */
function joinMethods(module) {
  const setUpElsewhere = new Set(
    module.body
      .filter((statement) => !methodIn(statement))
      .flatMap((statement) => [
        ...ownNodes(statement, "MemberExpression").map(prototypeOwner),
        // As in `__extends(X, Base)`.
        ...ownNodes(statement, "CallExpression").map((call) => nameOf(call.arguments[0])),
      ]),
  );
  /** @type {Map<string, Property[]>} */
  const literals = new Map();
  module.body = module.body.filter((statement) => {
    const method = methodIn(statement);
    if (!method || setUpElsewhere.has(method.owner)) return true;
    const { owner, name, value, assignment } = method;
    const properties = literals.get(owner) ?? [];
    literals.set(owner, properties);
    const key = identifier(name);
    properties.push(
      /** @type {Property} */ (
        make("Property", {
          kind: "init",
          key,
          value,
          method: false,
          shorthand: false,
          computed: false,
        })
      ),
    );
    if (properties.length > 1) return false;
    const { object: prototype } = /** @type {MemberExpression} */ (assignment.left);
    Object.assign(assignment, { left: prototype, right: make("ObjectExpression", { properties }) });
    return true;
  });
}

/**
 * A variable can be given a short name, and `this` cannot.
 * @param {FunctionNode} fn
 * @param {string} name
 */
function nameThis({ body }, name) {
  const uses = ownNodes(body, "ThisExpression");
  if (uses.length < USES_WORTH_A_NAME || body.type !== "BlockStatement") return;
  for (const node of uses) become(node, identifier(name));
  body.body.unshift(declare([[name, make("ThisExpression", {})]]));
}
