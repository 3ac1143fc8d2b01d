import { Command } from "commander";
import { describe, expect, it } from "vitest";
import { formats } from "../../dist/esm/targets/host/formats/catalogue.mjs";
import { flagSpelling } from "../../dist/esm/targets/host/formats/job.mjs";
import { addCodecCommands } from "../../dist/esm/targets/node/cli/codec-commands.mjs";
import { runCli } from "../support/environment.mjs";

const COMMON = ["--codec", "--output", "--force", "--json", "--help"];
const flagsIn = (help) => String(help).match(/(?<=^ {2}(-\w, )?)--[a-z-]+/gm);

function subcommand(name) {
  const program = new Command();
  addCodecCommands(program);
  return program.commands.find((each) => each.name() === name);
}

describe("help for the codecs", () => {
  it("shows only the common options, and every codec", () => {
    const help = String(runCli(["encode", "--help"]).stdout);
    expect(flagsIn(help)).toEqual(COMMON);
    for (const { name } of formats) expect(help).toContain(`\n  ${name} `);
    expect(help).toContain("bitwring encode -c NAME --help");
    expect(flagsIn(runCli(["decode", "--help"]).stdout).sort()).toEqual(
      [...COMMON, "--max-output"].sort(),
    );
  });

  it.each(["encode -c lz78 --help", "encode --help -c lz78", "encode -h --codec=lz78"])(
    "adds a codec's own for: %s",
    (line) => {
      const { status, stdout } = runCli(line.split(" "));
      expect([status, flagsIn(stdout)]).toEqual([0, [...COMMON, "--max-bits", "--symbol-bits"]]);
    },
  );

  it("refuses a codec that there is not", () => {
    const { status, stderr } = runCli(["encode", "-c", "zip", "--help"]);
    expect([status, stderr]).toEqual([2, expect.stringContaining('there is no codec "zip"')]);
  });

  it.each(["encode", "decode", "train", "rate"])("%s shows and takes every flag", (name) => {
    const common = flagsIn(subcommand(name).helpInformation());
    for (const format of formats) {
      const own = format.flags.filter(({ commands }) => commands.includes(name));
      const command = subcommand(name);
      const given = own.flatMap(({ name, type }) => [
        flagSpelling(name),
        ...(type === "boolean" ? [] : [type === "file" ? "package.json" : "1"]),
      ]);
      const left = command.parseOptions(["-c", format.name, ...given]);
      expect(left).toEqual({ operands: [], unknown: [] });
      expect(flagsIn(command.helpInformation()).sort()).toEqual(
        [...common, ...own.map(({ name }) => flagSpelling(name))].sort(),
      );
    }
  });
});
