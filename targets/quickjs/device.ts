// A simulated device that a test steps by hand.

import { UsageError } from "../host/errors";
import type { LinkFaults } from "./link";
import type { SimulationOptions } from "./options";
import type { SimulationReport } from "./report";
import { Run } from "./run";

export interface LinkOptions extends LinkFaults {
  /** How long a packet is on its way. Default 1. */
  latencyMs?: number;
}

/** Each step throws if the program fails in it, so that a test cannot miss the failure. */
export class Device {
  /** The devices that share this one's clock, itself among them. */
  private group: Device[] = [this];

  /** @internal */
  constructor(private readonly run: Run) {}

  /** The virtual clock, in milliseconds since 1970. */
  get now(): number {
    return this.run.world.now;
  }

  /** The lines that the program has printed. */
  get output(): string[] {
    return [...this.run.world.lines];
  }

  /** The packets that have reached the other end of its link. */
  get packets(): Uint8Array[] {
    return [...this.run.world.link.delivered];
  }

  /** A copy of the files in Storage. */
  get storage(): Record<string, Uint8Array> {
    return this.run.world.files.contents();
  }

  /** Lets time pass, on this device and on any that is joined to it. */
  advance(milliseconds: number): void {
    if (!(milliseconds >= 0 && milliseconds < Infinity))
      throw new UsageError("advance takes a number of milliseconds, from 0 up");
    this.checkIsOn();
    const end = this.now + milliseconds;
    const runs = this.group.map(({ run }) => run);
    const setClock = (time: number): void =>
      runs.forEach(({ world }) => (world.now = Math.max(world.now, time)));
    for (;;) {
      const first = runs.reduce((a, b) => (b.due < a.due ? b : a));
      if (first.due > end) break;
      setClock(first.due);
      first.step();
      this.throwFailure();
    }
    setClock(end);
  }

  /** Hands the device a packet, as if it came over the link. */
  send(packet: Uint8Array | number[] | string): void {
    this.step(() =>
      this.run.receive(
        typeof packet === "string" ? Buffer.from(packet, "latin1") : Uint8Array.from(packet),
      ),
    );
  }

  /** Cuts the power and boots again. RAM is lost, and `E.on("kill")` is not called. */
  cutPower(): void {
    this.step(() => this.run.powerOn());
  }

  /** Sets the battery's charge, in percent. */
  setBattery(percent: number): void {
    if (!(percent >= 0 && percent <= 100))
      throw new UsageError("the battery's charge must be a number from 0 to 100");
    this.run.world.battery = percent;
  }

  /** Runs code as the console would. Its value comes back by way of JSON. */
  evaluate(code: string): unknown {
    const json = this.step(() => this.run.act((machine) => machine.call("evaluate", code)));
    const { value, error } = JSON.parse((json as string | undefined) ?? "{}");
    if (error !== undefined) throw new Error(`${error}, in ${code}`);
    return value;
  }

  /** Joins two devices: what one sends the other receives, and both are on one clock. */
  connect(other: Device, { latencyMs = 1, ...faults }: LinkOptions = {}): void {
    if (this.group.length > 1 || other.group.length > 1 || other === this)
      throw new UsageError("a device can be joined to one other device");
    this.advance(Math.max(0, other.now - this.now));
    other.advance(this.now - other.now);
    this.group = other.group = [this, other];
    for (const [from, to] of [this.group, [other, this]]) {
      const { link } = from.run.world;
      link.faults = { ...link.faults, ...faults };
      link.onDelivery = (packet) => to.run.post(packet, from.now + latencyMs);
    }
  }

  /** The report so far. */
  report(): SimulationReport {
    return this.run.report();
  }

  /** Shuts the device down, which calls `E.on("kill")`, and gives the last report. */
  finish(): SimulationReport {
    this.run.finish();
    return this.run.report();
  }

  private step<T>(work: () => T): T {
    this.checkIsOn();
    const result = work();
    this.throwFailure();
    return result;
  }

  private checkIsOn(): void {
    if (this.run.isFinished) throw new UsageError("the device has been shut down");
    this.throwFailure();
  }

  private throwFailure(): void {
    const failures = this.group.flatMap(({ run }) => run.failures);
    if (failures.length > 0) throw new Error(failures.join("\n"));
  }
}

/** Boots a device and runs its program's top level. Rejects if that fails. */
export async function createDevice(options: SimulationOptions): Promise<Device> {
  const run = await Run.start(options);
  if (run.isAlive) return new Device(run);
  run.finish();
  throw new Error(run.failures.join("\n"));
}
