// One boot of a simulated device: an engine of its own, with a capped heap and a watchdog.

import type { QuickJSContext, QuickJSHandle } from "quickjs-emscripten";
import { CappedHeap } from "./capped-heap";
import {
  type Controls,
  createConversions,
  installGlobals,
  type Port,
  type Settings,
} from "./device-globals";
import { createStorage } from "./device-storage";
import { StorageError } from "./flash";
import { BUNDLE } from "./modules";

/** Ends a boot. The program cannot catch it. */
export class Halt extends Error {
  constructor(
    readonly kind: "power-cut" | "out-of-memory" | "watchdog" | "error",
    message: string,
  ) {
    super(message);
  }
}

type Value = number | string | ArrayBuffer | undefined;

/** QuickJS asks whether to go on after this many jumps and calls. */
const STEPS_A_POLL = 10_000;
const CAP = "$cap";
const STACK_BYTES = 1 << 15;
/** What passing a value in or out takes besides its bytes. The bindings do not check for room. */
const CROSSING_BYTES = 192;

export interface Boot {
  port: Port;
  settings: Settings;
  program: { name: string; source: string };
  modules: Map<string, string>;
  heapBytes: number;
  watchdogSteps: number;
}

export class Machine {
  private readonly context: QuickJSContext;
  private readonly controls = new Map<string, QuickJSHandle>();
  private halt: Halt | undefined;
  private steps = 0;

  private constructor(
    readonly heap: CappedHeap,
    private readonly boot: Boot,
  ) {
    const { runtime } = heap;
    runtime.setMaxStackSize(STACK_BYTES);
    runtime.setInterruptHandler(() => this.spend(STEPS_A_POLL));
    this.context = runtime.newContext();
  }

  static async create(boot: Boot): Promise<Machine> {
    return new Machine(await CappedHeap.create(), boot);
  }

  /** Compiles all code, caps the heap, and runs the program's top level. */
  start(): void {
    const { context, boot } = this;
    const port = context.newObject();
    for (const [name, action] of Object.entries(boot.port))
      context.setProp(port, name, this.expose(name, action));
    const install = this.evaluate(
      `(function (port) { const conversions = (${createConversions})();
        return (${installGlobals})(port, ${JSON.stringify(boot.settings)}, conversions, (${createStorage})(port, conversions)); })`,
      "simulator",
    );
    const controls = this.run(() => context.callFunction(install, context.undefined, port));
    for (const name of ["addModule", "runTimer", "nextTimer", "sense", "receive", "shutDown"]) {
      this.controls.set(name, context.getProp(controls, name));
    }
    for (const [name, source] of boot.modules) {
      const factory = this.evaluate(`(function (exports, module) {${source}\n})`, name);
      const values = [context.newString(name), factory, context.newNumber(Number(name === BUNDLE))];
      this.run(() =>
        context.callFunction(this.controls.get("addModule")!, context.undefined, values),
      );
    }
    // The program is compiled as a whole before its first statement caps the heap.
    const cap = (): undefined => {
      if (!this.heap.cap(boot.heapBytes)) throw this.outOfMemory();
    };
    context.setProp(context.global, CAP, this.expose(CAP, cap));
    this.evaluate(
      `${CAP}(), delete ${CAP};${boot.program.source}\n;undefined`,
      boot.program.name,
    ).dispose();
  }

  /** Calls into the device. Returns the result as a number, or throws a `Halt`. */
  call(name: keyof Controls, ...values: Value[]): number {
    const { context } = this;
    const handles = values.map((value) => this.toDevice(value));
    const result = this.run(() =>
      context.callFunction(this.controls.get(name)!, context.undefined, handles),
    );
    for (const handle of handles) handle.dispose();
    return result.consume((handle) => context.getNumber(handle));
  }

  private evaluate(source: string, name: string): QuickJSHandle {
    return this.run(() => this.context.evalCode(source, name, { type: "global" }));
  }

  /** Runs one event, and the promises that it settles. */
  private run(
    event: () => { value: QuickJSHandle; error?: undefined } | { error: QuickJSHandle },
  ): QuickJSHandle {
    this.steps = 0;
    this.needRoom(0);
    try {
      const result = event();
      this.heap.measure();
      if (result.error) throw this.halt ?? this.haltFor(result.error);
      while (!this.halt && this.context.runtime.hasPendingJob()) {
        const { error } = this.context.runtime.executePendingJobs(1);
        if (error) throw this.halt ?? this.haltFor(error);
        this.spend(100);
      }
      if (this.halt) throw this.halt;
      return result.value;
    } catch (error) {
      if (error instanceof RangeError) throw new Halt("error", "stack overflow");
      // QuickJS can trap when it has no room to build the error that it is about to throw.
      throw (error as Error).name === "RuntimeError" ? this.outOfMemory() : error;
    }
  }

  /** Returns true if the program must stop. */
  private spend(steps: number): boolean {
    this.heap.measure();
    this.steps += steps;
    if (this.steps > this.boot.watchdogSteps) {
      this.halt ??= new Halt(
        "watchdog",
        `the watchdog stopped an event after ${this.boot.watchdogSteps} steps`,
      );
    }
    return this.halt !== undefined;
  }

  private haltFor(thrown: QuickJSHandle): Halt {
    // With no room for an error, QuickJS throws null.
    if (!this.heap.hasRoom(2 * CROSSING_BYTES)) return this.outOfMemory();
    const error = this.context.dump(thrown);
    if (error === null || error?.message === "out of memory") return this.outOfMemory();
    if (error?.message === undefined) return new Halt("error", `uncaught ${JSON.stringify(error)}`);
    const place = `${error.stack}`
      .split("\n")
      .find((line) => line.includes(`${this.boot.program.name}:`));
    return new Halt(
      "error",
      `uncaught ${error.name}: ${error.message}${place ? ` ${place.trim()}` : ""}`,
    );
  }

  private outOfMemory(): Halt {
    return new Halt("out-of-memory", `the heap of ${this.boot.heapBytes} bytes is used up`);
  }

  private needRoom(bytes: number): void {
    if (!this.heap.hasRoom(bytes + CROSSING_BYTES)) throw this.outOfMemory();
  }

  private toDevice(value: Value): QuickJSHandle {
    const { context } = this;
    if (value === undefined) return context.undefined;
    this.needRoom(
      typeof value === "number"
        ? 0
        : typeof value === "string"
          ? 3 * value.length
          : value.byteLength,
    );
    if (typeof value === "number") return context.newNumber(value);
    return typeof value === "string" ? context.newString(value) : context.newArrayBuffer(value);
  }

  private fromDevice(handle: QuickJSHandle): Value {
    const { context } = this;
    this.needRoom(0);
    const type = context.typeof(handle);
    if (type === "number") return context.getNumber(handle);
    if (type === "string") return context.getString(handle);
    this.needRoom(
      context.getProp(handle, "byteLength").consume((length) => context.getNumber(length)),
    );
    return context.getArrayBuffer(handle).consume(({ value }) => value.slice().buffer);
  }

  private expose(name: string, action: (...values: Value[]) => Value): QuickJSHandle {
    return this.context.newFunction(name, (...handles) => {
      try {
        // A call to the host takes about as long as this many steps.
        if (!this.spend(200))
          return this.toDevice(action(...handles.map((handle) => this.fromDevice(handle))));
      } catch (error) {
        if (error instanceof StorageError) return { error: this.context.newError(error.message) };
        this.halt ??= error instanceof Halt ? error : new Halt("error", (error as Error).message);
      }
      return { error: this.context.null };
    });
  }
}
