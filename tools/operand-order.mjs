// Espruino and Duktape read a left operand only after the right one has run.
import { parse } from "acorn";
import { full, simple } from "acorn-walk";
import { fieldOf, nameOf } from "./syntax.mjs";

/** @import { AnyNode, AssignmentExpression, BinaryExpression, Function as FunctionNode, Program } from "acorn" */
/** @typedef {string | undefined} Place A variable as `name`, or a field of any object as `.name`. */

/** @param {AnyNode | undefined} node */
const placeOf = (node) => nameOf(node) ?? (fieldOf(node) && `.${fieldOf(node)}`);

/** @param {AnyNode} node */
function assignedBy(node) {
  if (node.type === "AssignmentExpression") return node.left;
  return node.type === "UpdateExpression" ? node.argument : undefined;
}

/** @param {AnyNode} node */
const calleeOf = (node) => ("callee" in node ? placeOf(node.callee) : undefined);

/**
 * Returns a function that gives the places that a call of a function or method may assign.
 * @param {Program} program
 */
function callEffects(program) {
  /** @type {Map<Place, FunctionNode[]>} */
  const functions = new Map();
  /** @type {(place: Place, value: AnyNode | null | undefined) => void} */
  const add = (place, value) => {
    if (value?.type !== "FunctionDeclaration" && value?.type !== "FunctionExpression") return;
    if (place) functions.set(place, [...(functions.get(place) ?? []), value]);
  };
  simple(program, {
    FunctionDeclaration: (fn) => add(fn.id?.name, fn),
    VariableDeclarator: ({ id, init }) => add(placeOf(id), init),
    AssignmentExpression: ({ left, right }) => add(placeOf(left), right),
    Property: ({ key, value }) => add(`.${nameOf(key)}`, value),
  });
  /** @type {Map<Place, { writes: Place[], calls: Place[] }>} */
  const known = new Map();
  /** @param {Place} callee */
  function directEffects(callee) {
    const effects = known.get(callee) ?? { writes: [], calls: [] };
    for (const fn of known.has(callee) ? [] : (functions.get(callee) ?? [])) {
      const own = new Set(fn.params.map(placeOf));
      simple(fn, { VariableDeclarator: ({ id }) => own.add(placeOf(id)) });
      full(fn, (node) => {
        const place = placeOf(assignedBy(node));
        if (place && !own.has(place)) effects.writes.push(place);
        if (calleeOf(node)) effects.calls.push(calleeOf(node));
      });
    }
    known.set(callee, effects);
    return effects;
  }
  return (/** @type {Place} */ callee) => {
    const reached = new Set([callee]);
    for (const each of reached) directEffects(each).calls.forEach((next) => reached.add(next));
    return [...reached].flatMap((each) => directEffects(each).writes);
  };
}

/**
 * Returns a line for each operation whose right operand changes its left one. Calls are followed
 * by name, so that is of use only before minifying.
 * @param {string} code
 */
export function findOperandFaults(code, { followCalls = true } = {}) {
  const program = parse(code, { ecmaVersion: 5 });
  const writesOf = followCalls ? callEffects(program) : () => [];
  const text = (/** @type {AnyNode} */ node) => code.slice(node.start, node.end);
  /** @type {string[]} */
  const faults = [];
  /** @param {AssignmentExpression | BinaryExpression} operation */
  function check(operation) {
    if (operation.operator === "=") return;
    const operand = assignedBy(operation.left) ?? operation.left;
    const place = placeOf(operand);
    let changes = false;
    full(operation.right, (node) => {
      const assigned = assignedBy(node);
      if (assigned && text(assigned) === text(operand)) changes = true;
      if (place && calleeOf(node) && writesOf(calleeOf(node)).includes(place)) changes = true;
    });
    if (changes) {
      faults.push(`the right operand changes the left one: ${text(operation).slice(0, 100)}`);
    }
  }
  simple(program, { BinaryExpression: check, AssignmentExpression: check });
  return faults;
}
