// Finds, in final text, whatever is not ES5 or is known to break on a small engine. What Espruino
// refuses is found by the simulator's own rules; the stricter ones here are for our code alone.
import { fileURLToPath } from "node:url";
import { parse } from "acorn";
import { simple } from "acorn-walk";
import { buildSync } from "esbuild";
import { findOperandFaults } from "./operand-order.mjs";
import { lateVariables } from "./espruino-rewrite.mjs";

/** @returns {typeof import("../targets/quickjs/check/refusals")} */
function loadSharedRules() {
  // They are TypeScript, and are needed before anything has been built.
  const entry = fileURLToPath(new URL("../targets/quickjs/check/refusals.ts", import.meta.url));
  const options = { entryPoints: [entry], bundle: true, write: false, globalName: "rules" };
  return new Function(`${buildSync(options).outputFiles[0].text};return rules`)();
}

/** @type {ReturnType<typeof loadSharedRules> | undefined} */
let sharedRules;

/** Returns a line for each fault, with the text it stands in. */
export function findEspruinoFaults(code) {
  let program;
  try {
    program = parse(code, { ecmaVersion: 5 });
  } catch (error) {
    return [`not ES5: ${error.message}`];
  }
  const faults = findOperandFaults(code, { followCalls: false });
  const { findRefusals, Tree } = (sharedRules ??= loadSharedRules());
  for (const { line, message } of findRefusals(new Tree(code)))
    faults.push(`${message}, on line ${line}`);
  const report = (node, cause) =>
    faults.push(`${cause}: ${code.slice(node.start, node.end).slice(0, 100)}`);
  const checkStoredValue = (value) => {
    if (value?.type === "AssignmentExpression" && value.left.computed && !storesZero(value)) {
      report(value, "the value of an assignment to an element is used");
    }
  };
  simple(program, {
    MemberExpression(node) {
      const name = node.computed ? undefined : node.property.name;
      const onMath = node.object.name === "Math";
      if (onMath && name === "round") report(node, "Math.round differs on negative halves");
      if (onMath && name === "pow") report(node, "Math.pow is inexact even for powers of two");
      // Espruino has these two, but another small engine does not.
      if (name === (onMath ? "sign" : "fill")) report(node, "missing built-in");
    },
    Literal(node) {
      if (typeof node.value === "number" && !/^(\d+|0x[\da-f]+)$/i.test(node.raw)) {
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

/** Every kind of array keeps a zero as it is. */
function storesZero({ operator, right }) {
  return operator === "=" && (right.value === 0 || storesZero(right));
}

function checkFunctionOrder(block, report) {
  let codeHasRun = false;
  for (const statement of block.body) {
    if (statement.type === "FunctionDeclaration") {
      if (codeHasRun) report(statement, "function declared after other code");
    } else if (!statement.declarations?.every(({ init }) => !init)) codeHasRun = true;
  }
}
