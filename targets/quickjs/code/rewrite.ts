// Edits a program so that QuickJS runs it as its board would. No edit moves a line.
// `$bitwring` holds the helpers, which are in globals/base and globals/espruino/language.ts.

import type { AnyNode } from "acorn";
import { TYPED_ARRAY } from "../check/built-ins";
import { typedArraysIn } from "../check/differences";
import {
  ancestors,
  isAssigned,
  isFunction,
  type Node,
  type NodeOf,
  ownerOf,
  type Tree,
} from "../check/tree";

class Edits {
  private readonly edits: { at: number; end: number; text: string; order: number }[] = [];

  replace(at: number, length: number, text: string): void {
    this.edits.push({ at, end: at + length, text, order: Infinity });
  }

  /** Where several start or end at one place, the larger node's text goes outside. */
  wrap({ start, end }: { start: number; end: number }, before: string, after: string): void {
    this.edits.push({ at: start, end: start, text: before, order: 1 / (end - start) });
    this.edits.push({ at: end, end, text: after, order: -1 / (end - start) });
  }

  apply(text: string): string {
    let done = 0;
    let result = "";
    for (const edit of this.edits.sort((a, b) => a.at - b.at || a.order - b.order)) {
      result += text.slice(done, edit.at) + edit.text;
      done = edit.end;
    }
    return result + text.slice(done);
  }
}

/** A function declared below other code comes to exist where it stands. */
function unhoist(tree: Tree, edits: Edits, isGlobal: boolean): void {
  const hasRun = new Set<Node>();
  for (const node of tree.nodes) {
    const { parent } = node;
    const isInBody = parent?.type === "BlockStatement" && isFunction(parent.parent);
    if (parent?.type !== "Program" && !isInBody) continue;
    if (node.type !== "FunctionDeclaration") hasRun.add(parent);
    else if (hasRun.has(parent)) {
      const { name, start } = node.id!;
      edits.wrap(node, `;${isGlobal && !isInBody ? "globalThis." : "var "}${name}=`, ";");
      edits.replace(start, name.length, "");
    }
  }
}

/** What is declared at the top is a member of `global`, also by `eval`. A `let` may be declared again. */
function loosenDeclarations(tree: Tree, edits: Edits, code: CodeKind): void {
  const loosened = new Set<NodeOf<"VariableDeclaration">>();
  for (const { scope, declarations, uses } of tree.variables) {
    const isShared = code !== "module" && scope.type === "Program";
    for (const { parent } of declarations) {
      const statement = parent.parent;
      if (statement?.type !== "VariableDeclaration" || statement.kind === "var") continue;
      // A constant that is assigned to stays one, and throws.
      const mustThrow = statement.kind === "const" && uses.some(isAssigned);
      if ((declarations.length > 1 || isShared) && !mustThrow) loosened.add(statement);
    }
  }
  for (const { start, kind } of loosened) edits.replace(start, kind.length, "var");
}

/** Espruino has no strict mode, not even in a class. */
function leaveStrictMode(tree: Tree, edits: Edits): void {
  for (const node of tree.all("ExpressionStatement"))
    if (node.directive === "use strict") edits.replace(node.start + 1, "use".length, "not");
  for (const name of tree.undeclared) {
    if (isAssigned(name) && ancestors(name).some(({ type }) => type === "ClassBody"))
      edits.wrap(name, "globalThis.", "");
  }
}

/** On Espruino an arrow function has `arguments` of its own. */
function giveArrowsArguments(tree: Tree, edits: Edits): void {
  const owners = tree.undeclared.filter(({ name }) => name === "arguments").map(ownerOf);
  for (const arrow of new Set(owners)) {
    if (arrow.type !== "ArrowFunctionExpression") continue;
    const bodyStart = tree.text.lastIndexOf("=>", arrow.body.start) + "=>".length;
    const lineBreaks = tree.text.slice(arrow.start, bodyStart).replace(/[^\n]/g, "");
    edits.wrap(arrow, "(", arrow.expression ? ")}).bind(this)" : ").bind(this)");
    const head = `function(${arrow.params.map((each) => tree.textOf(each))})${lineBreaks}`;
    edits.replace(
      arrow.start,
      bodyStart - arrow.start,
      arrow.expression ? `${head}{return(` : head,
    );
  }
}

export type CodeKind = "program" | "module" | "evaluated";

export function rewriteForEspruino(tree: Tree, kind: CodeKind): string {
  const edits = new Edits();
  const typeOf = typedArraysIn(tree);
  const undeclared = new Set<AnyNode>(tree.undeclared);
  unhoist(tree, edits, kind === "program");
  loosenDeclarations(tree, edits, kind);
  leaveStrictMode(tree, edits);
  giveArrowsArguments(tree, edits);
  for (const node of tree.nodes) {
    if (node.type === "ForOfStatement") edits.wrap(node.right, " $bitwring.values(", ")");
    if (node.type === "MemberExpression" && node.computed && node.property.type !== "Literal") {
      // The array is named again, since its name may by now stand for something else.
      const array = tree.textOf(node.object);
      if (/^[\w$.]+$/.test(array) && typeOf(node.object))
        edits.wrap(node.property, `$bitwring.index(${array},(`, "))");
    }
    if (node.type !== "CallExpression" || node.arguments.length === 0) continue;
    const builtIn = undeclared.has(node.callee) ? tree.textOf(node.callee) : "";
    if (builtIn === "eval") edits.wrap(node.arguments[0], "$bitwring.code(", ")");
    // Espruino's constructors need no `new`.
    if (TYPED_ARRAY.test(builtIn) || /^(ArrayBuffer|DataView|Promise)$/.test(builtIn))
      edits.wrap(node.callee, "new ", "");
  }
  return edits.apply(tree.text);
}

/** Hands the promise of each async function to the device's watch for unhandled rejections. */
export function trackAsyncFunctions(tree: Tree): string {
  const edits = new Edits();
  for (const node of tree.nodes) {
    if (!("async" in node) || !node.async || node.generator) continue;
    const isMethod = !tree.text.startsWith("async", node.start);
    const head = isMethod ? node.parent.start : node.start;
    edits.replace(tree.text.indexOf("async", head), "async".length, "");
    // An expression's brackets are not part of its node.
    const start = node.expression
      ? tree.text.lastIndexOf("=>", node.body.start) + 2
      : node.body.start;
    edits.wrap({ start, end: node.end }, "{return $bitwring.track((async()=>", ")())}");
  }
  return edits.apply(tree.text);
}
