import { UsageError } from "../host/errors";
import type { BoardName, BoardProfile } from "./boards";
import type { LinkFaults } from "./link";
import type { SensorOptions } from "./sensor";

export interface Faults extends LinkFaults {
  /** The power fails once this many bytes have been written to Storage, and the device reboots. */
  powerCutAtByte?: number | number[];
  /** The same, counted in the flash's steps, which take in the firmware's own writes and erases. */
  powerCutAtStep?: number | number[];
}

/** A run that takes more than any of these fails. */
export interface Budgets {
  heapBytes?: number;
  flashBytes?: number;
  sentBytes?: number;
}

export interface SimulationOptions {
  /** The source of the program. */
  program: string;
  /** What errors call it. */
  programName?: string;
  /** Default `puck`. */
  board?: BoardName | BoardProfile;
  /** Sources for `require`, besides Bitwring's own modules and files in Storage. */
  modules?: Record<string, string>;
  /** What Storage holds at the start, such as the `storage` of an earlier run. */
  storage?: Record<string, Uint8Array | string>;
  sensor?: SensorOptions;
  /** Packets that arrive over the link, one a millisecond. */
  incoming?: Iterable<Uint8Array>;
  /** By default until the sensor and the packets run out; without them, ten minutes at most. */
  durationMs?: number;
  /** The clock at the start, in milliseconds since 1970. Default 2025-01-01. */
  startTime?: number;
  /** For the faults and `Math.random`. Default 1. */
  seed?: number;
  /** The battery's charge, in percent. Default 100. */
  battery?: number;
  faults?: Faults;
  budgets?: Budgets;
  /** The most jumps and calls that one event may take. Default 50 million. */
  watchdogSteps?: number;
}

export function checkOptions(options: SimulationOptions): void {
  if (typeof options?.program !== "string") throw new UsageError("program must be source text");
  const { faults = {}, budgets, sensor, durationMs, startTime, seed, watchdogSteps } = options;
  const check = (name: string, value: number | undefined, least: number, most: number): void => {
    if (value === undefined || (typeof value === "number" && value >= least && value <= most))
      return;
    throw new UsageError(`${name} must be a number from ${least} to ${most}`);
  };
  for (const [name, value] of Object.entries({
    ...budgets,
    durationMs,
    startTime,
    seed,
    watchdogSteps,
  })) {
    check(name, value, 0, 2 ** 52);
  }
  for (const byte of [faults.powerCutAtByte].flat()) check("powerCutAtByte", byte, 0, 2 ** 52);
  for (const step of [faults.powerCutAtStep].flat()) check("powerCutAtStep", step, 0, 2 ** 52);
  check("battery", options.battery, 0, 100);
  check("packetLoss", faults.packetLoss, 0, 1);
  check("bitErrorRate", faults.bitErrorRate, 0, 1);
  check("intervalMs", sensor?.intervalMs, 0.001, 2 ** 40);
}
