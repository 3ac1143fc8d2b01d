// The levels of a board's pins.

import { UsageError } from "../../host/errors";
import type { Firmware } from "../globals/base/kit";

export interface PinState {
  /** 0 or 1, or between them for an analogue value. */
  value: number;
  changes: number;
}

export class Pins {
  /** What a test has set from outside. It outlasts a reboot. */
  private readonly inputs = new Map<string, number>();
  private readonly outputs = new Map<string, PinState>();
  private readonly pulls = new Map<string, number>();

  constructor(private readonly firmware: Firmware) {}

  /** Turns a name such as `BTN1` into the pin's own, or throws. */
  resolve(name: string): string {
    const { pinNames, ports } = this.firmware;
    if (Object.hasOwn(pinNames, name)) return pinNames[name];
    const [, port, number] = /^([A-Z])(\d+)$/.exec(name) ?? [];
    if (+number < ports[port]) return name;
    throw new UsageError(`this board has no pin ${name}`);
  }

  read(name: string): number {
    return this.inputs.get(name) ?? this.pulls.get(name) ?? this.outputs.get(name)?.value ?? 0;
  }

  set(name: string, value: number): void {
    this.inputs.set(name, value);
  }

  pull(name: string, value: number): void {
    this.pulls.set(name, value);
  }

  write(name: string, value: number): void {
    const before = this.outputs.get(name) ?? { value: 0, changes: 0 };
    this.pulls.delete(name);
    this.outputs.set(name, { value, changes: before.changes + Number(value !== before.value) });
  }

  reset(): void {
    this.pulls.clear();
    for (const state of this.outputs.values()) state.value = 0;
  }

  /** The pins that the program has written, by their best-known names. */
  get written(): Record<string, PinState> {
    const aliases = Object.entries(this.firmware.pinNames);
    return Object.fromEntries(
      [...this.outputs].map(([name, state]) => [
        aliases.findLast(([, pin]) => pin === name)?.[0] ?? name,
        { ...state },
      ]),
    );
  }
}
