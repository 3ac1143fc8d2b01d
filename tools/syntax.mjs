// Small helpers for the passes, which work on acorn's trees.
import { base, full, recursive } from "acorn-walk";

/** @import { AnyNode, Identifier, Node, VariableDeclaration, Expression } from "acorn" */

/**
 * A node that a pass makes. It has no place in the text.
 * @template {AnyNode["type"]} Type
 * @param {Type} type
 * @param {Omit<Extract<AnyNode, { type: Type }>, "type" | "start" | "end">} fields
 */
export const make = (type, fields) =>
  /** @type {Extract<AnyNode, { type: Type }>} */ ({ ...fields, type });

/** @param {string} name */
export const identifier = (name) => make("Identifier", { name });

/**
 * `var` with these names, and their first values.
 * @param {[string, Expression?][]} variables
 * @returns {VariableDeclaration}
 */
export const declare = (variables) =>
  make("VariableDeclaration", {
    kind: "var",
    declarations: variables.map(([name, init]) =>
      make("VariableDeclarator", { id: identifier(name), init }),
    ),
  });

/**
 * Turns `node` into `other`, where it stands.
 * @param {Node} node
 * @param {Node} other
 */
export function become(node, other) {
  for (const key of Object.keys(node)) Reflect.deleteProperty(node, key);
  Object.assign(node, other);
}

/** @param {AnyNode | null | undefined} node */
export const nameOf = (node) => (node?.type === "Identifier" ? node.name : undefined);

/**
 * The `b` of `a.b`.
 * @param {AnyNode | null | undefined} node
 */
export const fieldOf = (node) =>
  node?.type === "MemberExpression" && !node.computed ? nameOf(node.property) : undefined;

/** @param {AnyNode} node */
export const isFunction = (node) =>
  node.type === "FunctionDeclaration" || node.type === "FunctionExpression";

/**
 * Every use and every declaration of a variable in `root`.
 * @param {Node} root
 */
export function identifiersIn(root) {
  /** @type {Identifier[]} */
  const found = [];
  full(root, (node) => node.type === "Identifier" && found.push(node));
  return found;
}

/**
 * The nodes of one type in `root`, but for those in a function within it.
 * @template {AnyNode["type"]} Type
 * @param {Node} root
 * @param {Type} type
 */
export function ownNodes(root, type) {
  /** @type {Extract<AnyNode, { type: Type }>[]} */
  const found = [];
  recursive(root, undefined, {
    Function() {},
    [type](/** @type {never} */ node, /** @type {never} */ state, /** @type {never} */ walk) {
      found.push(node);
      /** @type {Function} */ (base[type])(node, state, walk);
    },
  });
  return found;
}
