import { statSync } from "node:fs";
import { basename } from "node:path";
import { type Command as Program, Option } from "commander";
import { type BoardName, BOARDS } from "../../quickjs/boards";
import type { SimulationReport } from "../../quickjs/report";
import { storedLog } from "../../host/log/read/stored-log";
import { joinChunks } from "../../host/chunks";
import { UsageError } from "../../host/errors";
import type { ColumnOptions } from "../../host/table/columns/overrule";
import { readingsOf } from "../../host/table/columns/readings";
import { readTable, type TableOptions } from "../../host/table/read-table";
import { naming, readChunks, readText, refuseToReplace, writeChunks } from "./common/files";
import { addColumnOptions, addTableOptions } from "./log-commands";
import {
  collect,
  parseNumber,
  printable,
  printJson,
  printTable,
  say,
  sayDamaged,
} from "./common/messages";

type NumberFlag = (typeof NUMBER_FLAGS)[number][0];

interface SimOptions extends TableOptions, ColumnOptions, Partial<Record<NumberFlag, number>> {
  board: BoardName;
  sensor?: string;
  module?: string[];
  storage?: string[];
  mock?: string[];
  feed?: string[];
  lenient?: boolean;
  capture?: string;
  powerCut?: string[];
  powerCutStep?: string[];
  pull?: string;
  output?: string;
  force?: boolean;
  json?: boolean;
}

const NUMBER_FLAGS = [
  ["heap", "--heap <bytes>", "in place of the board's"],
  ["flash", "--flash <bytes>", "in place of the board's"],
  ["packetSize", "--packet-size <bytes>", "in place of the board's"],
  ["interval", "--interval <ms>", "between the sensor's rows (default 100)"],
  ["duration", "--duration <ms>", "of virtual time (default: the sensor's, or ten minutes)"],
  ["seed", "--seed <number>", "for faults and Math.random (default 1)"],
  ["battery", "--battery <percent>", "the battery's charge (default 100)"],
  ["packetLoss", "--packet-loss <probability>", "that a packet is lost"],
  ["bitErrors", "--bit-errors <probability>", "that a bit sent is flipped"],
  ["watchdog", "--watchdog <steps>", "the most jumps and calls in one event (default 50 million)"],
  ["maxHeap", "--max-heap <bytes>", "fail if the heap's peak is higher"],
  ["maxFlash", "--max-flash <bytes>", "fail if Storage's peak is higher"],
  ["maxSent", "--max-sent <bytes>", "fail if more is sent"],
] as const;

function printReport({
  output,
  heap,
  flash,
  link,
  elapsedMs,
  boots,
  sensorRows,
  feeds,
  screen,
}: SimulationReport): void {
  for (const line of output) console.log(printable(line));
  const fed = Object.entries(feeds).map(([quantity, column]) => `${quantity} from ${column}`);
  printTable([
    ...(screen.length > 0 ? [["screen", printable(screen.join(" | "))]] : []),
    ...(fed.length > 0 ? [["sensor", printable(fed.join(", "))]] : []),
    [
      "virtual time",
      `${elapsedMs / 1000} s, ${sensorRows} sensor rows, ${boots} ${boots > 1 ? "boots" : "boot"}`,
    ],
    ["heap", `${heap.peakBytes} of ${heap.capBytes} bytes at the peak (QuickJS's, not Espruino's)`],
    [
      "flash",
      `${flash.peakBytes} of ${flash.capacityBytes} bytes at the peak, ${flash.writtenBytes} written, ${flash.pageErases} pages erased`,
    ],
    [
      "sent",
      `${link.sentBytes} bytes in ${link.sentPackets} packets, ${link.lostPackets} lost, ${link.flippedBits} bits flipped`,
    ],
  ]);
}

const isFolder = (path: string): boolean =>
  statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;

/** `NAME=PATH` gives a file another name on the device. */
function namedPath(given: string, suffix = ""): [name: string, path: string] {
  const [, name, path] = /^([^=/]+)=(.+)$/.exec(given) ?? [];
  const exists = statSync(given, { throwIfNoEntry: false });
  return name && !exists ? [name, path] : [basename(given, suffix), given];
}

function parseFeed(given: string): [quantity: string, column: string] {
  const [, quantity, column] = /^([^=]+)=(.*)$/.exec(given) ?? [];
  if (!quantity)
    throw new UsageError(`--feed takes QUANTITY=COLUMN, such as accel.x=ax, not ${given}`);
  return [quantity, column];
}

