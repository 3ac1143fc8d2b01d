import type { Command as Program } from "commander";
import { UsageError } from "../../host/errors";
import type { Job, Settings } from "../../host/format";
import { chooseFormat, type Command, createJob } from "../../host/formats/job";
import { addCodecOptions } from "./common/codec-options";
import { displayName, naming, readChunks, seekable, writeFiles } from "./common/files";
import { parsePositive, printJson, say, sayDamaged } from "./common/messages";
import { addRateCommand } from "./rate-command";

interface CommonOptions {
  codec?: string;
  output: string;
  force?: boolean;
  json?: boolean;
  maxOutput?: number;
}

type FileCommand = Exclude<Command, "rate">;

async function run(command: FileCommand, path: string, options: CommonOptions): Promise<void> {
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

const DESCRIPTIONS: Record<FileCommand, string> = {
  encode: "compress a file or an image",
  decode: "expand a file or an image; the codec is detected where the data has a signature",
  train: "learn a code table from sample data, to keep in firmware",
};

export function addCodecCommands(program: Program): void {
  for (const command of ["encode", "decode", "train"] as const) {
    const subcommand = program
      .command(command)
      .description(DESCRIPTIONS[command])
      .argument("<input>", "a file, or - for standard input");
    addCodecOptions(subcommand, command);
    subcommand
      .requiredOption("-o, --output <file>", "a file, or - for standard output")
      .option("-f, --force", "replace the output if it exists")
      .option("--json", "report sizes as JSON")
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
  }
  addRateCommand(program);
}
