// The sensor encoder's files share one record, the `Stage`. Where a function makes one for itself,
// this turns its fields into that function's variables and copies in the functions that take it.
// The source keeps its separate files, and a board gets one closure, which is shorter and quicker.
import { ancestor, full, simple } from "acorn-walk";

const STAGE = "stage";
const variableFor = (field) => ({ type: "Identifier", name: `${STAGE}$${field}` });

/** Works on the ESTree of a whole module, in place. `forSpeed` trades a little size for it. */
export function unboxStage(moduleBody, forSpeed) {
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
    owner.body.body.unshift(...copies);
    if (forSpeed) inlinePut(copies);
    inlineConstants(owner, fields);
    declareFirst(owner, declaration, [...fields.values()]);
    full(owner, ({ name }) => {
      if (name === STAGE) throw new Error(`the stage of ${owner.id.name} escapes`);
    });
  }
}

/** Espruino searches a scope in the order of declaration, and these are its busiest names. */
function declareFirst(owner, declaration, declarators) {
  const isField = ({ id }) => id.name.startsWith(variableFor("").name);
  const assignments = declarators
    .filter((declarator) => isField(declarator) && declarator.init)
    .map(({ id, init }) => ({
      type: "ExpressionStatement",
      expression: { type: "AssignmentExpression", operator: "=", left: id, right: init },
    }));
  const body = owner.body.body;
  declaration.declarations = declarators.filter((declarator) => !isField(declarator));
  body.splice(body.indexOf(declaration) + 1, 0, ...assignments);
  const declarations = declarators.filter(isField).map((field) => ({ ...field, init: null }));
  body.unshift({ ...declaration, declarations });
}

/** Puts the body of `put` in the fast writer's loop, which calls it for every value. */
function inlinePut(copies) {
  const [put, writer] = ["put", "createFastWriter"].map((name) =>
    copies.find(({ id }) => id.name === name),
  );
  ancestor(writer, {
    ExpressionStatement(statement, _, ancestors) {
      const call = statement.expression;
      if (call.callee?.name !== "put" || !ancestors.some(({ type }) => type === "ForStatement"))
        return;
      const { params, body } = structuredClone(put);
      const own = new Set(params.map(({ name }) => name));
      simple(body, { VariableDeclarator: ({ id }) => own.add(id.name) });
      const names = new Set(params);
      full(body, (node) => own.has(node.name) && names.add(node));
      for (const node of names) node.name = `put$${node.name}`;
      const declarations = params.map((id, at) => ({
        type: "VariableDeclarator",
        id,
        init: call.arguments[at],
      }));
      body.body.unshift({ type: "VariableDeclaration", kind: "var", declarations });
      Object.assign(statement, body);
    },
  });
}

/** A field that keeps its first value, a literal or none, needs no variable. */
function inlineConstants(owner, fields) {
  const constants = new Map([...fields].filter(([, { init }]) => !init || init.type === "Literal"));
  full(owner, (node) => {
    if (node.type === "AssignmentExpression") constants.delete(node.left.name);
    if (node.type === "UpdateExpression") constants.delete(node.argument.name);
  });
  simple(owner, {
    Identifier(node) {
      if (constants.has(node.name))
        Object.assign(node, constants.get(node.name).init ?? { name: "undefined" });
    },
  });
  for (const name of constants.keys()) fields.delete(name);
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
