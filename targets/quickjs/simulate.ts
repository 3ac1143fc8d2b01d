import { UsageError } from "../host/errors";
import { profileOf } from "./boards";
import { Flash, StorageError } from "./flash";
import { Link, seededRandom } from "./link";
import { Halt, Machine } from "./machine";
import { moduleText, requiredNames } from "./modules";
import { type Budgets, checkOptions, type SimulationOptions } from "./options";
import { builtInColumns, recordingOf } from "./sensor";
import { World } from "./world";

export interface SimulationReport {
  /** True if there are no failures. */
  ok: boolean;
  /** An uncaught error, a full heap, the watchdog, and each budget that was broken. */
  failures: string[];
  elapsedMs: number;
  boots: number;
  sensorRows: number;
  heap: { capBytes: number; peakBytes: number };
  flash: { capacityBytes: number; peakBytes: number; writtenBytes: number };
  link: { sentPackets: number; sentBytes: number; lostPackets: number; flippedBits: number };
  /** The lines that the program printed. */
  output: string[];
  /** The packets that reached the other end of the link. */
  packets: Uint8Array[];
  /** The files in Storage at the end. */
  storage: Record<string, Uint8Array>;
}

const DEFAULTS = {
  startTime: Date.UTC(2025, 0),
  durationMs: 600_000,
  intervalMs: 100,
  watchdogSteps: 50_000_000,
};

/** Things that happen at a steady rate, from one interval after the start. */
class Feed<T> {
  count = 0;
  private readonly items: Iterator<T>;
  private upcoming: IteratorResult<T>;

  constructor(
    items: Iterable<T>,
    private readonly start: number,
    private readonly interval: number,
  ) {
    this.items = items[Symbol.iterator]();
    this.upcoming = this.items.next();
  }

  get due(): number {
    return this.upcoming.done ? Infinity : this.start + (this.count + 1) * this.interval;
  }

  get next(): T | undefined {
    return this.upcoming.value;
  }

  take(): T {
    const { value } = this.upcoming;
    this.upcoming = this.items.next();
    this.count++;
    return value;
  }
}

function loadFlash(capacity: number, files: SimulationOptions["storage"] = {}): Flash {
  const flash = new Flash(capacity);
  for (const [name, content] of Object.entries(files)) {
    try {
      flash.load(name, Buffer.from(content));
    } catch (error) {
      throw error instanceof StorageError
        ? new UsageError(`${name} does not fit in ${capacity} bytes of Storage`)
        : error;
    }
  }
  return flash;
}

/** Every module that the program names, and those that they name. */
function collectModules(
  program: string,
  find: (name: string) => string | undefined,
): Map<string, string> {
  const modules = new Map<string, string>();
  const visit = (source: string): void => {
    for (const name of requiredNames(source)) {
      const text = modules.has(name) ? undefined : find(name);
      if (text === undefined) continue;
      modules.set(name, text);
      visit(text);
    }
  };
  visit(program);
  return modules;
}

function brokenBudgets(budgets: Budgets, used: Required<Budgets>): string[] {
  return (["heapBytes", "flashBytes", "sentBytes"] as const)
    .filter((name) => used[name] > (budgets[name] ?? Infinity))
    .map(
      (name) =>
        `${name.replace("Bytes", "")}: ${used[name]} bytes is over the budget of ${budgets[name]}`,
    );
}

/** Runs a device program on a virtual clock. It throws only for bad options; see `failures`. */
export async function simulate(options: SimulationOptions): Promise<SimulationReport> {
  checkOptions(options);
  const { program, faults = {}, modules = {}, seed = 1, startTime = DEFAULTS.startTime } = options;
  const board = profileOf(options.board ?? "puck");
  const flash = loadFlash(board.flashBytes, options.storage);
  const world = new World(
    startTime,
    flash,
    new Link(faults, seededRandom(seed)),
    seededRandom(~seed),
  );
  const recording = recordingOf(options.sensor ?? { rows: [] });
  const readings = new Feed(
    recording.rows,
    startTime,
    options.sensor?.intervalMs ?? DEFAULTS.intervalMs,
  );
  const packets = new Feed(options.incoming ?? [], startTime, 1);
  const isFed = Boolean(options.sensor ?? options.incoming);
  const end = startTime + (options.durationMs ?? (isFed ? Infinity : DEFAULTS.durationMs));
  const cuts = [faults.powerCutAtByte ?? []]
    .flat()
    .map(Math.floor)
    .sort((a, b) => a - b);
  let reading = readings.next ?? [];

  const findModule = (name: string): string | undefined => {
    const stored = flash.read(name, 0, 0);
    return Object.hasOwn(modules, name)
      ? modules[name]
      : stored
        ? Buffer.from(stored).toString()
        : moduleText(name);
  };

  function runEvents(machine: Machine): void {
    machine.start();
    for (;;) {
      const fed = Math.min(readings.due, packets.due);
      const timer = machine.call("nextTimer");
      const due = Math.min(fed, timer);
      if (due === Infinity || due > (end === Infinity && fed === Infinity ? world.now : end)) break;
      world.now = Math.max(world.now, due);
      if (due === readings.due) machine.call("sense", JSON.stringify((reading = readings.take())));
      else if (due === packets.due) machine.call("receive", Uint8Array.from(packets.take()).buffer);
      else machine.call("runTimer");
    }
    machine.call("shutDown");
  }

  const failures: string[] = [];
  let boots = 0;
  let heapPeak = 0;
  for (let reboots = true; reboots; boots++) {
    reboots = false;
    flash.cutAt = cuts[boots] ?? Infinity;
    const machine = await Machine.create({
      port: world.port(findModule),
      settings: { packetBytes: board.packetBytes, reading, ...builtInColumns(recording.names) },
      program: { name: options.programName ?? "program.js", source: program },
      modules: collectModules(program, findModule),
      heapBytes: board.heapBytes,
      watchdogSteps: options.watchdogSteps ?? DEFAULTS.watchdogSteps,
    });
    try {
      runEvents(machine);
    } catch (error) {
      if (!(error instanceof Halt)) throw error;
      if (error.kind === "power-cut") reboots = true;
      else failures.push(error.message);
    }
    heapPeak = Math.max(heapPeak, machine.heap.peakBytes);
  }

  const link = world.link.totals;
  const used = { heapBytes: heapPeak, flashBytes: flash.peakBytes, sentBytes: link.sentBytes };
  failures.push(...brokenBudgets(options.budgets ?? {}, used));
  return {
    ok: failures.length === 0,
    failures,
    elapsedMs: world.now - startTime,
    boots,
    sensorRows: readings.count,
    heap: { capBytes: board.heapBytes, peakBytes: heapPeak },
    flash: {
      capacityBytes: flash.capacity,
      peakBytes: flash.peakBytes,
      writtenBytes: flash.writtenBytes,
    },
    link,
    output: world.lines,
    packets: world.link.delivered,
    storage: Object.fromEntries(flash.files),
  };
}
