// A program's syntax tree, with each node's parent, and the variable that each name stands for.

import { type AnyNode, type Identifier, Parser, type Program } from "acorn";

export type Node = AnyNode & { parent: Node; index: number };
export type NodeOf<Type extends AnyNode["type"]> = Extract<Node, { type: Type }>;

export interface Variable {
  name: string;
  /** The function, block or program that it belongs to. */
  scope: Node;
  /** The names in its declarations, and in its uses, in the order of the text. */
  declarations: NodeOf<"Identifier">[];
  uses: NodeOf<"Identifier">[];
}

export interface Finding {
  line: number;
  message: string;
  /** False if it may well be harmless. */
  isFault: boolean;
}

/** Espruino lets a name be declared twice. */
const LenientParser = Parser.extend(
  (Base) =>
    class extends Base {
      declareName(): void {}
    },
);

export const isFunction = (node: AnyNode): boolean => node.type.includes("Function");
export const isLoop = (node: AnyNode): boolean => /^(For|While|DoWhile)/.test(node.type);
const isBlock = (node: Node): boolean =>
  /^(For|Switch(?!Case)|Catch)/.test(node.type) ||
  (node.type === "BlockStatement" && !isFunction(node.parent));

/** From the node's parent up to the program. */
export function ancestors(node: Node): Node[] {
  const found = [];
  while ((node = node.parent)) found.push(node);
  return found;
}

/** The function whose own code a node is, or the program. */
export const ownerOf = (node: Node): Node =>
  ancestors(node).find((each) => isFunction(each) || !each.parent)!;

export const contains = (outer: AnyNode, inner: AnyNode): boolean =>
  outer.start <= inner.start && inner.end <= outer.end;

/** The `name` of `object.name`. */
export const memberName = (node: AnyNode): string | undefined =>
  node.type === "MemberExpression" && !node.computed
    ? (node.property as Identifier).name
    : undefined;

export function isAssigned(node: Node): boolean {
  const { parent } = node;
  if (parent.type === "AssignmentExpression") return parent.left === node;
  if (parent.type === "ForInStatement" || parent.type === "ForOfStatement")
    return parent.left === node;
  return parent.type === "UpdateExpression";
}

/** The scope in which a name declares a variable, if it does. */
function scopeDeclaredIn(name: NodeOf<"Identifier">): Node | undefined {
  const { parent } = name;
  const nearestBlock = (): Node =>
    ancestors(parent).find((each) => isBlock(each) || isFunction(each) || !each.parent)!;
  if (parent.type === "VariableDeclarator" && parent.id === name) {
    const { kind } = parent.parent as NodeOf<"VariableDeclaration">;
    return kind === "var" ? ownerOf(parent) : nearestBlock();
  }
  if (parent.type === "FunctionDeclaration" && parent.id === name) return ownerOf(parent);
  if (parent.type === "ClassDeclaration" && parent.id === name) return nearestBlock();
  if (parent.type === "CatchClause") return parent;
  if ("id" in parent && parent.id === name) return parent;
  if ("params" in parent && parent.params.includes(name)) return parent;
}

function isVariableName(name: NodeOf<"Identifier">): boolean {
  const { parent } = name;
  if ("label" in parent || parent.type === "MetaProperty") return false;
  if ("computed" in parent && !parent.computed)
    return name !== ("key" in parent ? parent.key : parent.property);
  return true;
}

export class Tree {
  /** Parents come before their children. */
  readonly nodes: Node[] = [];
  readonly variables: Variable[] = [];
  /** The uses of names that the program does not declare. */
  readonly undeclared: NodeOf<"Identifier">[] = [];
  private readonly variableByName = new Map<AnyNode, Variable>();

  /** Throws acorn's `SyntaxError`. */
  constructor(readonly text: string) {
    const program = LenientParser.parse(text, {
      ecmaVersion: "latest",
      allowReturnOutsideFunction: true,
    });
    this.collect(program);
    this.resolve();
  }

  all<Type extends AnyNode["type"]>(type: Type): NodeOf<Type>[] {
    return this.nodes.filter((node): node is NodeOf<Type> => node.type === type);
  }

  /** A node and all that it holds. */
  within(outer: Node): Node[] {
    let end = outer.index;
    while (end < this.nodes.length && contains(outer, this.nodes[end])) end++;
    return this.nodes.slice(outer.index, end);
  }

  variableOf(node: AnyNode): Variable | undefined {
    return this.variableByName.get(node);
  }

  textOf(node: AnyNode): string {
    return this.text.slice(node.start, node.end);
  }

  finding(node: AnyNode, message: string, isFault = true): Finding {
    return { line: this.text.slice(0, node.start).split("\n").length, message, isFault };
  }

  private collect(program: Program): void {
    for (const waiting = [program as Node]; waiting.length > 0;) {
      const node = waiting.pop()!;
      node.index = this.nodes.push(node) - 1;
      const children = Object.values(node)
        .flat()
        .filter((child): child is Node => child?.type && child !== node.parent);
      for (const child of children.sort((a, b) => b.start - a.start)) {
        child.parent = node;
        waiting.push(child);
      }
    }
  }

  private resolve(): void {
    const scopes = new Map<Node, Map<string, Variable>>();
    const uses = [];
    for (const name of this.all("Identifier").filter(isVariableName)) {
      const scope = scopeDeclaredIn(name);
      if (!scope) {
        uses.push(name);
        continue;
      }
      const named = scopes.get(scope) ?? scopes.set(scope, new Map()).get(scope)!;
      if (!named.has(name.name)) {
        named.set(name.name, { name: name.name, scope, declarations: [], uses: [] });
        this.variables.push(named.get(name.name)!);
      }
      named.get(name.name)!.declarations.push(name);
      this.variableByName.set(name, named.get(name.name)!);
    }
    for (const name of uses) {
      let variable;
      for (let scope = name.parent; scope && !variable; scope = scope.parent)
        variable = scopes.get(scope)?.get(name.name);
      (variable?.uses ?? this.undeclared).push(name);
      if (variable) this.variableByName.set(name, variable);
    }
  }
}
