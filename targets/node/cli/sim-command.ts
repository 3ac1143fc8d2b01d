import { basename } from "node:path";
import { type Command as Program, Option } from "commander";
import { type BoardName, BOARDS } from "../../quickjs/boards";
import { numberRows } from "../../quickjs/sensor";
import type { SimulationReport } from "../../quickjs/report";
import { storedLog } from "../../host/log/read/stored-log";
import { joinChunks } from "../../host/chunks";
import { UsageError } from "../../host/errors";
import { namesOf, readTable, type TableOptions } from "../../host/table/read-table";
import { naming, readChunks, readText, refuseToReplace, writeChunks } from "./files";
import { addTableOptions } from "./log-commands";
import {
  collect,
  parseNumber,
  printable,
  printJson,
  printTable,
  say,
  sayDamaged,
} from "./messages";

type NumberFlag = (typeof NUMBER_FLAGS)[number][0];

interface SimOptions extends TableOptions, Partial<Record<NumberFlag, number>> {
  board: BoardName;
  sensor?: string;
  module?: string[];
  storage?: string[];
  powerCut?: string[];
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
  ["packetLoss", "--packet-loss <chance>", "that a packet is lost"],
  ["bitErrors", "--bit-errors <chance>", "that a bit sent is flipped"],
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
}: SimulationReport): void {
  for (const line of output) console.log(printable(line));
  printTable([
    [
      "virtual time",
      `${elapsedMs / 1000} s, ${sensorRows} sensor rows, ${boots} ${boots > 1 ? "boots" : "boot"}`,
    ],
    ["heap", `${heap.peakBytes} of ${heap.capBytes} bytes at the peak (QuickJS's, not Espruino's)`],
    [
      "flash",
      `${flash.peakBytes} of ${flash.capacityBytes} bytes at the peak, ${flash.writtenBytes} written`,
    ],
    [
      "sent",
      `${link.sentBytes} bytes in ${link.sentPackets} packets, ${link.lostPackets} lost, ${link.flippedBits} bits flipped`,
    ],
  ]);
}

async function sim(path: string, options: SimOptions): Promise<void> {
  if ((options.pull === undefined) !== (options.output === undefined)) {
    throw new UsageError("--pull and --output go together");
  }
  if (options.output !== undefined) refuseToReplace(options.output, options.force);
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
        options.module?.map((file) => [basename(file, ".js"), readText(file)]) ?? [],
      ),
      storage: Object.fromEntries(
        options.storage?.map((file) => [basename(file), joinChunks(readChunks(file))]) ?? [],
      ),
      sensor: table && {
        names: namesOf(table),
        rows: numberRows(table.rows),
        intervalMs: options.interval,
      },
      durationMs: options.duration,
      seed: options.seed,
      watchdogSteps: options.watchdog,
      faults: {
        powerCutAtByte: options.powerCut?.map(Number),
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
      options.output,
    );
  else if (options.output !== "-") printReport(report);
  for (const failure of report.failures) sayDamaged(`${path}: ${failure}`);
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
    .option("-m, --module <file>", "a module of your own, for require; repeatable", collect)
    .option("--storage <file>", "a file that Storage holds at the start; repeatable", collect)
    .option(
      "--power-cut <byte>",
      "reboot when this many bytes have been written; repeatable",
      collect,
    );
  for (const [, flags, help] of NUMBER_FLAGS) command.option(flags, help, parseNumber);
  addTableOptions(command)
    .option("--pull <log>", "save this flash log at the end, as a .bwr file")
    .option("-o, --output <file>", "where to save it")
    .option("-f, --force", "replace the output if it exists")
    .option("--json", "report as JSON")
    .action(sim);
}
