// A QuickJS engine with a board's globals, a capped heap and a watchdog. It is set up once, and
// each boot starts from a copy of its memory.

import type { QuickJSContext, QuickJSHandle } from "quickjs-emscripten";
import { globalsSource } from "../globals/install";
import type { Controls, Firmware, HostPort, MachinePort } from "../globals/base/kit";
import { StorageError } from "../storage/file-system";
import { PowerCut } from "../storage/flash-chip";
import { CappedHeap } from "./capped-heap";
import { Halt } from "./halt";

type Value = number | string | ArrayBuffer | undefined;
type Actions = Record<string, (...values: Value[]) => Value>;
type Outcome = { value: QuickJSHandle; error?: undefined } | { error: QuickJSHandle };

/** QuickJS asks whether to go on after this many jumps and calls. */
const STEPS_A_POLL = 10_000;
/** A call to the host takes about as long as this many steps, and a queued job about half. */
const STEPS_A_CALL = 200;
const STEPS_A_JOB = 100;
/** After this many readings of the clock in a row, a program is taken to be waiting for it. */
const BUSY_READS = 1000;
const STACK_BYTES = 1 << 16;
/** What passing a value in or out takes besides its bytes. The bindings do not check for room. */
const CROSSING_BYTES = 192;
/** More engines than this are not kept for later runs. Each has 16 MB of memory. */
const MOST_IDLE = 4;

export interface Source {
  /** What errors call it. */
  name: string;
  text: string;
}

export interface Boot {
  port: HostPort;
  heapBytes: number;
  watchdogSteps: number;
  /** Puts what a program threw into words. */
  describe(thrown: unknown): string;
  /** The program does nothing but read the clock. */
  onBusyWait(): void;
  findModule(name: string): Source | undefined;
}

const idle: Machine[] = [];

export class Machine {
  /** When the device's next timer is due. */
  nextTimer = Infinity;
  private readonly context: QuickJSContext;
  private readonly controls = new Map<string, QuickJSHandle>();
  private actions: Actions = {};
  private boot: Boot | undefined;
  private halt: Halt | undefined;
  private steps = 0;
  private clockReads = 0;
  /** After a trap, the engine's own stack is not where the saved memory has it. */
  private isBroken = false;

  private constructor(
    readonly heap: CappedHeap,
    private readonly firmware: Firmware,
    port: HostPort,
  ) {
    const { runtime } = heap;
    runtime.setMaxStackSize(STACK_BYTES);
    runtime.setInterruptHandler(() => this.spend(STEPS_A_POLL));
    const context = (this.context = runtime.newContext());
    const devicePort = context.newObject();
    for (const name of Object.keys({ ...port, ...this.ownPort() }))
      context.setProp(devicePort, name, this.expose(name));
    const install = context.unwrapResult(context.evalCode(globalsSource(firmware), "simulator"));
    const controls = context.unwrapResult(
      context.callFunction(install, context.undefined, devicePort),
    );
    for (const name of context.getString(context.getProp(controls, "names")).split(","))
      this.controls.set(name, context.getProp(controls, name));
    heap.save();
  }

  /** `port` only gives the names of its functions here. */
  static async take(firmware: Firmware, port: HostPort): Promise<Machine> {
    const index = idle.findIndex((machine) => machine.firmware === firmware);
    if (index >= 0) return idle.splice(index, 1)[0];
    return new Machine(await CappedHeap.create(), firmware, port);
  }

  /** Leaves the engine to a later run. */
  release(): void {
    this.boot = undefined;
    this.heap.peakBytes = 0;
    this.actions = {};
    if (this.isBroken) return;
    idle.unshift(this);
    idle.splice(MOST_IDLE);
  }

  /** Power-on: the globals are fresh, and the heap has no cap until a program starts. */
  reset(boot: Boot): void {
    this.heap.restore();
    this.boot = boot;
    this.actions = { ...boot.port, ...this.ownPort() } as unknown as Actions;
    this.halt = undefined;
    this.nextTimer = Infinity;
  }

  /** Compiles a module's function, which `require` will run. */
  addModule(name: string, source: Source): void {
    const { context } = this;
    const factory = this.guard(() =>
      context.evalCode(source.text, source.name, { type: "global" }),
    );
    const add = this.controls.get("addModule")!;
    this.guard(() =>
      context.callFunction(add, context.undefined, context.newString(name), factory),
    );
  }

  run({ name, text }: Source): void {
    const script = `${text}\n;undefined`;
    this.guard(() => this.context.evalCode(script, name, { type: "global" })).dispose();
  }

  /** Calls into the device, or throws a `Halt`. */
  call(name: keyof Controls, ...values: Value[]): Value {
    const { context } = this;
    const handles = values.map((value) => this.toDevice(value));
    const result = this.guard(() =>
      context.callFunction(this.controls.get(name)!, context.undefined, handles),
    );
    for (const handle of handles) handle.dispose();
    return result.consume((handle) => this.fromDevice(handle));
  }

