// One device's life: it boots, takes events in the order of their times, and boots again after a cut.

import { Halt } from "./engine/halt";
import { Machine } from "./engine/machine";
import { Feed } from "./hardware/feed";
import { recordingOf } from "./hardware/sensor";
import { Loader } from "./loader";
import { type Budgets, checkOptions, type SimulationOptions } from "./options";
import type { SimulationReport } from "./report";
import type { FlashOperation } from "./storage/flash-chip";
import { World } from "./world";

const DEFAULT_DURATION_MS = 600_000;
/** In percent. Below it, a Bangle.js does not compact. */
const LEAST_BATTERY_TO_COMPACT = 10;

const READS_A_SENSOR =
  /\b(Bangle|Puck)\.(on\(\s*.(accel|mag|HRM|GPS|pressure|step|health)|get(Accel|Compass|GPSFix|Pressure|StepCount|HealthStatus)|accel|mag|light)/;

const ascending = (values: number | number[] = []): number[] =>
  [values]
    .flat()
    .map(Math.floor)
    .sort((a, b) => a - b);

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
  /** What the options asked for and the run never came to. A test of it would assert nothing. */
  private readonly untested: string[] = [];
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
    private readonly loader: Loader,
    private readonly machine: Machine,
  ) {
    this.incoming = new Feed(options.incoming ?? [], world.startTime, 1);
    this.byteCuts = ascending(options.faults?.powerCutAtByte);
    this.stepCuts = ascending(options.faults?.powerCutAtStep);
    world.files.mayCompact = (bufferBytes) => {
      if (world.board.firmware !== "bangle2" || world.charge >= LEAST_BATTERY_TO_COMPACT)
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
    const world = new World(options, await recordingOf(options.sensor));
    world.files.chip.onOperation = onFlashOperation;
    const loader = new Loader(options, world);
    const run = new Run(options, world, loader, await Machine.take(world.firmware, loader.port));
    run.powerOn();
    return run;
  }

  get isAlive(): boolean {
    return this.failures.length === 0 && !this.isFinished;
  }

  /** When the next thing happens. */
  get due(): number {
    if (!this.isAlive) return Infinity;
    return Math.min(this.fedDue, this.loader.pending?.due ?? this.machine.nextTimer);
  }

  /** Whether the run goes on, when nobody steps it: for its duration, or while it is fed. */
  get hasMore(): boolean {
    const { durationMs, sensor, incoming } = this.options;
    const { due, world } = this;
    if (due === Infinity) return false;
    if (durationMs === undefined && (sensor ?? incoming))
      return this.fedDue < Infinity || due <= world.now;
    return due <= world.startTime + (durationMs ?? DEFAULT_DURATION_MS);
  }

  /** Moves the clock to the next event, and runs it. */
  step(): void {
    const { world, machine, due } = this;
    world.now = Math.max(world.now, due);
    if (due === this.loader.pending?.due) this.load();
    else if (due === world.sensor.rows.due) {
      world.sensor.advance();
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

  shutDown(): void {
    this.act((machine) => machine.call("shutDown"));
  }

  /** Shuts the device down in good order. */
  finish(): void {
    if (this.isFinished) return;
    const { sensor } = this.world;
    // An app that reads its sensor only once it is started by hand is not at fault.
    const mayReadLater =
      !sensor.wasRead &&
      sensor.row.length > 0 &&
      READS_A_SENSOR.test(this.options.program) &&
      this.act((machine) => machine.call("isWaitingForUser")) === 1;
    for (let boots = 0; this.isAlive && boots !== this.boots;) {
      boots = this.boots;
      this.shutDown();
    }
    if (this.isAlive) {
      this.untested.push(...this.findUnreachedCuts());
      const unread = this.describeUnreadSensor();
      if (unread && mayReadLater)
        this.loader.sources.warnings.add(`${unread}. It may be waiting for its user`);
      else if (unread) this.untested.push(unread);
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
      ...this.untested,
      ...brokenBudgets(this.options.budgets ?? {}, {
        heapBytes: this.heapPeak,
        flashBytes: files.peakBytes,
        sentBytes: link.totals.sentBytes,
      }),
    ];
    return {
      ok: failures.length === 0,
      failures,
      warnings: this.findWarnings(),
      elapsedMs: world.now - world.startTime,
      boots: this.boots,
      sensorRows: world.sensor.rows.count,
      feeds: world.sensor.feeds,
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
      screen: world.screen.texts,
      drawn: [...world.screen.drawn],
      pins: world.pins.written,
      bluetooth: { ...world.bluetooth, advertisements: [...world.bluetooth.advertisements] },
      packets: [...link.delivered],
      storage: files.contents(),
    };
  }

  private get fedDue(): number {
    return Math.min(this.world.sensor.rows.due, this.incoming.due, this.inbox[0]?.due ?? Infinity);
  }

  private findUnreachedCuts(): string[] {
    const { writtenBytes, steps } = this.world.files.chip;
    return [
      ...this.byteCuts.map(
        (byte) =>
          `the power cut at byte ${byte} was never reached: the program wrote ${writtenBytes} bytes`,
      ),
      ...this.stepCuts.map(
        (step) => `the power cut at step ${step} was never reached: the flash took ${steps} steps`,
      ),
    ];
  }

  private describeUnreadSensor(): string | undefined {
    const { sensor } = this.world;
    if (sensor.wasRead || sensor.row.length === 0) return;
    const fed = [...new Set(Object.keys(sensor.feeds).map((quantity) => quantity.split(".")[0]))];
    const reason =
      fed.length > 0
        ? `the columns feed ${fed.join(", ")}, and it read none of them, or left them switched off`
        : "none of its columns feeds a sensor";
    return `the program never read the sensor that it was given; ${reason}`;
  }

  private findWarnings(): string[] {
    const unfed = this.options.sensor ? [...this.world.sensor.unfed] : [];
    return [
      ...this.loader.sources.warnings,
      ...unfed.map((kind) => `the program asked for ${kind}, which no column of the sensor feeds`),
      ...(this.wipes > 0
        ? ["Storage was corrupt after a power cut, and the boot erased every file"]
        : []),
    ];
  }

  /** What `load`, `reset` or `E.reboot` asked for. */
  private load(): void {
    const { isReboot, file, isReset } = this.loader.pending!;
    const { boots } = this;
    if (isReboot) return this.powerOn();
    this.shutDown();
    if (!this.isAlive || boots !== this.boots) return;
    this.notePeak();
    try {
      this.loader.start(this.machine, this.loader.programFor(file, isReset), file);
    } catch (error) {
      if (this.survives(error)) this.powerOn();
    }
  }

  private notePeak(): void {
    this.heapPeak = Math.max(this.heapPeak, this.machine.heap.peakBytes);
  }

  /** Returns true for a power cut, and notes any other halt as a failure. */
  private survives(error: unknown): boolean {
    const { files } = this.world;
    files.forget();
    if (!(error instanceof Halt)) throw error;
    if (error.kind !== "power-cut") {
      this.failures.push(
        ...(error.kind === "refused" ? this.loader.sources.faults : [error.message]),
      );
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
    const { chip } = this.world.files;
    this.notePeak();
    this.boots++;
    this.checkStorage();
    if (this.stepCuts[0] < chip.steps) this.stepCuts[0] = chip.steps;
    chip.cutAtByte = this.byteCuts[0] ?? Infinity;
    chip.cutAtStep = this.stepCuts[0] ?? Infinity;
    this.loader.start(this.machine, this.loader.program);
  }
}
