import { type Command as Program, Option } from "commander";
import { UsageError } from "../../host/errors";
import { formats } from "../../host/formats/catalogue";
import type { Flag, Job, Settings } from "../../host/format";
import { chooseFormat, type Command, createJob, flagSpelling } from "../../host/formats/job";
import { displayName, naming, readChunks, readText, seekable, writeFiles } from "./files";
import { parseNumber, parsePositive, printJson, say, sayDamaged } from "./messages";

interface CommonOptions {
  codec?: string;
  output: string;
  force?: boolean;
  json?: boolean;
  maxOutput?: number;
}

/** One option for each flag name, with the help of every format that has it. */
function formatOptions(command: Command): Option[] {
  const uses = new Map<string, { flag: Flag; help: Map<string, string[]> }>();
  for (const format of formats) {
    for (const flag of format.flags.filter(({ commands }) => commands.includes(command))) {
      const use = uses.get(flag.name) ?? { flag, help: new Map<string, string[]>() };
      const help = flag.choices ? `${flag.help} (${flag.choices.join(", ")})` : flag.help;
      use.help.set(help, [...(use.help.get(help) ?? []), format.name]);
      uses.set(flag.name, use);
    }
  }
  return [...uses.values()].map(({ flag, help }) => {
    const value = flag.type === "boolean" ? "" : ` <${flag.type}>`;
    const lines = [...help].map(([text, names]) => `${names.join(", ")}: ${text}`);
    const option = new Option(flagSpelling(flag.name) + value, lines.join("\n"));
    if (flag.type === "integer" || flag.type === "number") option.argParser(parseNumber);
    if (flag.type === "file") option.argParser(readText);
    return option;
  });
}

async function run(command: Command, path: string, options: CommonOptions): Promise<void> {
  const { codec, output, force, json, maxOutput, ...settings } = options;
  const { format, chunks } = chooseFormat(codec, readChunks(path));
  const damaged: Job["damaged"] = (message) => sayDamaged(`${displayName(path)}: ${message}`);
  const job = createJob(format, command, settings as Settings, {
    outputName: output,
    maxOutput,
    damaged,
    notice: (message) => say(`${displayName(path)}: ${message}`),
    seekableInput: seekable(path),
  });
  let inputBytes = 0;
  function* counted(): Generator<Uint8Array> {
    for (const chunk of chunks) {
      inputBytes += chunk.length;
      yield chunk;
    }
  }
  function* produce(startFile: Job["startFile"]): Generator<Uint8Array> {
    job.startFile = startFile;
    if (command !== "train") yield* format[command](counted(), job);
    else if (format.train) yield Buffer.from(`${format.train(counted(), job)}\n`);
    else throw new UsageError(`${format.name} has nothing to train`);
  }
  const outputBytes = await writeFiles(output, produce, force);
  const facts = Object.entries(job.report).map(([name, value]) => `${name} ${value}`);
  if (json) printJson({ codec: format.name, inputBytes, outputBytes, ...job.report }, output);
  else if (facts.length > 0) say(`${inputBytes} to ${outputBytes} bytes, ${facts.join(", ")}`);
}

const DESCRIPTIONS: Record<Command, string> = {
  encode: "compress a file or an image",
  decode: "expand a file or an image; the codec is detected where the data has a signature",
  train: "learn a code table from sample data, to keep in firmware",
};

export function addCodecCommands(program: Program): void {
  for (const command of ["encode", "decode", "train"] as const) {
    const offered = formats.filter((format) => command !== "train" || format.train);
    const list = offered.map(({ name, summary }) => `  ${name.padEnd(14)}${summary}`);
    const subcommand = program
      .command(command)
      .description(DESCRIPTIONS[command])
      .argument("<input>", "a file, or - for standard input")
      .addOption(
        new Option("-c, --codec <name>", "see the list below").makeOptionMandatory(
          command !== "decode",
        ),
      )
      .requiredOption("-o, --output <file>", "a file, or - for standard output")
      .option("-f, --force", "replace the output if it exists")
      .option("--json", "report sizes as JSON")
      .addHelpText("after", `\nCodecs:\n${list.join("\n")}`)
      .action((path: string, options: CommonOptions) =>
        naming(path, () => run(command, path, options)),
      );
    if (command === "decode") {
      subcommand.option(
        "--max-output <bytes>",
        "refuse to write more (default 1 GiB)",
        parsePositive,
      );
    }
    for (const option of formatOptions(command)) subcommand.addOption(option);
  }
}
