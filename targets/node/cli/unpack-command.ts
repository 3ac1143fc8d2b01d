import type { Command as Program } from "commander";
import { surveyLog } from "../../host/log/read/survey";
import { logRows } from "../../host/log/read/unpack";
import { DEFAULT_MAX_OUTPUT, limitOutput } from "../../host/pump";
import { csvChunks } from "../../host/table/write-csv";
import { displayName, naming, refuseToReplace, withRereadable, writeChunks } from "./files";
import { parsePositive, say, sayDamaged } from "./messages";
import { addOutputOptions, type OutputOptions } from "./output-options";

export interface CsvOptions extends OutputOptions {
  verbatim?: boolean;
  maxOutput?: number;
}

export function addCsvOptions(command: Program): Program {
  return addOutputOptions(command)
    .option("--verbatim", "do not guard text that a spreadsheet would take for a formula")
    .option("--max-output <bytes>", "refuse to write more (default 1 GiB)", parsePositive);
}

/** Writes what survives of a log. `oldestMayBeGone` is for a log that is known to drop rows. */
export async function writeLogAsCsv(
  name: string,
  read: () => Iterable<Uint8Array>,
  options: CsvOptions,
  oldestMayBeGone = false,
): Promise<void> {
  const survey = surveyLog(read());
  const csv = csvChunks(logRows(read(), survey), options.verbatim);
  await writeChunks(
    options.output,
    limitOutput(csv, options.maxOutput ?? DEFAULT_MAX_OUTPUT),
    options.force,
  );
  for (const { message, isOldest } of survey.losses) {
    (isOldest && oldestMayBeGone ? say : sayDamaged)(`${name}: ${message}`);
  }
}

export function addUnpackCommand(program: Program): void {
  addCsvOptions(program.command("unpack").description("write a sensor log as CSV"))
    .argument("<input>", "a sensor log, or - for standard input")
    .action((path: string, options: CsvOptions) => {
      refuseToReplace(options.output, options.force);
      return naming(path, () =>
        withRereadable(path, (read) => writeLogAsCsv(displayName(path), read, options)),
      );
    });
}
