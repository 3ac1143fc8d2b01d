import type { Command as Program } from "commander";
import { moduleNames, moduleText, requiredNames } from "../../quickjs/modules";
import { literal, withBoard } from "../board/connection";
import { downloadLog, upload } from "../board/transfer";
import { UsageError } from "../../host/errors";
import { naming, readText, refuseToReplace, writeChunks } from "./files";
import { addCsvOptions, type CsvOptions, writeLogAsCsv } from "./unpack-command";
import { collect, parsePositive, say, showProgress } from "./messages";

interface PortOptions {
  port: string;
  baud: number;
}

interface FlashOptions extends PortOptions {
  module?: string[];
  name: string;
  start?: boolean;
}

/** Espruino runs this file whenever it starts. */
const BOOT_FILE = ".bootcde";
const MOST_NAME_BYTES = 28;

function filesToFlash(path: string | undefined, options: FlashOptions): Map<string, string> {
  const program = path === undefined ? undefined : readText(path);
  const known = moduleNames();
  const unknown = options.module?.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new UsageError(`there is no module "${unknown}"; choose from ${known.join(", ")}`);
  const required = requiredNames(program ?? "").filter((name) => known.includes(name));
  const files = new Map(
    [...required, ...(options.module ?? [])].map((name) => [name, moduleText(name)!]),
  );
  if (program !== undefined) {
    if (program === "") throw new UsageError(`${path} is empty`);
    if (!options.name || Buffer.byteLength(options.name) > MOST_NAME_BYTES) {
      throw new UsageError(`--name must have 1 to ${MOST_NAME_BYTES} bytes`);
    }
    files.set(options.name, program);
  }
  if (files.size === 0) throw new UsageError("name a program, or a module with --module");
  return files;
}

async function flash(path: string | undefined, options: FlashOptions): Promise<void> {
  const files = filesToFlash(path, options);
  await withBoard(options.port, options.baud, async (evaluate) => {
    for (const [name, text] of files) {
      await upload(evaluate, name, Buffer.from(text));
      say(`wrote ${name}, ${Buffer.byteLength(text)} bytes`);
    }
    if (options.start)
      await evaluate(`load(${options.name === BOOT_FILE ? "" : literal(options.name)})`);
  });
}

async function pull(name: string, options: PortOptions & CsvOptions): Promise<void> {
  refuseToReplace(options.output, options.force);
  const log = await withBoard(options.port, options.baud, (evaluate) =>
    downloadLog(evaluate, name, (done, total) =>
      showProgress(done < total ? `file ${done} of ${total}` : ""),
    ),
  );
  if (/\.bwr$/i.test(options.output)) await writeChunks(options.output, [log], options.force);
  else await naming(name, () => writeLogAsCsv(name, () => [log], options));
}

function addPortOptions(command: Program): Program {
  return command
    .requiredOption("-p, --port <port>", "a serial port, a Bluetooth address, or tcp://host:port")
    .option("--baud <rate>", "of a serial port", parsePositive, 9600)
    .hook("postAction", () => {
      // The package's Bluetooth and serial drivers would keep the process alive.
      setTimeout(() => process.exit(), 1000).unref();
    });
}

export function addBoardCommands(program: Program): void {
  addPortOptions(program.command("flash"))
    .description("put a program, and the Bitwring modules that it requires, in a board's Storage")
    .argument("[program]", "a JavaScript file")
    .option("-m, --module <name>", "put this module there too; repeatable", collect)
    .option(
      "--name <file>",
      "the program's name in Storage; the default runs at each start",
      BOOT_FILE,
    )
    .option("--start", "run the program now")
    .action(flash);

  addCsvOptions(addPortOptions(program.command("pull")))
    .description("bring a log back from a board as CSV, or as it is if the output ends in .bwr")
    .argument("<log>", "the name that it was opened with")
    .action(pull);
}