async function sim(path: string, options: SimOptions): Promise<void> {
  if ((options.pull === undefined) !== (options.output === undefined)) {
    throw new UsageError("--pull and --output go together");
  }
  if (options.feed && options.sensor === undefined) throw new UsageError("--feed needs --sensor");
  const outputs = [options.output, options.capture].filter((output) => output !== undefined);
  if (new Set(outputs).size < outputs.length)
    throw new UsageError("--output and --capture must differ");
  for (const output of outputs) refuseToReplace(output, options.force);
  const { simulate } = await import("../../quickjs/simulate");
  const board = BOARDS[options.board];
  const report = await naming(options.sensor ?? path, () => {
    const table =
      options.sensor === undefined
        ? undefined
        : readTable(readChunks(options.sensor), { ...options, notice: say });
    return simulate({
      program: readText(path),
      programName: basename(path),
      board: {
        ...board,
        heapBytes: options.heap ?? board.heapBytes,
        flashBytes: options.flash ?? board.flashBytes,
        packetBytes: options.packetSize ?? board.packetBytes,
      },
      modules: Object.fromEntries(
        (options.module ?? [])
          .filter((given) => !isFolder(given))
          .map((given) => namedPath(given, ".js"))
          .map(([name, file]) => [name, readText(file)]),
      ),
      moduleFolders: options.module?.filter(isFolder),
      mockSource: options.mock?.map(readText).join("\n;"),
      storage: Object.fromEntries(
        options.storage
          ?.map((given) => namedPath(given))
          .map(([name, file]) => [name, joinChunks(readChunks(file))]) ?? [],
      ),
      sensor: table && {
        ...readingsOf(table, options),
        feeds: Object.fromEntries(options.feed?.map(parseFeed) ?? []),
        intervalMs: options.interval,
      },
      durationMs: options.duration,
      seed: options.seed,
      battery: options.battery,
      lenient: options.lenient,
      watchdogSteps: options.watchdog,
      faults: {
        powerCutAtByte: options.powerCut?.map(Number),
        powerCutAtStep: options.powerCutStep?.map(Number),
        packetLoss: options.packetLoss,
        bitErrorRate: options.bitErrors,
      },
      budgets: {
        heapBytes: options.maxHeap,
        flashBytes: options.maxFlash,
        sentBytes: options.maxSent,
      },
    });
  });
  if (options.json)
    printJson(
      { ...report, packets: undefined, storage: Object.keys(report.storage) },
      outputs.find((output) => output === "-"),
    );
  else if (!outputs.includes("-")) printReport(report);
  for (const warning of report.warnings) say(`warning: ${warning}`);
  for (const failure of report.failures)
    sayDamaged(failure.startsWith(`${basename(path)}:`) ? failure : `${path}: ${failure}`);
  if (options.capture !== undefined) {
    const lines = report.packets.map((packet) => `${Buffer.from(packet).toString("hex")}\n`);
    await writeChunks(options.capture, [Buffer.from(lines.join(""))], options.force);
  }
  if (options.pull !== undefined)
    await writeChunks(options.output!, [storedLog(report.storage, options.pull)], options.force);
}

export function addSimCommand(program: Program): void {
  const command = program
    .command("sim")
    .description("run a device program on a simulated board")
    .argument("<program>", "a JavaScript file")
    .addOption(
      new Option("-b, --board <name>", "its profile").choices(Object.keys(BOARDS)).default("puck"),
    )
    .option("--sensor <csv>", "readings to replay")
    .option(
      "--feed <quantity=column>",
      "the column for a quantity, such as accel.x=ax; repeatable",
      collect,
    )
    .option("-m, --module <path>", "a module of your own, or a folder of them; repeatable", collect)
    .option("--mock <file>", "code to run first, in place of hardware; repeatable", collect)
    .option(
      "--storage <file>",
      "a file that Storage holds at the start, or NAME=FILE; repeatable",
      collect,
    )
    .option("--lenient", "run code that Espruino would refuse, with warnings")
    .option(
      "--power-cut-step <step>",
      "reboot after this many steps of the flash; repeatable",
      collect,
    )
    .option(
      "--power-cut <byte>",
      "reboot when this many bytes have been written; repeatable",
      collect,
    );
  for (const [, flags, help] of NUMBER_FLAGS) command.option(flags, help, parseNumber);
  addColumnOptions(addTableOptions(command))
    .option("--capture <file>", "save the packets that got through, a line of hex for each")
    .option("--pull <log>", "save this flash log at the end, as a .bwr file")
    .option("-o, --output <file>", "where to save it")
    .option("-f, --force", "replace the output if it exists")
    .option("--json", "report as JSON")
    .action(sim);
}
