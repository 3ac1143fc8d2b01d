// Finds, in final text, whatever is not ES5 or is known to break on a small engine.
import { parse } from "acorn";
import { full, simple } from "acorn-walk";
import { lateVariables } from "./espruino-rewrite.mjs";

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
  const faults = [];
  const report = (node, cause) =>
    faults.push(`${cause}: ${code.slice(node.start, Math.min(node.end, node.start + 100))}`);
  const writesOf = methodWrites(program);

  const checkOperands = (node) => {
    if (node.operator !== "=" && changesOperand(code, node, writesOf)) {
      report(node, "the right operand changes the left one");
    }
  };
  const checkStoredValue = (value) => {
    if (value?.type === "AssignmentExpression" && value.left.computed) {
      report(value, "the value of an assignment to an element is used");
    }
  };
  simple(program, {
    LabeledStatement: (node) => report(node, "label"),
    SwitchStatement(node) {
      if (node.cases.slice(0, -1).some(({ test }) => !test)) report(node, "default before a case");
    },
    MemberExpression(node) {
      const name = node.computed ? undefined : node.property.name;
      const onMath = node.object.name === "Math";
      if (onMath && name === "round") report(node, "Math.round differs on negative halves");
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
      checkOperands(node);
      [node.left, node.right].forEach(checkStoredValue);
    },
    AssignmentExpression(node) {
      checkOperands(node);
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

function checkFunctionOrder(block, report) {
  let codeHasRun = false;
  for (const statement of block.body) {
    if (statement.type === "FunctionDeclaration") {
      if (codeHasRun) report(statement, "function declared after other code");
    } else if (!statement.declarations?.every(({ init }) => !init)) codeHasRun = true;
  }
}

function assignedBy(node) {
  if (node.type === "AssignmentExpression") return node.left;
  return node.type === "UpdateExpression" ? node.argument : undefined;
}

/** Maps a method name to the property names that calling a method of that name may assign. */
function methodWrites(program) {
  const methods = new Map();
  simple(program, {
    AssignmentExpression({ left, right }) {
      if (right.type !== "FunctionExpression" || !left.property) return;
      methods.set(left.property.name, [...(methods.get(left.property.name) ?? []), right]);
    },
  });
  return function writesOf(name, written = new Set(), seen = new Set()) {
    if (seen.has(name)) return written;
    seen.add(name);
    for (const method of methods.get(name) ?? []) {
      full(method, (node) => {
        const target = assignedBy(node);
        if (target?.property && !target.computed) written.add(target.property.name);
        if (node.callee?.property) writesOf(node.callee.property.name, written, seen);
      });
    }
    return written;
  };
}

/** Espruino and Duktape read a left operand only after the right one has run. */
function changesOperand(code, { left, right }, writesOf) {
  const text = (node) => code.slice(node.start, node.end);
  const operand = assignedBy(left) ?? left;
  const field = operand.computed ? undefined : operand.property?.name;
  let changes = false;
  full(right, (node) => {
    const target = assignedBy(node);
    if (target && text(target) === text(operand)) changes = true;
    if (field && node.callee?.property && writesOf(node.callee.property.name).has(field)) {
      changes = true;
    }
  });
  return changes;
}
