// A simulated device that a test steps by hand.

import { UsageError } from "../host/errors";
import type { LinkFaults } from "./hardware/link";
import { between, LINK_FAULTS, members, type SimulationOptions } from "./options";
import type { SimulationReport } from "./report";
import type { Machine } from "./engine/machine";
import { Run } from "./run";

export interface LinkOptions extends LinkFaults {
  /** How long a packet is on its way. Default 1. */
  latencyMs?: number;
}

/** How long a button is held, and how far a swipe goes. */
const PRESS_MS = 100;
const SWIPE_PIXELS = 40;
const MIDDLE = 88;
const DIRECTIONS = { left: [-1, 0], right: [1, 0], up: [0, -1], down: [0, 1] };

type Bytes = Uint8Array | number[] | string;

const bytesOf = (data: Bytes): Uint8Array<ArrayBuffer> =>
  Uint8Array.from(typeof data === "string" ? Buffer.from(data, "latin1") : data);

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

  /** The texts on its screen, from top to bottom. */
  get screen(): string[] {
    return this.run.world.screen.texts;
  }

  /** A copy of the files in Storage. */
  get storage(): Record<string, Uint8Array> {
    return this.run.world.files.contents();
  }

  /** Lets time pass, on this device and on any that is joined to it. */
  advance(milliseconds: number): void {
    between(0, 2 ** 52)("the time to advance", milliseconds);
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
  send(packet: Bytes): void {
    this.step(() => this.run.receive(bytesOf(packet)));
  }

  /** Presses a button, lets the time pass for which it is held, and lets go. */
  press(button = "BTN1", holdMs = PRESS_MS): void {
    this.setPin(button, 1);
    this.advance(holdMs);
    this.setPin(button, 0);
  }

  /** Drives a pin from outside: 0, 1, or between them for `analogRead`. */
  setPin(name: string, value: number): void {
    between(0, 1)("a pin's value", value);
    const { pins } = this.run.world;
    const pin = pins.resolve(name);
    const before = Math.round(pins.read(pin));
    pins.set(pin, value);
    if (Math.round(value) !== before)
      this.step(() => this.run.act((machine) => machine.call("pinChanged", pin, 1 - before)));
  }

  /** The level of a pin, such as `LED1`. */
  pin(name: string): number {
    const { pins } = this.run.world;
    return pins.read(pins.resolve(name));
  }

  touch(x = MIDDLE, y = MIDDLE): void {
    this.emitOnWatch("touch", x < MIDDLE ? 1 : 2, { x, y, type: 0 });
  }

  swipe(direction: keyof typeof DIRECTIONS): void {
    if (!Object.hasOwn(DIRECTIONS, direction))
      throw new UsageError("a swipe goes left, right, up or down");
    const [dx, dy] = DIRECTIONS[direction].map((sign) => sign * SWIPE_PIXELS);
    const end = { x: MIDDLE + dx, y: MIDDLE + dy };
    this.emitOnWatch("drag", { ...end, dx, dy, b: 1 });
    this.emitOnWatch("drag", { ...end, dx: 0, dy: 0, b: 0 });
    this.emitOnWatch("swipe", ...DIRECTIONS[direction]);
  }

  /** Picks a menu's item or a prompt's button by its label, or a scroller's row by its number. */
  choose(label: string | number, value?: number | boolean | string): void {
    this.ask(`choose ${label}`, (machine) =>
      machine.call("choose", `${label}`, JSON.stringify({ value })),
    );
  }

  /** A phone connects over Bluetooth, or leaves. */
  setConnected(isConnected: boolean): void {
    this.ask("connect", (machine) => machine.call("setConnected", +isConnected));
  }

  /** Writes to a characteristic of `NRF.setServices`, as a phone would. */
  writeCharacteristic(uuid: string | number, data: Bytes): void {
    this.ask("write", (machine) =>
      machine.call("writeCharacteristic", `${uuid}`, bytesOf(data).buffer),
    );
  }

  /** Cuts the power and boots again. RAM is lost, and `E.on("kill")` is not called. */
  cutPower(): void {
    this.step(() => this.run.powerOn());
  }

  /** Sets the battery's charge, in percent. */
  setBattery(percent: number): void {
    between(0, 100)("the battery's charge", percent);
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
  connect(other: Device, options: LinkOptions = {}): void {
    members({ ...LINK_FAULTS, latencyMs: between(0.001, 2 ** 40) })("a link", options);
    const { latencyMs = 1, ...faults } = options;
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

  /** Runs a control that returns what is wrong, if anything. */
  private ask(action: string, work: (machine: Machine) => unknown): void {
    const refusal = this.step(() => this.run.act(work));
    if (refusal !== undefined) throw new Error(`cannot ${action}: ${refusal}`);
  }

  private emitOnWatch(event: string, ...values: unknown[]): void {
    if (this.run.world.board.firmware !== "bangle2")
      throw new UsageError("this board has no touch screen");
    this.evaluate(`Bangle.emit(${JSON.stringify([event, ...values]).slice(1, -1)})`);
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
