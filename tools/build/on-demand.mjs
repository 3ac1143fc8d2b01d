// On Espruino every function that is defined takes blocks of RAM, but one that stands inside another
// takes none until that is called. This plugin puts a file, with all that it imports, inside its one
// exported function. The code is the same, and runs again at each call, so it may keep no state.
import { parse } from "acorn";
import { full } from "acorn-walk";
import { link } from "../steps/link.mjs";
import { nameOf } from "../syntax.mjs";

/**
 * Throws unless the statements are only what is the same each time it runs.
 * @param {string} code
 * @param {string} id
 */
function refuseState(code, id) {
  const program = parse(code, { ecmaVersion: 5 });
  /** @type {Set<string | undefined>} */
  const changed = new Set();
  full(program, (node) => {
    if (node.type === "AssignmentExpression") changed.add(nameOf(node.left));
    if (node.type === "UpdateExpression") changed.add(nameOf(node.argument));
  });
  for (const statement of program.body) {
    if (statement.type !== "VariableDeclaration") continue;
    for (const { id: target, init } of statement.declarations) {
      const isClass = init?.type === "CallExpression" && init.callee.type === "FunctionExpression";
      const isLiteral =
        (init?.type === "UnaryExpression" ? init.argument : init)?.type === "Literal";
      if (!(isClass || isLiteral) || changed.has(nameOf(target)))
        throw new Error(
          `${id} is made on demand, so it cannot keep the variable ${nameOf(target)}`,
        );
    }
  }
}

/**
 * @param {RegExp} pattern Matches the paths of the files to make on demand.
 * @returns {import("rollup").Plugin}
 */
export function onDemand(pattern) {
  return {
    name: "on-demand",
    async transform(code, id) {
      if (!pattern.test(id.replaceAll("\\", "/"))) return null;
      /** @type {import("rollup").Plugin} */
      const fromOuterBuild = {
        name: "from-outer-build",
        resolveId: (specifier, importer) => (importer ? this.resolve(specifier, importer) : id),
        load: async (inner) => (inner === id ? code : (await this.load({ id: inner })).code),
      };
      const [text] = Object.values(
        await link(
          { input: id, treeshake: { moduleSideEffects: false }, plugins: [fromOuterBuild] },
          [{ format: "es" }],
        ),
      );
      const [, body, name] = /^(.*)\nexport \{ (\w+) \};\s*$/s.exec(text) ?? [];
      if (!name) throw new Error(`${id} is made on demand, so it must export just one function`);
      refuseState(body, id);
      // Not `arguments`: on Espruino that may be the one of a function further out.
      const [, parameters] = new RegExp(`^function ${name}\\((.*?)\\)`, "m").exec(body) ?? [];
      const call = `${name}(${parameters.replace(/\w+/g, "given$$$&")})`;
      return `export function ${call} {\n${body}\nreturn ${call};\n}`;
    },
  };
}
