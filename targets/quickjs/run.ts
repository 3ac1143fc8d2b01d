// One device's life: it boots, takes events in the order of their times, and boots again after a cut.

import { Halt } from "./engine/halt";
import { Machine } from "./engine/machine";
import { Feed } from "./feed";
import { BUNDLE, requiredNames } from "./modules";
import { type Budgets, checkOptions, type SimulationOptions } from "./options";
import type { SimulationReport } from "./report";
import type { FlashOperation } from "./storage/flash-chip";
import { World } from "./world";

const DEFAULTS = { durationMs: 600_000, watchdogSteps: 50_000_000 };
/** In percent. Below it, a Bangle.js does not compact. */
const LEAST_BATTERY_TO_COMPACT = 10;

const ascending = (values: number | number[] = []): number[] =>
  [values]
    .flat()
    .map(Math.floor)
    .sort((a, b) => a - b);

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

export class Run {
  /** What has stopped the device. */
  readonly failures: string[] = [];
  /** The power cuts that the options asked for, and that have happened. */
  cuts = 0;
  isFinished = false;
  private boots = 0;
  private wipes = 0;
  private heapPeak = 0;
  private readonly incoming: Feed<Uint8Array>;
  /** Packets on their way from another device, in the order of their times. */
  private readonly inbox: { due: number; packet: Uint8Array }[] = [];
  private readonly byteCuts: number[];
  private readonly stepCuts: number[];

  private constructor(
    private readonly options: SimulationOptions,
    readonly world: World,
    private readonly machine: Machine,
  ) {
    this.incoming = new Feed(options.incoming ?? [], world.startTime, 1);
    this.byteCuts = ascending(options.faults?.powerCutAtByte);
    this.stepCuts = ascending(options.faults?.powerCutAtStep);
    world.files.mayCompact = (bufferBytes) => {
      if (world.board.firmware !== "bangle2" || world.battery >= LEAST_BATTERY_TO_COMPACT)
        return machine.heap.hasRoomInHeap(bufferBytes);
      world.print("Less than 10 percent battery remaining - cannot compact");
      return false;
    };
  }

  /** Powers a device on, and runs its program's top level. Throws only for bad options. */
  static async start(
    options: SimulationOptions,
    onFlashOperation?: (operation: FlashOperation) => void,
  ): Promise<Run> {
    checkOptions(options);
    const world = new World(options);
    world.files.chip.onOperation = onFlashOperation;
    const run = new Run(options, world, await Machine.take(world.firmware, world.port));
    run.powerOn();
    return run;
  }

  get isAlive(): boolean {
    return this.failures.length === 0 && !this.isFinished;
  }

  /** When the next thing happens. */
  get due(): number {
    return this.isAlive ? Math.min(this.fedDue, this.machine.nextTimer) : Infinity;
  }

  /** Whether the run goes on, when nobody steps it: for its duration, or while it is fed. */
  get hasMore(): boolean {
    const { durationMs, sensor, incoming } = this.options;
    const { due, world } = this;
    if (due === Infinity) return false;
    if (durationMs === undefined && (sensor ?? incoming))
      return this.fedDue < Infinity || due <= world.now;
    return due <= world.startTime + (durationMs ?? DEFAULTS.durationMs);
  }

  /** Moves the clock to the next event, and runs it. */
  step(): void {
    const { world, machine, due } = this;
    world.now = Math.max(world.now, due);
    if (due === world.readings.due) {
      world.row = world.readings.take();
      this.act(() => machine.call("sense"));
    } else if (due === this.incoming.due) this.receive(this.incoming.take());
    else if (due === this.inbox[0]?.due) this.receive(this.inbox.shift()!.packet);
    else this.act(() => machine.call("runTimer"));
  }

  post(packet: Uint8Array, due: number): void {
    this.inbox.push({ due, packet });
  }

  receive(packet: Uint8Array): void {
    this.act((machine) => machine.call("receive", Uint8Array.from(packet).buffer));
  }

  /** Runs one event on the device. Returns undefined if the device failed or lost power in it. */
  act<T>(work: (machine: Machine) => T): T | undefined {
    if (!this.isAlive) return;
    try {
      return this.machine.event(() => work(this.machine));
    } catch (error) {
      if (this.survives(error)) this.powerOn();
    }
  }

