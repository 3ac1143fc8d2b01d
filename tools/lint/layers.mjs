// An ESLint rule: imports run one way between the layers of docs/architecture.md.
import { posix, relative } from "node:path";

const CODERS = ["src/entropy", "src/runs", "src/dictionary"];

/**
 * What each layer may import, besides itself and all that those may. A folder that is not named
 * here, such as a new codec's, stands on the coders.
 * @type {Record<string, string[]>}
 */
const STANDS_ON = {
  "src/core": [],
  "src/signal": ["src/core"],
  "src/entropy": ["src/signal"],
  "src/runs": ["src/entropy"],
  "src/dictionary": ["src/entropy"],
  "src/image": CODERS,
  "src/sensor": CODERS,
  "targets/thumb": ["src"],
  "targets/espruino": ["targets/thumb"],
  "targets/host": ["src"],
  "targets/quickjs": ["targets/host"],
  "targets/web": ["targets/host"],
  "targets/node": ["targets/quickjs", "targets/web", "targets/espruino"],
};

/** Code here runs on a board, and so has no dependencies. */
const ON_DEVICE = /^(src|targets\/(espruino|thumb))\//;

/** @param {string} path */
const layerOf = (path) =>
  path
    .replace(/^src\/index(\.ts)?$/, "src")
    .split("/", 2)
    .join("/");

/**
 * @param {string} from
 * @param {string} to
 * @returns {boolean}
 */
function mayImport(from, to) {
  if (from === "src") return to.startsWith("src");
  return from === to || (STANDS_ON[from] ?? CODERS).some((lower) => mayImport(lower, to));
}

/** @type {import("eslint").Rule.RuleModule} */
export const importDirection = {
  meta: {
    type: "problem",
    messages: {
      upwards: "{{from}} may not import {{to}}: see docs/architecture.md.",
      dependency: "Device code has no dependencies.",
    },
  },
  create(context) {
    const file = relative(context.cwd, context.filename).replaceAll("\\", "/");
    /** @param {{ source?: import("estree").Node | null }} statement */
    function check({ source: node }) {
      if (node?.type !== "Literal" || typeof node.value !== "string") return;
      if (!node.value.startsWith(".")) {
        if (ON_DEVICE.test(file)) context.report({ node, messageId: "dependency" });
        return;
      }
      const [from, to] = [file, posix.join(posix.dirname(file), node.value)].map(layerOf);
      if (!mayImport(from, to)) context.report({ node, messageId: "upwards", data: { from, to } });
    }
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};
