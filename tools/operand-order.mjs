// Espruino and Duktape read a left operand only after the right one has run.
import { parse } from "acorn";
import { full, simple } from "acorn-walk";

/** A variable as `name`, a field of any object as `.name`. */
function placeOf(node) {
  if (node?.type === "Identifier") return node.name;
  return node?.property && !node.computed ? `.${node.property.name}` : undefined;
}

function assignedBy(node) {
  if (node.type === "AssignmentExpression") return node.left;
  return node.type === "UpdateExpression" ? node.argument : undefined;
}

/** Returns a function that gives the places that a call of a function or method may assign. */
function callEffects(program) {
  const functions = new Map();
  const add = (place, fn) => functions.set(place, [...(functions.get(place) ?? []), fn]);
  simple(program, {
    FunctionDeclaration: (fn) => add(fn.id.name, fn),
    AssignmentExpression({ left, right }) {
      if (right.type === "FunctionExpression" && placeOf(left)) add(placeOf(left), right);
    },
  });
  return function writesOf(callee, written = new Set(), seen = new Set()) {
    if (seen.has(callee)) return written;
    seen.add(callee);
    for (const fn of functions.get(callee) ?? []) {
      const own = new Set(fn.params.map(placeOf));
      simple(fn, { VariableDeclarator: ({ id }) => own.add(id.name) });
      full(fn, (node) => {
        const place = placeOf(assignedBy(node));
        if (place && !own.has(place)) written.add(place);
        if (node.callee) writesOf(placeOf(node.callee), written, seen);
      });
    }
    return written;
  };
}

/** Returns a line for each operation whose right operand changes its left one. */
export function findOperandFaults(code, { followCalls = true } = {}) {
  const program = parse(code, { ecmaVersion: 5 });
  const writesOf = callEffects(program);
  const text = (node) => code.slice(node.start, node.end);
  const faults = [];
  const check = (operation) => {
    if (operation.operator === "=") return;
    const operand = assignedBy(operation.left) ?? operation.left;
    const place = followCalls && placeOf(operand);
    let changes = false;
    full(operation.right, (node) => {
      if (assignedBy(node) && text(assignedBy(node)) === text(operand)) changes = true;
      if (place && node.callee && writesOf(placeOf(node.callee)).has(place)) changes = true;
    });
    if (changes)
      faults.push(`the right operand changes the left one: ${text(operation).slice(0, 100)}`);
  };
  simple(program, { BinaryExpression: check, AssignmentExpression: check });
  return faults;
}
