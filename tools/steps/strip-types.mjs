// TypeScript to modern JavaScript. The compiler's own emitter works out the type of every `a.b`, in
// case it is a const enum, and that was most of the host's build. Here the compiler only resolves
// names, and esbuild does the rest.
import { transformSync } from "esbuild";

/** @import * as ts from "typescript" */

/**
 * The file's text without its const enums, and with their members' values in place of their names.
 * @param {typeof ts} ts
 * @param {ts.TypeChecker} checker
 * @param {ts.SourceFile} file
 */
function withoutConstEnums(ts, checker, file) {
  /** @param {ts.PropertyAccessExpression} access */
  function valueOf({ expression, name }) {
    let symbol = ts.isIdentifier(expression) ? checker.getSymbolAtLocation(expression) : undefined;
    if (symbol && symbol.flags & ts.SymbolFlags.Alias) symbol = checker.getAliasedSymbol(symbol);
    if (!symbol || !(symbol.flags & ts.SymbolFlags.ConstEnum)) return undefined;
    const member = symbol.exports?.get(name.escapedText)?.valueDeclaration;
    const value = member && ts.isEnumMember(member) ? checker.getConstantValue(member) : undefined;
    if (value === undefined)
      throw new Error(`${file.fileName}: ${symbol.name} has no ${name.text}`);
    return `(${JSON.stringify(value)})`;
  }
  let text = "";
  let copied = 0;
  /** @param {ts.Node} node */
  function visit(node) {
    const isConstEnum =
      ts.isEnumDeclaration(node) && ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Const;
    const replacement = isConstEnum
      ? ""
      : ts.isPropertyAccessExpression(node)
        ? valueOf(node)
        : undefined;
    if (replacement === undefined) return void ts.forEachChild(node, visit);
    text += file.text.slice(copied, node.getStart(file)) + replacement;
    copied = node.end;
  }
  visit(file);
  return text + file.text.slice(copied);
}

/**
 * @param {typeof ts} ts
 * @param {ts.Program} program
 * @param {ts.SourceFile} file
 */
export function stripTypes(ts, program, file) {
  const { useDefineForClassFields } = program.getCompilerOptions();
  return transformSync(withoutConstEnums(ts, program.getTypeChecker(), file), {
    loader: "ts",
    target: "es2023",
    sourcefile: file.fileName,
    tsconfigRaw: { compilerOptions: { useDefineForClassFields } },
  }).code;
}
