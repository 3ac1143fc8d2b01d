import { UsageError } from "../host/errors";
import type { BoardName, BoardProfile } from "./boards";
import type { LinkFaults } from "./hardware/link";
import type { SensorOptions } from "./hardware/sensor";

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
  /** Folders whose `.js` files are modules. */
  moduleFolders?: string[];
  /** Functions or values of the test's, by the path that the program knows, such as `I2C1.readFrom`. */
  mocks?: Record<string, unknown>;
  /** Code that runs on the device before the program, and takes none of its heap. */
  mockSource?: string;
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
  /** Runs code in which the check for Espruino finds faults, and makes warnings of them. */
  lenient?: boolean;
}

/** Throws for a bad value. */
export type Rule = (name: string, value: unknown) => void;
export type Rules<T> = Record<keyof T, Rule>;

export const rule =
  (wanted: string, holds: (value: never) => boolean): Rule =>
  (name, value) => {
    if (!holds(value as never)) throw new UsageError(`${name} must be ${wanted}`);
  };
export const between = (least: number, most: number): Rule =>
  rule(
    `a number from ${least} to ${most}`,
    (value: number) => typeof value === "number" && value >= least && value <= most,
  );
const text = rule("text", (value) => typeof value === "string");
const bytes = rule(
  "text or a Uint8Array",
  (value) => typeof value === "string" || ArrayBuffer.isView(value),
);
const object = rule(
  "an object",
  (value) => typeof value === "object" && value !== null && !Array.isArray(value),
);
const iterable = rule(
  "a list",
  (value) => typeof value === "object" && Symbol.iterator in Object(value),
);
const amount = between(0, 2 ** 52);
/** For an option that only our own command line gives. */
const unlisted: Rule = () => {};
const oneOrMore =
  (each: Rule): Rule =>
  (name, value) =>
    [value].flat().forEach((one) => each(name, one));
const listOf =
  (each: Rule): Rule =>
  (name, value) => {
    iterable(name, value);
    oneOrMore(each)(`each of ${name}`, value);
  };
const recordOf =
  (each: Rule): Rule =>
  (name, value) => {
    object(name, value);
    for (const [key, one] of Object.entries(value as object)) each(`${name}.${key}`, one);
  };

/** An object with only these members. A misspelt one would leave a test asserting nothing. */
export const members =
  (rules: Record<string, Rule>): Rule =>
  (name, value) => {
    object(name, value);
    for (const [key, one] of Object.entries(value as object)) {
      if (!Object.hasOwn(rules, key)) {
        const known = Object.keys(rules).filter((each) => rules[each] !== unlisted);
        throw new UsageError(`${name} has no option "${key}"; choose from ${known.join(", ")}`);
      }
      if (one !== undefined) rules[key](key, one);
    }
  };

export const LINK_FAULTS: Rules<LinkFaults> = {
  packetLoss: between(0, 1),
  bitErrorRate: between(0, 1),
};

const sensorMembers = members({
  csv: bytes,
  rows: iterable,
  names: listOf(text),
  intervalMs: between(0.001, 2 ** 40),
  feeds: recordOf(text),
  columns: unlisted,
});

const OPTIONS: Rules<SimulationOptions> = {
  program: text,
  programName: text,
  board(name, value) {
    // `profileOf` checks the values.
    const given = rule("given", () => true);
    const profile: Rules<BoardProfile> = {
      heapBytes: given,
      flashBytes: given,
      packetBytes: given,
      firmware: given,
    };
    if (typeof value !== "string") members(profile)(name, value);
  },
  modules: recordOf(text),
  moduleFolders: listOf(text),
  mocks: object,
  mockSource: text,
  storage: recordOf(bytes),
  sensor(name, value) {
    sensorMembers(name, value);
    const { csv, rows } = value as { csv?: unknown; rows?: unknown };
    if ((csv === undefined) === (rows === undefined))
      throw new UsageError("sensor needs either csv or rows");
  },
  incoming: iterable,
  durationMs: amount,
  startTime: amount,
  seed: amount,
  battery: between(0, 100),
  faults: members({
    ...LINK_FAULTS,
    powerCutAtByte: oneOrMore(amount),
    powerCutAtStep: oneOrMore(amount),
  } satisfies Rules<Faults>),
  budgets: members({
    heapBytes: amount,
    flashBytes: amount,
    sentBytes: amount,
  } satisfies Rules<Budgets>),
  watchdogSteps: amount,
  lenient: rule("true or false", (value) => typeof value === "boolean"),
};

/** `more` are the rules for a caller's own options. */
export function checkOptions(options: SimulationOptions, more: Record<string, Rule> = {}): void {
  if (typeof options?.program !== "string") throw new UsageError("program must be source text");
  members({ ...OPTIONS, ...more })("the simulator", options);
}
