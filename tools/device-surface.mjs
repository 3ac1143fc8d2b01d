// Asks the type checker what device code exports, and which member names nobody outside can see.
import { readdirSync } from "node:fs";
import ts from "typescript";

export const MODULES_FOLDER = "targets/espruino/modules";
export const moduleEntries = readdirSync(MODULES_FOLDER)
  .filter((file) => file.endsWith(".ts"))
  .map((file) => `${MODULES_FOLDER}/${file}`);

const program = ts.createProgram(["src/index.ts", ...moduleEntries], {
  target: ts.ScriptTarget.ES5,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  module: ts.ModuleKind.ESNext,
  noLib: true,
  types: [],
});
const checker = program.getTypeChecker();

function exportedClasses(file) {
  return checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
    .map((symbol) =>
      symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
    )
    .filter((symbol) => symbol.flags & ts.SymbolFlags.Class);
}

/** Every exported encoder and decoder class: each becomes an Espruino module. */
export const codecClasses = exportedClasses("src/index.ts")
  .map((symbol) => symbol.name)
  .filter((name) => /(En|De)coder$/.test(name));

function isHidden(member) {
  return (
    ts.getCombinedModifierFlags(member) & ts.ModifierFlags.NonPublicAccessibilityModifier ||
    ts.getJSDocTags(member).some((tag) => tag.tagName.text === "internal")
  );
}

function namesThatMustStay() {
  const typedArray = Object.getPrototypeOf(Uint8Array);
  const builtIns = [Object, Function, Array, String, Number, Date, Error, ArrayBuffer, typedArray];
  const holders = [Math, JSON, ...builtIns, ...builtIns.map((type) => type.prototype)];
  const names = holders.flatMap((holder) => Object.getOwnPropertyNames(holder));
  for (const symbol of ["src/index.ts", ...moduleEntries].flatMap(exportedClasses)) {
    for (const type of [checker.getDeclaredTypeOfSymbol(symbol), checker.getTypeOfSymbol(symbol)]) {
      for (const { name, valueDeclaration } of type.getProperties()) {
        // Rings pass between modules, so even their internal names stay.
        if (symbol.name === "Ring" || !valueDeclaration || !isHidden(valueDeclaration)) {
          names.push(name);
        }
      }
    }
  }
  return new Set(names);
}

/** Whether `member` belongs to an `@internal` interface, or to a literal written for one. */
function isInternal(member) {
  const owner = ts.isObjectLiteralExpression(member.parent)
    ? checker.getContextualType(member.parent)?.symbol?.declarations?.[0]
    : member.parent;
  return owner !== undefined && ts.isInterfaceDeclaration(owner) && isHidden(owner);
}

/** Members that the minifier may rename. A name that any other interface uses is never one. */
export function privateMemberNames() {
  const kept = namesThatMustStay();
  const members = new Set();
  const visit = (node) => {
    if (node.name && ts.isIdentifier(node.name)) {
      if (ts.isClassLike(node.parent) || isInternal(node)) members.add(node.name.text);
      else if (ts.isTypeElement(node) || ts.isObjectLiteralElement(node)) kept.add(node.name.text);
    }
    ts.forEachChild(node, visit);
  };
  program.getSourceFiles().forEach(visit);
  return [...members].filter((name) => !kept.has(name));
}
