// `-c` and the codecs' own flags. All are parsed, but help shows just those of the codec named.

import { type Command as Program, Help, Option } from "commander";
import type { Flag, Format } from "../../../host/format";
import { formatNamed, formats } from "../../../host/formats/catalogue";
import { type Command, flagSpelling } from "../../../host/formats/job";
import { readText } from "./files";
import { parseNumber } from "./messages";

const flagsOf = (format: Format, command: Command): Flag[] =>
  format.flags.filter(({ commands }) => commands.includes(command));

function optionFor({ name, type, help, choices }: Flag): Option {
  const value = type === "boolean" ? "" : ` <${type}>`;
  const option = new Option(
    flagSpelling(name) + value,
    choices ? `${help} (${choices.join(", ")})` : help,
  );
  if (type === "integer" || type === "number") option.argParser(parseNumber);
  if (type === "file") option.argParser(readText);
  return option;
}

function codecHelp(command: Command, codec: string | undefined): string {
  const line = ({ name, summary }: Format): string => `  ${name.padEnd(14)}${summary}`;
  if (codec === undefined) {
    const list = formats.filter((format) => format[command]).map(line);
    return `\nCodecs:\n${list.join("\n")}\n\nFor a codec's own options: bitwring ${command} -c NAME --help`;
  }
  const format = formatNamed(codec);
  const lack = format[command] ? "options of its own" : `use for ${command}`;
  const note = flagsOf(format, command).length > 0 ? "" : `\n\nIt has no ${lack}.`;
  return `\nCodec:\n${line(format)}${note}`;
}

export function addCodecOptions(subcommand: Program, command: Command): void {
  const codec = new Option("-c, --codec <name>", "the codec: see below");
  subcommand.addOption(codec.makeOptionMandatory(command !== "decode"));
  const flags = formats.flatMap((format) => flagsOf(format, command));
  for (const flag of new Map(flags.map((each) => [each.name, each])).values()) {
    subcommand.addOption(optionFor(flag).hideHelp());
  }
  const chosen = (): string | undefined => subcommand.opts().codec;
  const ownOptions = (name = chosen()): Option[] =>
    name === undefined
      ? []
      : flagsOf(formatNamed(name), command).map((flag) =>
          optionFor(flag).helpGroup(`Options of ${name}:`),
        );
  subcommand
    .configureHelp({
      visibleOptions: (shown) => [...new Help().visibleOptions(shown), ...ownOptions()],
    })
    .addHelpText("after", () => codecHelp(command, chosen()));
}
