import { type Command as Program, InvalidArgumentError } from "commander";
import { UsageError } from "../../host/errors";
import { moduleNames, moduleText, requiredNames } from "../../quickjs/modules";
import { flashBoard, type FlashJob } from "../board/flash/flash-board";
import { withConsole } from "../board/link/bluetooth";
import { withBoard } from "../board/link/with-board";
import { listLogs } from "../board/pull/list-logs";
import { pullLog } from "../board/pull/pull-log";
import { readText } from "./common/files";
import {
  collect,
  parsePositive,
  printJson,
  printTable,
  say,
  showProgress,
} from "./common/messages";
import { type CopyOptions, openCopy } from "./pulled-copy";
import { addCsvOptions } from "./unpack-command";

interface PortOptions {
  port: string;
  baud: number;
}

interface FlashOptions extends PortOptions {
  module?: string[];
  name?: string;
  start?: boolean;
  clock: boolean;
}

interface PullOptions extends PortOptions, CopyOptions {
  list?: boolean;
}

const MOST_NAME_BYTES = 28;
/** For a link to close in good order. Bluetooth drivers would keep the process alive for ever. */
const CLOSING_MILLISECONDS = 1000;

function parseStorageName(name: string): string {
  if (!name || Buffer.byteLength(name) > MOST_NAME_BYTES)
    throw new InvalidArgumentError(`It must have 1 to ${MOST_NAME_BYTES} bytes.`);
  return name;
}

/** The Bitwring modules that are named or required, with those that they require in turn. */
function modulesFor(program: string, named: string[] = []): Map<string, string> {
  const known = moduleNames();
  const unknown = named.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new UsageError(`there is no module "${unknown}"; choose from ${known.join(", ")}`);
  const modules = new Map<string, string>();
  const add = (name: string): void => {
    if (modules.has(name) || !known.includes(name)) return;
    modules.set(name, moduleText(name)!);
    requiredNames(modules.get(name)!).forEach(add);
  };
  [...requiredNames(program), ...named].forEach(add);
  return modules;
}

async function flash(path: string | undefined, options: FlashOptions): Promise<void> {
  const program =
    path === undefined ? undefined : { path, text: readText(path), name: options.name };
  if (program?.text === "") throw new UsageError(`${path} is empty`);
  const modules = modulesFor(program?.text ?? "", options.module);
  if (!program && modules.size === 0)
    throw new UsageError("name a program, or a module with --module");
  if (program?.name && modules.has(program.name))
    throw new UsageError(`--name ${program.name} is the name of a module that goes with it`);
  const { start = false, clock: setClock } = options;
  const job: FlashJob = { modules, program, start, setClock, say, showProgress };
  await withBoard(options.port, options.baud, (evaluate) => flashBoard(evaluate, job));
}

async function list(options: PullOptions): Promise<void> {
  const logs = await withBoard(options.port, options.baud, listLogs);
  const rows = logs.map(({ name, bytes, parts }) => [name, bytes, parts]);
  if (options.json) printJson({ logs });
  else if (logs.length === 0) say("the board holds no log");
  else withConsole(() => printTable([["log", "bytes", "parts"], ...rows]));
}

async function pull(name: string | undefined, options: PullOptions): Promise<void> {
  const { output, update = false, erase = false } = options;
  if (options.list || name === undefined) {
    if (name === undefined && !output && !update && !erase) return list(options);
    throw new UsageError("give either the name of a log and --output, or --list alone");
  }
  if (!output) throw new UsageError("say where the log goes, with --output");
  const copy = await openCopy(name, options);
  const { log, fetchedBytes } = await withBoard(options.port, options.baud, (evaluate) =>
    pullLog(evaluate, { ...copy, name, erase, savesPartly: update, showProgress }),
  );
  await copy.finish(log);
  if (options.json) printJson({ name, fetchedBytes, erased: erase }, output);
  else if (erase)
    say(`${name}: fetched ${fetchedBytes} bytes, checked ${output}, and erased the log`);
  else if (update) say(`${name}: fetched ${fetchedBytes} new bytes`);
}

function thenExit<Arguments extends unknown[]>(
  action: (...values: Arguments) => Promise<void>,
): (...values: Arguments) => Promise<void> {
  return (...values) =>
    action(...values).finally(() => setTimeout(() => process.exit(), CLOSING_MILLISECONDS).unref());
}

function addPortOptions(command: Program): Program {
  return command
    .requiredOption("-p, --port <port>", "a serial port, a Bluetooth address, or tcp://host:port")
    .option("--baud <rate>", "of a serial port", parsePositive, 9600);
}

export function addBoardCommands(program: Program): void {
  addPortOptions(program.command("flash"))
    .description("put a program, and the Bitwring modules that it requires, in a board's Storage")
    .argument("[program]", "a JavaScript file")
    .option("-m, --module <name>", "put this module there too; repeatable", collect)
    .option(
      "--name <file>",
      "the program's name in Storage (default: .bootcde, which runs at each start; on a Bangle.js, an app)",
      parseStorageName,
    )
    .option("--start", "run the program now")
    .option("--no-clock", "leave the board's clock as it is")
    .action(thenExit(flash));

  const command = addCsvOptions(addPortOptions(program.command("pull")))
    .description("bring a log back from a board as CSV, or as it is if the output ends in .bwr")
    .argument("[log]", "the name that it was opened with")
    .option("--list", "list the board's logs")
    .option("--update", "add to the .bwr output, and fetch only what it lacks")
    .option("--erase", "erase the log from the board, once the output is checked to hold it")
    .option("--json", "print the list, or what was done, as JSON")
    .action(thenExit(pull));
  command.options.find(({ long }) => long === "--output")!.makeOptionMandatory(false);
}
