import { basename } from "node:path";
import { type Command as Program, Option } from "commander";
import { BOARDS } from "../../quickjs/boards";
import type { Analysis } from "../analyze/common/analysis";
import { analyze, type AnalyzeOptions } from "../analyze/analyze";
import {
  advice,
  adviceCode,
  candidateTable,
  channelTable,
  columnTable,
  errorTable,
  introduction,
} from "../analyze/wording";
import { displayName, naming, readChunks, refuseToReplace, writeChunks } from "./common/files";
import { addColumnOptions, addTableOptions } from "./log-commands";
import { parsePositive, printable, printJson, printTable, say } from "./common/messages";

interface Options extends AnalyzeOptions {
  html?: string | true;
  output?: string;
  force?: boolean;
  json?: boolean;
}

function printAnalysis(analysis: Analysis): void {
  console.log(printable(introduction(analysis).join("\n")));
  for (const table of [columnTable, candidateTable, channelTable, errorTable].map((make) =>
    make(analysis),
  )) {
    if (table.length < 2) continue;
    console.log();
    printTable(table);
  }
  console.log(
    `\n${printable(advice(analysis).join("\n"))}\n\n${adviceCode(analysis) ?? ""}`.trimEnd(),
  );
}

async function run(path: string, options: Options): Promise<void> {
  const named = path === "-" ? "analysis" : basename(path);
  const page =
    typeof options.html === "string"
      ? options.html
      : (options.output ?? (options.html && `${named}.html`));
  if (page) refuseToReplace(page, options.force);
  const notice = (message: string): void => say(`${displayName(path)}: ${message}`);
  const analysis = await analyze(displayName(basename(path)), readChunks(path), {
    ...options,
    notice,
  });
  if (page) {
    const { reportPage } = await import("../analyze/page");
    await writeChunks(page, [Buffer.from(reportPage(analysis))], options.force);
    if (page !== "-") say(`wrote ${page}`);
  }
  const channels = analysis.channels.map((channel) => ({ ...channel, outline: undefined }));
  if (options.json) printJson({ ...analysis, channels }, page);
  else if (page !== "-") printAnalysis(analysis);
}

export function addAnalyzeCommand(program: Program): void {
  const command = program
    .command("analyze")
    .description("compare the codecs on a log, a WAV file, an image or any file")
    .argument("<input>", "a file, or - for standard input")
    .addOption(
      new Option("-b, --board <name>", "the board that it must fit")
        .choices(Object.keys(BOARDS))
        .default("puck"),
    )
    .option(
      "--rate <number>",
      "rows, pages or bytes a second (default: from a log's times)",
      parsePositive,
    )
    .addOption(
      new Option("--as <kind>", "what the file is (default: detected)").choices([
        "log",
        "image",
        "bytes",
      ]),
    )
    .option("--html [file]", "write a page with plots too (default: the input's name and .html)")
    .option("-o, --output <file>", "the same as --html with a file")
    .option("-f, --force", "replace the page if it exists")
    .option("--json", "report as JSON");
  addColumnOptions(addTableOptions(command)).action((path: string, options: Options) =>
    naming(path, () => run(path, options)),
  );
}
