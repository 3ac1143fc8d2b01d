// All that a user's program can depend on, as lines of text.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { formats } from "../../dist/esm/targets/host/formats/catalogue.mjs";
import { flagSpelling } from "../../dist/esm/targets/host/formats/job.mjs";
import { moduleText } from "../support/engines.mjs";
import { ROOT, runCli } from "../support/environment.mjs";

const ENTRIES = {
  bitwring: "src/index.d.ts",
  "bitwring/node": "targets/node/index.d.ts",
  "bitwring/web": "targets/web/index.d.ts",
  "bitwring/simulator": "targets/quickjs/index.d.ts",
};

const isOursAndPublic = ({ valueDeclaration: member }) =>
  member?.getSourceFile().fileName.includes("dist/types") &&
  !(ts.getCombinedModifierFlags(member) & ts.ModifierFlags.NonPublicAccessibilityModifier);

function libraryLines() {
  const pathOf = (file) => join(ROOT, "dist/types", file);
  const program = ts.createProgram(Object.values(ENTRIES).map(pathOf), { types: [], strict: true });
  const checker = program.getTypeChecker();
  const membersOf = (type) =>
    checker.getNonNullableType(type).getProperties().filter(isOursAndPublic);
  /** Its members, and those of the options that it takes. */
  function namesIn(symbol) {
    const type = checker.getTypeOfSymbol(symbol);
    const signatures = [...type.getConstructSignatures(), ...type.getCallSignatures()];
    const options = signatures
      .flatMap(({ parameters }) => parameters)
      .map((parameter) => checker.getTypeOfSymbol(parameter));
    const members = [checker.getDeclaredTypeOfSymbol(symbol), type, ...options].flatMap(membersOf);
    return [...new Set(members.map(({ name }) => name))].sort();
  }
  return Object.entries(ENTRIES).flatMap(([entry, file]) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(pathOf(file))))
      .map((alias) => [entry, alias.name, ...namesIn(checker.getAliasedSymbol(alias))]),
  );
}

function moduleLines() {
  return readdirSync(join(ROOT, "dist/espruino")).map((file) => {
    const exports = {};
    new Function("exports", moduleText(file.replace(/\.js$/, "")))(exports);
    return ["espruino", file, ...Object.keys(exports).sort()];
  });
}

/** Help shows these only with `-c`. test/node/codec-help.test.mjs checks that they are taken. */
const codecFlags = (command) =>
  new Set(
    formats
      .flatMap(({ flags }) => flags)
      .filter(({ commands }) => commands.includes(command))
      .map(({ name }) => flagSpelling(name)),
  );

function commandLines() {
  const help = (...args) => String(runCli([...args, "--help"]).stdout);
  const commands = help().match(/(?<=^ {2})[a-z]+(?= \[options\])/gm);
  return commands.map((command) => [
    "command",
    command,
    ...[
      ...help(command).match(/(?<=^ {2}|^ {2}-\w, )(-{0,2}[a-z][\w-]*)/gm),
      ...codecFlags(command),
    ].sort(),
  ]);
}

export const surfaceLines = () =>
  [...libraryLines(), ...moduleLines(), ...commandLines()].map((words) => words.join(" ")).sort();
