import { extname } from "node:path";
import { type Command as Program, Option } from "commander";
import { UsageError } from "../../host/errors";
import { surveyLog } from "../../host/log/read/survey";
import {
  logText,
  TEXT_FORMATS,
  type TextFormat,
  type TextOptions,
} from "../../host/log/unpack/log-text";
import { refuseToReplace, writeChunks } from "./common/files";
import { reportLosses, withLog } from "./common/log-inputs";
import { collect, parsePositive, say } from "./common/messages";
import { addOutputOptions, type OutputOptions } from "./common/output-options";
import { addCaptureOptions, type CaptureOptions, unpackCaptures } from "./packet-commands";

export interface CsvOptions extends OutputOptions, TextOptions {}

const FORMAT_OF_NAME: Record<string, TextFormat> = { csv: "csv", jsonl: "jsonl", ndjson: "jsonl" };
/** What a name may promise that neither format is. Any other name, such as .txt, gets CSV. */
const OTHER_FORMATS =
  /^(json|tsv|xlsx?|ods|parquet|feather|arrow|h5|hdf5|nc|mat|np[yz]|pkl|db|sqlite3?|xml|ya?ml|gpx|kml|html?|pdf|png|svg|wav|bwr?|gz|bz2|xz|zst|zip)$/;

/** The format that the output's name asks for. Throws if it is none of ours. */
export function textFormatOf({ output, format }: CsvOptions): TextFormat {
  const extension = extname(output).slice(1).toLowerCase();
  if (OTHER_FORMATS.test(extension))
    throw new UsageError(
      `cannot write .${extension}: name the output .csv, or .jsonl for JSON Lines`,
    );
  const named = Object.hasOwn(FORMAT_OF_NAME, extension) ? FORMAT_OF_NAME[extension] : undefined;
  if (named && format && named !== format)
    throw new UsageError(`--format ${format} does not fit the name ${output}`);
  return named ?? format ?? "csv";
}

export function addCsvOptions(command: Program): Program {
  return addOutputOptions(command)
    .option("--verbatim", "do not guard text that a spreadsheet would take for a formula")
    .option("--max-output <bytes>", "refuse to write more (default 1 GiB)", parsePositive);
}

/** Writes what survives of a log, in the format that the output's name asks for. */
async function writeLog(
  name: string,
  read: () => Iterable<Uint8Array>,
  options: CsvOptions,
): Promise<void> {
  const format = textFormatOf(options);
  const survey = surveyLog(read());
  const onNotice = (message: string): void => say(`${name}: ${message}`);
  const text = logText(read, survey, { ...options, format, onNotice });
  await writeChunks(options.output, text, options.force);
  reportLosses(name, survey.losses);
}

export function addUnpackCommand(program: Program): void {
  addCaptureOptions(addCsvOptions(program.command("unpack")))
    .description("write a sensor log, or a capture of radio packets, as CSV or JSON Lines")
    .argument("<input...>", "a log or a capture, or - for standard input; several are joined")
    .addOption(
      new Option("--format <format>", "for an output whose name does not say").choices(
        TEXT_FORMATS,
      ),
    )
    .option("--from <time>", "keep the rows from this time on, such as 2025-12-31T08:00Z")
    .option("--to <time>", "keep the rows before this time")
    .option("--columns <names>", "keep these columns: names or numbers, with commas", collect)
    .action((paths: string[], options: CsvOptions & CaptureOptions) => {
      const format = textFormatOf(options);
      refuseToReplace(options.output, options.force);
      if (options.packets !== undefined)
        return unpackCaptures(paths, options.packets, { ...options, format });
      return withLog(paths, (name, read) => writeLog(name, read, options));
    });
}
