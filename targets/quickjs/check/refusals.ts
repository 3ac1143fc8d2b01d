// What Espruino refuses to run. The build checks its own output with this, and the simulator checks
// users' programs. Each rule was tried on the firmware.

import type { AnyNode } from "acorn";
import { MISSING_GLOBALS, MISSING_MEMBERS, MISSING_METHODS, TYPED_ARRAY } from "./built-ins";
import { type Finding, isAssigned, memberName, type Node, Tree } from "./tree";

export { Tree };

const SYNTAX: Partial<Record<AnyNode["type"], string>> = {
  ArrayPattern: "destructuring",
  ObjectPattern: "destructuring",
  SpreadElement: "spread (...)",
  RestElement: "rest parameters (...)",
  AssignmentPattern: "default parameters",
  ChainExpression: "optional chaining (?.)",
  LabeledStatement: "labels",
  WithStatement: "with statement",
  MetaProperty: "new.target",
  ImportExpression: "import()",
  PrivateIdentifier: "private members (#)",
  StaticBlock: "static blocks",
  TaggedTemplateExpression: "tagged templates",
};
const OPERATORS = new Set(["**", "**=", "??=", "||=", "&&="]);
const KEYWORD =
  /^(do|if|in|of|for|let|new|try|var|case|else|void|break|catch|class|const|this|throw|while|delete|return|static|switch|typeof|default|finally|continue|function)$/;
const RESERVED_NAMES = new Set(["of", "static"]);

/** The feature that a node uses and Espruino lacks, if any. */
function missingSyntax(node: Node): string | undefined {
  if ("async" in node && node.async) return "async functions";
  if ("generator" in node && node.generator) return "generators";
  if ("operator" in node && OPERATORS.has(node.operator)) return `${node.operator} operator`;
  if ("key" in node && "computed" in node && node.computed) return "computed keys";
  if ("bigint" in node) return "BigInt";
  return node.parent?.type.endsWith("Pattern") ? undefined : SYNTAX[node.type];
}

/** True where a program only asks whether something exists, or makes no use of it. */
function isOnlyTested(node: Node): boolean {
  const { parent } = node;
  if (parent.type === "UnaryExpression") return ["typeof", "!"].includes(parent.operator);
  if (parent.type === "LogicalExpression") return parent.left === node || isOnlyTested(parent);
  if (parent.type === "SequenceExpression")
    return parent.expressions.at(-1) !== node || isOnlyTested(parent);
  if (parent.type === "ExpressionStatement") return true;
  return "test" in parent && parent.test === node;
}

/** `supplied` tells whether any of the program's files defines a name. */
function missingBuiltIns(tree: Tree, supplied: (name: string) => boolean): Finding[] {
  const found: [Node, string][] = [];
  const undeclared = new Set<AnyNode>(tree.undeclared);
  const members = tree.all("MemberExpression");
  for (const node of tree.undeclared)
    if (MISSING_GLOBALS.includes(node.name)) found.push([node, node.name]);
  for (const node of members) {
    const name = memberName(node);
    if (name === undefined) continue;
    const owner = undeclared.has(node.object) ? tree.textOf(node.object) : "";
    const isCalled = node.parent.type === "CallExpression" && node.parent.callee === node;
    const path = owner.replace(TYPED_ARRAY, "TypedArray");
    if (Object.hasOwn(MISSING_MEMBERS, path) && MISSING_MEMBERS[path].includes(name))
      found.push([node, `${owner}.${name}`]);
    else if (isCalled && MISSING_METHODS.has(name)) found.push([node, `.${name}()`]);
    else if (memberName(node.object) === "prototype" && name in Uint8Array.prototype) {
      const type = tree.textOf(node.object).split(".")[0];
      if (TYPED_ARRAY.test(type) && !(name in {})) found.push([node, tree.textOf(node)]);
    }
  }
  const handled = found.filter(([node]) => isAssigned(node) || isOnlyTested(node));
  const nameOf = (node: Node): string => memberName(node) ?? tree.textOf(node);
  return found
    .filter(([node]) => !handled.some(([other]) => nameOf(other) === nameOf(node)))
    .filter(([node]) => !supplied(nameOf(node)))
    .map(([node, what]) => tree.finding(node, `missing built-in: Espruino has no ${what}`));
}

export function findRefusals(
  tree: Tree,
  supplied: (name: string) => boolean = () => false,
): Finding[] {
  const findings = missingBuiltIns(tree, supplied);
  const refuse = (node: AnyNode, message: string): unknown =>
    findings.push(tree.finding(node, message));
  for (const node of tree.nodes) {
    const feature = missingSyntax(node);
    if (feature) refuse(node, `Espruino has no ${feature}`);
    if (
      KEYWORD.test(memberName(node) ?? "") &&
      /^\s*\/[^/*]/.test(tree.text.slice(node.end, node.end + 80))
    )
      refuse(node, `Espruino takes the / after .${memberName(node)} for a regular expression`);
    if (node.type === "SwitchStatement") {
      const early = node.cases.slice(0, -1).find(({ test }) => !test);
      if (early) refuse(early, "Espruino refuses default before a case");
    }
    // Espruino reads the start of a `for` as a statement, where `function` begins a declaration.
    const first = node.type === "ForStatement" && node.init;
    if (first && /^function\b/.test(tree.textOf(first)))
      refuse(node, "Espruino refuses a loop that starts with a function");
  }
  for (const { name, declarations } of tree.variables)
    if (RESERVED_NAMES.has(name))
      refuse(declarations[0], `Espruino refuses a variable named ${name}`);
  return findings;
}
