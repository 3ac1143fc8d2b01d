import { type Command as Program, Option } from "commander";
import { LogErrorMeter } from "../../host/log/pack/measure-error";
import { type LogOptions, packTable } from "../../host/log/pack/pack";
import { type LogInfo, surveyLog } from "../../host/log/read/survey";
import { COLUMN_KINDS, kindInWords } from "../../host/table/columns/classify";
import { namesOf, readTable, type TableOptions } from "../../host/table/read-table";
import { displayName, naming, readChunks, refuseToReplace, writeChunks } from "./common/files";
import { collect, parseNumber, printJson, printTable, say, sayDamaged } from "./common/messages";
import { addOutputOptions, type OutputOptions } from "./common/output-options";
import { addUnpackCommand } from "./unpack-command";

export function addTableOptions(command: Program): Program {
  return command
    .option("--delimiter <character>", "what separates cells, or tab (default: detected)")
    .addOption(
      new Option("--decimal <mark>", "what starts a fraction (default: detected)").choices([
        "point",
        "comma",
      ]),
    )
    .option("--encoding <name>", "such as utf-8, utf-16le or windows-1251 (default: detected)");
}

export function addColumnOptions(command: Program): Program {
  return command
    .option(
      "--column <name=kind>",
      `what a column is: ${COLUMN_KINDS.join(", ")} (default: detected); repeatable`,
      collect,
    )
    .option("--missing <number>", "a value that stands for no reading; repeatable", collect);
}

const rounded = (value: number): number => Number(value.toPrecision(6));

async function pack(
  path: string,
  options: LogOptions & TableOptions & OutputOptions,
): Promise<void> {
  refuseToReplace(options.output, options.force);
  const notice = (message: string): void => say(`${displayName(path)}: ${message}`);
  const table = readTable(readChunks(path), { ...options, notice });
  const meter = options.maxError === undefined ? undefined : new LogErrorMeter();
  const rows = meter?.watchRows(table.rows) ?? table.rows;
  const frames = packTable({ ...table, rows }, { ...options, notice });
  const outputBytes = await writeChunks(
    options.output,
    meter?.watchFrames(frames) ?? frames,
    options.force,
  );
  const errors = meter?.meters.flatMap((errorsOf, column) => ({
    column: namesOf(table)[column]?.trim() || String(column + 1),
    maxError: rounded(errorsOf.maxError),
    rmsError: rounded(Math.sqrt(errorsOf.mse())),
  }));
  const changed = errors?.filter(({ maxError }) => maxError > 0).map(({ column }) => column);
  if (options.json) printJson({ outputBytes, errors, rounded: changed }, options.output);
  else if (changed) {
    for (const { column, maxError, rmsError } of errors ?? []) {
      say(maxError ? `${column}: largest error ${maxError}, RMS ${rmsError}` : `${column}: exact`);
    }
    if (changed.length > 0) say(`rounded: ${changed.join(", ")}`);
    else
      notice(
        "nothing was rounded, since no measurement gets smaller by it; info shows what each column was taken for, and --column overrules that",
      );
  }
}

function printInfo({ bytes, rows, frames, recordings, levels, columns }: LogInfo): void {
  const bits = rows && columns.length ? ((8 * bytes) / (rows * columns.length)).toFixed(2) : "-";
  printTable([
    ["level", levels.join(", ")],
    ["bytes", bytes],
    ["rows", rows],
    ["bits a value", bits],
    ["frames", frames],
    ["recordings", recordings],
  ]);
  console.log();
  printTable([
    ["column", "decimals", "max error"],
    ...columns.map(({ name, decimals, maxError }, index) => [
      name || index + 1,
      decimals,
      maxError || "exact",
    ]),
  ]);
  console.log();
  printTable([
    ["column", "taken for"],
    ...columns.map((column, index) => [column.name || index + 1, kindInWords(column)]),
  ]);
}

export function addLogCommands(program: Program): void {
  const packCommand = program.command("pack").description("compress a CSV file as a sensor log");
  addColumnOptions(addTableOptions(addOutputOptions(packCommand)))
    .argument("<input>", "a CSV file, or - for standard input")
    .addOption(
      new Option("--level <level>", "best is smaller and slower")
        .choices(["fast", "best"])
        .default("fast"),
    )
    .option(
      "--max-error <bound>",
      "let values be off by up to E, in their own units: E for all measurements, or name=E; repeatable",
      collect,
    )
    .option(
      "--frame-size <bytes>",
      "the most that one damaged byte can cost (default 4096, or more where gzip would win)",
      parseNumber,
    )
    .option("--json", "report the size, and any errors made, as JSON")
    .action((path: string, options) => naming(path, () => pack(path, options)));

  addUnpackCommand(program);

  program
    .command("info")
    .description("describe a sensor log, and check it for damage")
    .argument("<input>", "a sensor log, or - for standard input")
    .option("--json", "report as JSON")
    .action((path: string, { json }: { json?: boolean }) =>
      naming(path, () => {
        const { info } = surveyLog(readChunks(path));
        if (json) printJson(info);
        else printInfo(info);
        for (const message of info.notices) say(`${displayName(path)}: ${message}`);
        for (const message of info.losses) sayDamaged(`${displayName(path)}: ${message}`);
      }),
    );
}