  /** Runs one event under the watchdog, with the promises and queued events that follow from it. */
  event<T>(work: () => T): T {
    const { runtime } = this.context;
    this.steps = this.clockReads = 0;
    const result = work();
    for (;;) {
      while (runtime.hasPendingJob()) {
        this.spend(STEPS_A_JOB);
        this.guard(() => {
          const { error } = runtime.executePendingJobs(1);
          return error ? { error } : { value: this.context.undefined };
        });
      }
      const due = this.call("settle");
      if (due !== undefined) {
        this.nextTimer = due as number;
        return result;
      }
      this.spend(STEPS_A_JOB);
    }
  }

  private ownPort(): MachinePort {
    const { heap } = this;
    return {
      capHeap: () => {
        if (!heap.cap(this.boot!.heapBytes)) throw this.outOfMemory();
      },
      compileModule: (name) => {
        const source = this.boot!.findModule(name);
        if (!source) return;
        heap.openReserve();
        this.addModule(name, source);
      },
      openReserve: () => heap.openReserve(),
      closeReserve: () => heap.closeReserve(),
      usedBytes() {
        heap.measure(true);
        return heap.usedBytes;
      },
    };
  }

  private guard(work: () => Outcome): QuickJSHandle {
    if (this.halt) throw this.halt;
    this.needRoom(0);
    try {
      const result = work();
      this.heap.closeReserve();
      this.heap.measure();
      if (result.error) throw this.halt ?? this.haltFor(result.error);
      if (this.halt) throw this.halt;
      return result.value;
    } catch (error) {
      if (error instanceof Halt) throw error;
      this.isBroken = true;
      if (error instanceof RangeError) throw new Halt("error", "stack overflow");
      // QuickJS can trap when it has no room to build the error that it is about to throw.
      throw (error as Error).name === "RuntimeError" ? this.outOfMemory() : error;
    }
  }

  /** Returns true if the program must stop. */
  private spend(steps: number): boolean {
    if (!this.boot) return false;
    const { watchdogSteps } = this.boot;
    this.heap.measure();
    if (this.heap.isOverfull) this.halt ??= this.outOfMemory();
    this.steps += steps;
    if (this.steps > watchdogSteps) {
      this.halt ??= new Halt(
        "watchdog",
        `the watchdog stopped an event after ${watchdogSteps} steps`,
      );
    }
    return this.halt !== undefined;
  }

  private haltFor(thrown: QuickJSHandle): Halt {
    // With no room for an error, QuickJS throws null.
    if (!this.heap.hasRoom(2 * CROSSING_BYTES)) return this.outOfMemory();
    this.heap.openReserve();
    const error = this.context.dump(thrown);
    if (error === null || error?.message === "out of memory") return this.outOfMemory();
    return new Halt("error", this.boot!.describe(error));
  }

  private outOfMemory(): Halt {
    return new Halt("out-of-memory", `the heap of ${this.boot!.heapBytes} bytes is used up`);
  }

  private needRoom(bytes: number): void {
    if (!this.heap.hasRoom(bytes + CROSSING_BYTES)) throw this.outOfMemory();
  }

  private toDevice(value: Value): QuickJSHandle {
    const { context } = this;
    if (value === undefined) return context.undefined;
    if (typeof value === "number") {
      this.needRoom(0);
      return context.newNumber(value);
    }
    this.needRoom(typeof value === "string" ? 3 * value.length : value.byteLength);
    return typeof value === "string" ? context.newString(value) : context.newArrayBuffer(value);
  }

  private fromDevice(handle: QuickJSHandle): Value {
    const { context } = this;
    this.needRoom(0);
    const type = context.typeof(handle);
    if (type === "number") return context.getNumber(handle);
    if (type === "string") return context.getString(handle);
    if (type !== "object") return undefined;
    this.needRoom(
      context.getProp(handle, "byteLength").consume((length) => context.getNumber(length)),
    );
    return context.getArrayBuffer(handle).consume(({ value }) => value.slice().buffer);
  }

  private expose(name: string): QuickJSHandle {
    return this.context.newFunction(name, (...handles) => {
      this.clockReads = name === "now" ? this.clockReads + 1 : 0;
      if (this.clockReads > BUSY_READS) this.boot!.onBusyWait();
      try {
        if (!this.spend(STEPS_A_CALL))
          return this.toDevice(this.actions[name](...handles.map((each) => this.fromDevice(each))));
      } catch (error) {
        if (error instanceof StorageError) return { error: this.context.newError(error.message) };
        if (error instanceof Halt) this.halt ??= error;
        else if (error instanceof PowerCut) this.halt ??= new Halt("power-cut", "the power failed");
        else this.halt ??= new Halt("error", (error as Error).message);
      }
      return { error: this.context.null };
    });
  }
}