  /** Boots, as often as the power fails on the way. Whatever was in RAM is lost. */
  powerOn(): void {
    for (;;) {
      try {
        return this.boot();
      } catch (error) {
        if (!this.survives(error)) return;
      }
    }
  }

  /** Shuts the device down in good order. */
  finish(): void {
    if (this.isFinished) return;
    for (let boots = 0; this.isAlive && boots !== this.boots;) {
      boots = this.boots;
      this.act((machine) => machine.call("shutDown"));
    }
    this.notePeak();
    this.isFinished = true;
    this.machine.release();
  }

  report(): SimulationReport {
    const { world } = this;
    const { files, link } = world;
    const { chip } = files;
    if (!this.isFinished) this.notePeak();
    const failures = [
      ...this.failures,
      ...brokenBudgets(this.options.budgets ?? {}, {
        heapBytes: this.heapPeak,
        flashBytes: files.peakBytes,
        sentBytes: link.totals.sentBytes,
      }),
    ];
    return {
      ok: failures.length === 0,
      failures,
      elapsedMs: world.now - world.startTime,
      boots: this.boots,
      sensorRows: world.readings.count,
      heap: { capBytes: world.board.heapBytes, peakBytes: this.heapPeak },
      flash: {
        capacityBytes: chip.capacity,
        peakBytes: files.peakBytes,
        writtenBytes: chip.writtenBytes,
        steps: chip.steps,
        trashBytes: files.stats().trashBytes,
        compactions: files.compactions,
        refusedCompactions: files.refusedCompactions,
        pageErases: chip.pageErases,
        mostPageErases: chip.mostPageErases,
        reprogrammedWords: chip.reprogrammedWords,
        mostWordPrograms: chip.mostWordPrograms,
        wipes: this.wipes,
      },
      link: { ...link.totals },
      output: [...world.lines],
      packets: [...link.delivered],
      storage: files.contents(),
    };
  }

  private get fedDue(): number {
    return Math.min(this.world.readings.due, this.incoming.due, this.inbox[0]?.due ?? Infinity);
  }

  private notePeak(): void {
    if (this.boots > 0) this.heapPeak = Math.max(this.heapPeak, this.machine.heap.peakBytes);
  }

  /** Returns true for a power cut, and notes any other halt as a failure. */
  private survives(error: unknown): boolean {
    const { files } = this.world;
    files.forget();
    if (!(error instanceof Halt)) throw error;
    if (error.kind !== "power-cut") {
      this.failures.push(error.message);
      return false;
    }
    this.cuts++;
    (files.chip.steps === this.stepCuts[0] ? this.stepCuts : this.byteCuts).shift();
    return true;
  }

  private checkStorage(): void {
    const { files, board } = this.world;
    files.chip.cutAtByte = files.chip.cutAtStep = Infinity;
    if (files.isValid) return;
    if (board.firmware === "bangle2")
      throw new Halt("error", "Storage is corrupt, so the watch starts its recovery menu");
    this.wipes++;
    files.eraseAll();
  }

  private boot(): void {
    const { options, world, machine } = this;
    const { chip } = world.files;
    const { heapBytes, packetBytes } = world.board;
    const name = options.programName ?? "program.js";
    this.notePeak();
    this.boots++;
    machine.reset({
      port: world.port,
      heapBytes,
      watchdogSteps: options.watchdogSteps ?? DEFAULTS.watchdogSteps,
      describe(thrown) {
        const error = thrown as Partial<Error> | undefined;
        if (error?.message === undefined) return `uncaught ${JSON.stringify(error)}`;
        const place = `${error.stack}`.split("\n").find((line) => line.includes(`${name}:`));
        return `uncaught ${error.name}: ${error.message}${place ? ` ${place.trim()}` : ""}`;
      },
    });
    this.checkStorage();
    if (this.stepCuts[0] < chip.steps) this.stepCuts[0] = chip.steps;
    chip.cutAtByte = this.byteCuts[0] ?? Infinity;
    chip.cutAtStep = this.stepCuts[0] ?? Infinity;
    machine.event(() => {
      machine.call("configure", JSON.stringify({ heapBytes, packetBytes }));
      for (const [module, text] of collectModules(options.program, (n) => world.findModule(n))) {
        machine.addModule(module, { name: module, text });
        if (module === BUNDLE) machine.call("runModule", module);
      }
      machine.run({ name, text: options.program });
      machine.call("initialise");
    });
  }
}
