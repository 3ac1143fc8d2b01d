// What Espruino runs, but with another result than the standard's. Each rule was tried on the firmware.

import type { AnyNode } from "acorn";
import { TYPED_ARRAY } from "./built-ins";
import {
  ancestors,
  contains,
  type Finding,
  isAssigned,
  isFunction,
  memberName,
  type Node,
  type NodeOf,
  type Tree,
} from "./tree";

/** Functions that keep their callback for later. */
const KEEPS_CALLBACK = /\b(setTimeout|setInterval|setWatch|on|push|then)$/;

/** Parts of a regular expression that Espruino takes for plain characters, or matches wrongly. */
const REGEX_GAPS: [RegExp, string][] = [
  [/\(\?/, "(?…) groups"],
  [/\?/, "?"],
  [/\{\d+(,\d*)?\}/, "{n}"],
  [/\)[*+]/, "repeated groups"],
];

/** Returns a function that gives the type of typed array that an expression holds, if that is plain. */
export function typedArraysIn(tree: Tree): (node: AnyNode) => string | undefined {
  const keyOf = (node: AnyNode): unknown => tree.variableOf(node) ?? tree.textOf(node);
  const typeMade = (node: AnyNode): string | undefined =>
    node.type === "NewExpression" ? TYPED_ARRAY.exec(tree.textOf(node.callee))?.[0] : undefined;
  const types = new Map<unknown, string | undefined>();
  for (const node of tree.nodes) {
    const [target, value] =
      node.type === "VariableDeclarator"
        ? [node.id, node.init]
        : node.type === "AssignmentExpression"
          ? [node.left, node.right]
          : [];
    if (target && value && typeMade(value)) types.set(keyOf(target), typeMade(value));
  }
  return (node) => typeMade(node) ?? (types.size > 0 ? types.get(keyOf(node)) : undefined);
}

/** The value of arithmetic on literals, or NaN. */
function constantOf(node: AnyNode): number {
  if (node.type === "Literal") return typeof node.value === "number" ? node.value : NaN;
  if (node.type === "UnaryExpression" && node.operator === "-") return -constantOf(node.argument);
  if (node.type !== "BinaryExpression") return NaN;
  const [a, b] = [constantOf(node.left), constantOf(node.right)];
  return { "+": a + b, "-": a - b, "*": a * b, "/": a / b }[node.operator as string] ?? NaN;
}

/** Whether running `code`, or a function that it calls by name, assigns to `target`. */
function assigns(tree: Tree, code: Node, target: Node, seen = new Set<Node>()): boolean {
  if (seen.has(code)) return false;
  seen.add(code);
  const variable = tree.variableOf(target);
  const root = (node: AnyNode): AnyNode =>
    node.type === "MemberExpression" ? root(node.object) : node;
  const isTarget = (node: Node): boolean =>
    variable
      ? tree.variableOf(node) === variable
      : tree.textOf(node) === tree.textOf(target) &&
        tree.variableOf(root(node)) === tree.variableOf(root(target));
  return tree.within(code).some((node) => {
    if (node.type === target.type && isAssigned(node) && isTarget(node)) return true;
    const callee = node.type === "CallExpression" && tree.variableOf(node.callee);
    if (!callee) return false;
    const { parent } = callee.declarations[0];
    const called = (parent.type === "VariableDeclarator" ? parent.init : parent) as Node | null;
    // A function that declares the variable makes a new one each time that it is called.
    if (!called || !isFunction(called) || callee.scope === called) return false;
    const owner = tree.variableOf(root(target))?.scope;
    return !(owner && contains(called, owner)) && assigns(tree, called, target, seen);
  });
}

function checkAssignment(
  tree: Tree,
  node: NodeOf<"AssignmentExpression">,
  type: string | undefined,
): Finding | undefined {
  const target = tree.textOf(node.left);
  if (node.operator !== "=" && assigns(tree, node.right as Node, node.left as Node))
    return tree.finding(node, `the right side changes ${target}, and Espruino uses the new value`);
  if (!type || /^(ExpressionStatement|Sequence|For|Arrow)/.test(node.parent.type)) return;
  const value = constantOf(node.right);
  const stored = (globalThis as unknown as Record<string, Uint8ArrayConstructor>)[type]?.of(value);
  if (stored?.[0] === value) return;
  const message = `on Espruino the value of this assignment is what ${target} keeps of it`;
  return tree.finding(node, message, !Number.isNaN(value));
}

function checkComparison(tree: Tree, node: NodeOf<"BinaryExpression">): Finding | undefined {
  /** A fraction with this denominator, or a smaller power of two, is exact on any engine. */
  const EXACT = 1024;
  const values = [constantOf(node.left), constantOf(node.right)];
  if (!/^[=!]=/.test(node.operator) || !values.some((value) => (value * EXACT) % 1)) return;
  const message = "Espruino reads decimal fractions inexactly, so this may have the other result";
  return tree.finding(node, message, !values.some(Number.isNaN));
}

function checkRegex(tree: Tree, node: Node, pattern: string): Finding | undefined {
  const bare = pattern.replace(/\\[^b]/g, "x").replace(/\[[^\]]*\]/g, "x");
  const gap = bare.includes("\\b") ? "\\b" : REGEX_GAPS.find(([part]) => part.test(bare))?.[1];
  if (gap) return tree.finding(node, `Espruino's regular expressions have no ${gap}`);
}

/** All turns of a loop share its `let` variable, so a callback sees the last value. */
function loopCaptures(tree: Tree): Finding[] {
  return tree.variables.flatMap(({ name, scope, uses }) => {
    if (!scope.type.startsWith("For")) return [];
    for (const use of uses) {
      const kept = ancestors(use).findLast((node) => isFunction(node) && contains(scope, node));
      if (!kept) continue;
      const call = kept.parent.type === "CallExpression" ? kept.parent : undefined;
      const isKept =
        call && KEEPS_CALLBACK.test(memberName(call.callee) ?? tree.textOf(call.callee));
      if (call && !isKept) continue;
      const message = `on Espruino all turns of a loop share ${name}, so this sees its last value`;
      return tree.finding(use, message, Boolean(isKept));
    }
    return [];
  });
}

export function findDifferences(tree: Tree): Finding[] {
  const typeOf = typedArraysIn(tree);
  const check = (node: Node): Finding | undefined => {
    if (node.type === "AssignmentExpression") {
      const { left } = node;
      const isElement = left.type === "MemberExpression" && left.computed;
      return checkAssignment(tree, node, isElement ? typeOf(left.object) : undefined);
    }
    if (node.type === "BinaryExpression") return checkComparison(tree, node);
    if (node.type === "Literal" && node.regex) return checkRegex(tree, node, node.regex.pattern);
    const isNegative = node.type === "MemberExpression" && constantOf(node.property) < 0;
    if (isNegative && typeOf(node.object))
      return tree.finding(node, "Espruino throws for a negative index into a typed array");
  };
  return [...tree.nodes.flatMap((node) => check(node) ?? []), ...loopCaptures(tree)];
}
