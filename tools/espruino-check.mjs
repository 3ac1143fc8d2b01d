// Finds, in final text, whatever is not ES5 or is known to break on a small engine. What Espruino
// refuses is found by the simulator's own rules; the stricter ones here are for our code alone.
import { parse } from "acorn";
import { simple } from "acorn-walk";
import { lateVariables } from "./espruino-rewrite.mjs";
import { findOperandFaults } from "./operand-order.mjs";
import { loadTypeScript } from "./steps/load-typescript.mjs";
import { fieldOf, nameOf } from "./syntax.mjs";

/** @import { AnyNode, BlockStatement, Program } from "acorn" */
/** @typedef {(node: import("acorn").Node, cause: string) => void} Report */

const { findRefusals, Tree } = /** @type {typeof import("../targets/quickjs/check/refusals")} */ (
  loadTypeScript(new URL("../targets/quickjs/check/refusals.ts", import.meta.url))
);

/**
 * Returns a line for each fault, with the text it stands in.
 * @param {string} code
 */
export function findEspruinoFaults(code) {
  let program;
  try {
    program = parse(code, { ecmaVersion: 5 });
  } catch (error) {
    return [`not ES5: ${/** @type {Error} */ (error).message}`];
  }
  const faults = findOperandFaults(code, { followCalls: false });
  for (const { line, message } of findRefusals(new Tree(code)))
    faults.push(`${message}, on line ${line}`);
  /** @type {Report} */
  const report = (node, cause) => {
    faults.push(`${cause}: ${code.slice(node.start, node.end).slice(0, 100)}`);
  };
  const checkStoredValue = (/** @type {AnyNode | null | undefined} */ value) => {
    if (value?.type !== "AssignmentExpression" || value.left.type !== "MemberExpression") return;
    if (value.left.computed && !storesZero(value)) {
      report(value, "the value of an assignment to an element is used");
    }
  };
  simple(program, {
    MemberExpression(node) {
      const name = fieldOf(node);
      const onMath = nameOf(node.object) === "Math";
      if (onMath && name === "round") report(node, "Math.round differs on negative halves");
      if (onMath && name === "pow") report(node, "Math.pow is inexact even for powers of two");
      // Espruino has these two, but another small engine does not.
      if (name === (onMath ? "sign" : "fill")) report(node, "missing built-in");
    },
    Literal(node) {
      if (typeof node.value === "number" && !/^(\d+|0x[\da-f]+)$/i.test(node.raw ?? "")) {
        report(node, "decimal literal is parsed inexactly");
      }
    },
    Function(node) {
      const late = [...lateVariables(node)];
      if (late.length > 0) report(node, `var ${late.join(", ")} relies on hoisting`);
    },
    BinaryExpression(node) {
      [node.left, node.right].forEach(checkStoredValue);
    },
    AssignmentExpression(node) {
      checkStoredValue(node.right);
    },
    VariableDeclarator: (node) => checkStoredValue(node.init),
    ReturnStatement: (node) => checkStoredValue(node.argument),
    CallExpression: (node) => node.arguments.forEach(checkStoredValue),
    BlockStatement: (node) => checkFunctionOrder(node, report),
    Program: (node) => checkFunctionOrder(node, report),
  });
  return faults;
}

/**
 * Every kind of array keeps a zero as it is.
 * @param {AnyNode} node
 * @returns {boolean}
 */
function storesZero(node) {
  if (node.type === "Literal") return node.value === 0;
  return node.type === "AssignmentExpression" && node.operator === "=" && storesZero(node.right);
}

/**
 * @param {BlockStatement | Program} block
 * @param {Report} report
 */
function checkFunctionOrder(block, report) {
  let codeHasRun = false;
  for (const statement of block.body) {
    if (statement.type === "FunctionDeclaration") {
      if (codeHasRun) report(statement, "function declared after other code");
    } else if (statement.type !== "VariableDeclaration") codeHasRun = true;
    else codeHasRun ||= statement.declarations.some(({ init }) => init);
  }
}
