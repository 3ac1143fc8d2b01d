// The sensor encoder's files share one record, the `Stage`. Where a function makes one for itself,
// this turns its fields into that function's variables and copies in the functions that take it.
// The source keeps its separate files, and a board gets one closure, which is shorter and quicker.
import { full, simple } from "acorn-walk";

const STAGE = "stage";
const variableFor = (field) => ({ type: "Identifier", name: `${STAGE}$${field}` });

/** Works on the ESTree of a whole module, in place. */
export function unboxStage(moduleBody) {
  const functions = new Map(
    moduleBody.body
      .filter(({ type }) => type === "FunctionDeclaration")
      .map((fn) => [fn.id.name, fn]),
  );
  for (const owner of functions.values()) {
    const declaration = owner.body.body.find(
      ({ declarations }) => declarations?.[0].id.name === STAGE,
    );
    const call = declaration?.declarations[0].init;
    if (call?.type !== "CallExpression") continue;
    const fields = fieldDeclarators(structuredClone(functions.get(call.callee.name)), call);
    const copied = new Set();
    const copies = [];
    const visitors = {
      CallExpression({ callee, arguments: values }) {
        if (values[0]?.name !== STAGE) return;
        values.shift();
        if (copied.has(callee.name)) return;
        copied.add(callee.name);
        const copy = structuredClone(functions.get(callee.name));
        copy.params.shift();
        simple(copy, visitors);
        copies.push(copy);
      },
      MemberExpression(node) {
        if (node.object.name !== STAGE) return;
        const id = variableFor(node.property.name);
        if (!fields.has(id.name))
          fields.set(id.name, { type: "VariableDeclarator", id, init: null });
        Object.assign(node, id);
      },
    };
    simple(owner.body, visitors);
    declaration.declarations = [...fields.values()];
    owner.body.body.unshift(...copies);
    full(owner, ({ name }) => {
      if (name === STAGE) throw new Error(`the stage of ${owner.id.name} escapes`);
    });
  }
}

/** A declarator for each parameter of the factory, and for each field of the record it returns. */
function fieldDeclarators(factory, call) {
  const pairs = [
    ...factory.params.map((id, index) => [id, call.arguments[index]]),
    ...factory.body.body[0].argument.properties.map(({ key, value }) => [
      variableFor(key.name),
      value,
    ]),
  ];
  return new Map(pairs.map(([id, init]) => [id.name, { type: "VariableDeclarator", id, init }]));
}
