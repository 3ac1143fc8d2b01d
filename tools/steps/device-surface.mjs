// Asks the type checker what device code exports, and which member names nobody outside can see.
import { relative } from "node:path";
import { typescript } from "./compile.mjs";

/** @import * as ts from "typescript" */

/**
 * @typedef {object} Surface
 * @property {Record<string, string>} codecs The file of each exported encoder and decoder class.
 * @property {string[]} privateNames Members that the minifier may rename.
 */

/**
 * @param {ts.Program} program
 * @param {string[]} entries The files whose exports users see. The first names the codecs.
 * @returns {Surface}
 */
export function deviceSurface(program, entries) {
  const classes = entries.map((entry) => exportedClasses(program, entry));
  const codecs = classes[0]
    .filter(({ name }) => /(En|De)coder$/.test(name))
    .map(({ name, valueDeclaration }) => {
      const file = /** @type {ts.Node} */ (valueDeclaration).getSourceFile().fileName;
      return [name, relative(".", file).replaceAll("\\", "/")];
    });
  const kept = new Set([...builtInNames(), ...publicNames(program, classes.flat())]);
  return { codecs: Object.fromEntries(codecs), privateNames: memberNames(program, kept) };
}

/**
 * @param {ts.Program} program
 * @param {string} path
 */
function exportedClasses(program, path) {
  const { SymbolFlags } = typescript();
  const checker = program.getTypeChecker();
  const file = program.getSourceFile(path);
  const module = file && checker.getSymbolAtLocation(file);
  return (module ? checker.getExportsOfModule(module) : [])
    .map((symbol) => (symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol))
    .filter((symbol) => symbol.flags & SymbolFlags.Class);
}

/** @param {ts.Declaration} member */
function isHidden(member) {
  const ts = typescript();
  return (
    (ts.getCombinedModifierFlags(member) & ts.ModifierFlags.NonPublicAccessibilityModifier) !== 0 ||
    ts.getJSDocTags(member).some((tag) => tag.tagName.text === "internal")
  );
}

function builtInNames() {
  const typedArray = Object.getPrototypeOf(Uint8Array);
  const types = [Object, Function, Array, String, Number, Date, Error, ArrayBuffer, typedArray];
  const holders = [Math, JSON, ...types, ...types.map((type) => type.prototype)];
  return holders.flatMap((holder) => Object.getOwnPropertyNames(holder));
}

/**
 * @param {ts.Program} program
 * @param {ts.Symbol[]} classes
 */
function publicNames(program, classes) {
  const checker = program.getTypeChecker();
  return classes.flatMap((symbol) =>
    [checker.getDeclaredTypeOfSymbol(symbol), checker.getTypeOfSymbol(symbol)]
      .flatMap((type) => type.getProperties())
      // Rings pass between modules, so even their internal names stay.
      .filter(
        ({ valueDeclaration: member }) => symbol.name === "Ring" || !member || !isHidden(member),
      )
      .map(({ name }) => name),
  );
}

/**
 * The members of classes and `@internal` interfaces, less any name that another object uses.
 * @param {ts.Program} program
 * @param {Set<string>} kept
 */
function memberNames(program, kept) {
  const ts = typescript();
  const checker = program.getTypeChecker();
  const isInternal = (/** @type {ts.Node} */ { parent }) => {
    const owner = ts.isObjectLiteralExpression(parent)
      ? checker.getContextualType(parent)?.symbol?.declarations?.[0]
      : parent;
    return owner !== undefined && ts.isInterfaceDeclaration(owner) && isHidden(owner);
  };
  /** @type {Set<string>} */
  const members = new Set();
  const visit = (/** @type {ts.Node & { name?: ts.Node }} */ node) => {
    if (node.name && ts.isIdentifier(node.name)) {
      if (ts.isClassLike(node.parent) || isInternal(node)) members.add(node.name.text);
      else if (ts.isTypeElement(node) || ts.isObjectLiteralElement(node)) kept.add(node.name.text);
    }
    ts.forEachChild(node, visit);
  };
  for (const file of program.getSourceFiles()) {
    if (!program.isSourceFileFromExternalLibrary(file)) visit(file);
  }
  return [...members].filter((name) => !kept.has(name)).sort();
}
