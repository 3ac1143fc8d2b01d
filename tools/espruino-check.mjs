// Finds, in final text, whatever is not ES5 or is known to break on a small engine.
import { parse } from "acorn";
import { simple } from "acorn-walk";
import { findOperandFaults } from "./operand-order.mjs";
import { lateVariables, startsWithFunction } from "./espruino-rewrite.mjs";

const MISSING_MATH = new Set("imul clz32 log2 log10 fround trunc sign hypot cbrt".split(" "));
const MISSING_METHODS = new Set(["copyWithin", "fill"]);

/** Returns a line for each fault, with the text it stands in. */
export function findEspruinoFaults(code) {
  let program;
  try {
    program = parse(code, { ecmaVersion: 5 });
  } catch (error) {
    return [`not ES5: ${error.message}`];
  }
  const faults = findOperandFaults(code, { followCalls: false });
  const report = (node, cause) =>
    faults.push(`${cause}: ${code.slice(node.start, node.end).slice(0, 100)}`);
  const checkStoredValue = (value) => {
    if (value?.type === "AssignmentExpression" && value.left.computed && !storesZero(value)) {
      report(value, "the value of an assignment to an element is used");
    }
  };
  simple(program, {
    LabeledStatement: (node) => report(node, "label"),
    ForStatement(node) {
      if (startsWithFunction(node)) report(node, "a loop starts with a function");
    },
    SwitchStatement(node) {
      if (node.cases.slice(0, -1).some(({ test }) => !test)) report(node, "default before a case");
    },
    MemberExpression(node) {
      const name = node.computed ? undefined : node.property.name;
      const onMath = node.object.name === "Math";
      if (onMath && name === "round") report(node, "Math.round differs on negative halves");
      if (onMath && name === "pow") report(node, "Math.pow is inexact even for powers of two");
      if ((onMath ? MISSING_MATH : MISSING_METHODS).has(name)) report(node, "missing built-in");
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
