// Espruino runs text from top to bottom, and a name exists only once its declaration has run.

import {
  ancestors,
  contains,
  type Finding,
  isAssigned,
  isFunction,
  isLoop,
  type Node,
  type NodeOf,
  ownerOf,
  type Tree,
  type Variable,
} from "./tree";

/** Calls are followed this deep. The run itself finds what lies deeper. */
const MOST_CALLS = 4;

const isBranching = (node: Node): boolean =>
  /^(If|Conditional|Logical|Switch|Try)/.test(node.type) || isLoop(node);

/** The nodes between a node and the function or program that holds it. */
const pathInOwner = (node: Node): Node[] =>
  ancestors(node).slice(0, ancestors(node).indexOf(ownerOf(node)));

const isRead = (use: Node): boolean =>
  !(use.parent.type === "UnaryExpression" && use.parent.operator === "typeof") &&
  !(isAssigned(use) && (use.parent as NodeOf<"AssignmentExpression">).operator === "=");

/** The place in `owner`'s own code from which `use` is sure to be reached before `limit`, if any. */
function reachedFrom(
  tree: Tree,
  use: Node,
  owner: Node,
  limit: number,
  depth = 0,
): Node | undefined {
  const holder = ownerOf(use);
  if (holder === owner) return use.start < limit ? use : undefined;
  if (depth === MOST_CALLS || holder.type !== "FunctionDeclaration") return;
  const mayLeaveFirst = tree
    .within(holder)
    .some((node) => node.type === "ReturnStatement" && node.end <= use.start);
  if (pathInOwner(use).some(isBranching) || mayLeaveFirst) return;
  for (const call of tree.variableOf(holder.id!)!.uses) {
    if (call.parent.type !== "CallExpression" || call.parent.callee !== call) continue;
    const place = reachedFrom(tree, call, owner, limit, depth + 1);
    if (place) return place;
  }
}

/** Whether a name would be found further out, while its own declaration has not run. */
const hasOuter = (tree: Tree, { name, scope }: Variable): boolean =>
  tree.variables.some(
    (other) => other.name === name && other.scope !== scope && contains(other.scope, scope),
  );

function earlyUse(tree: Tree, variable: Variable): Finding | undefined {
  const { name, declarations, uses } = variable;
  const declaration = declarations[0].parent;
  if (!/Declarat(ion|or)$/.test(declaration.type) || variable.scope === declaration) return;
  const owner = ownerOf(declaration);
  const limit = declaration.start;
  const early = uses.filter((use) => use.start < limit);
  if (early.some((use) => isAssigned(use) && !isRead(use))) return;
  if (early.some((use) => !isRead(use) && ownerOf(use) === owner)) return;
  for (const use of declaration.type === "FunctionDeclaration" ? uses : early) {
    const place = isRead(use) && reachedFrom(tree, use, owner, limit);
    if (!place || pathInOwner(place).some((node) => isLoop(node) && contains(node, declaration)))
      continue;
    const { line } = tree.finding(declaration, "");
    const message = `${name} is used above its declaration on line ${line}, and Espruino hoists nothing`;
    const isFunctionName = declaration.type === "FunctionDeclaration";
    return tree.finding(place, message, isFunctionName && !hasOuter(tree, variable));
  }
}

/** The branch that holds a node and may be skipped, if any. */
function branchOf(node: Node): Node | undefined {
  return [node, ...pathInOwner(node)].find(
    (each) =>
      each.type === "SwitchCase" ||
      (each.parent.type === "IfStatement" && each.parent.test !== each),
  );
}

/** An assignment to a `var` whose declaration was skipped writes a global. */
function strayWrite(tree: Tree, variable: Variable): Finding | undefined {
  const { name, scope, declarations, uses } = variable;
  if (!isFunction(scope)) return;
  const branches = declarations.map(branchOf);
  if (branches.includes(undefined)) return;
  const write = uses.find(
    (use) => isAssigned(use) && !branches.some((branch) => contains(branch!, use)),
  );
  if (!write) return;
  const isNeverTaken = branches.every((branch) => {
    const { parent } = branch!;
    return parent.type === "IfStatement" && parent.test.type === "Literal" && !parent.test.value;
  });
  const isReadOutside = tree.undeclared.some((use) => use.name === name && !isAssigned(use));
  const message = `on Espruino this writes a global if the branch that declares ${name} is skipped`;
  return tree.finding(write, message, isNeverTaken || isReadOutside || hasOuter(tree, variable));
}

export function findHoisting(tree: Tree): Finding[] {
  return tree.variables.flatMap(
    (variable) => earlyUse(tree, variable) ?? strayWrite(tree, variable) ?? [],
  );
}
