// Runs a program again and again, each time with the power cut at another point of its writing.

import { UsageError } from "../host/errors";
import { Device } from "./device";
import { seededRandom } from "./hardware/link";
import { checkOptions, rule, type SimulationOptions } from "./options";
import type { SimulationReport } from "./report";
import { Run } from "./run";
import type { FlashOperation } from "./storage/flash-chip";

export interface PowerCutPoint {
  /** `faults: { powerCutAtStep: step }` repeats it. */
  step: number;
  /** What the flash was doing. */
  during: FlashOperation["kind"];
}

export interface SweepOptions extends SimulationOptions {
  /** Called after each reboot, once the program's top level has run. It fails by throwing, or with false. */
  check?(device: Device, cut: PowerCutPoint): unknown;
  /** The same, after the rest of the run. */
  checkEnd?(report: SimulationReport, cut: PowerCutPoint): unknown;
  /** `write`, the default, cuts before and in the middle of each write; `step` at every byte too. */
  every?: "write" | "step";
  /** Tries only this many of the cuts, drawn by `seed`. */
  sample?: number;
}

export interface SweepReport {
  ok: boolean;
  /** The first cut that failed, and why. The sweep stops there. */
  failures: string[];
  failedCut?: PowerCutPoint;
  /** How many cuts were tried, and how many there are. */
  cuts: number;
  possibleCuts: number;
}

function cutsIn({ kind, firstStep, steps }: FlashOperation, every: string): PowerCutPoint[] {
  const offsets = every === "step" ? Array(steps).keys() : new Set([0, steps >> 1]);
  return Array.from(offsets, (offset) => ({ step: firstStep + offset, during: kind }));
}

function draw(cuts: PowerCutPoint[], count: number, seed: number): PowerCutPoint[] {
  const random = seededRandom(seed);
  let wanted = count;
  return cuts.filter((_, index) => random() * (cuts.length - index) < wanted && wanted-- > 0);
}

/** Returns why a check failed, if it did. */
async function verdictOf(check: () => unknown): Promise<string | undefined> {
  try {
    return (await check()) === false ? "the check returned false" : undefined;
  } catch (error) {
    return error instanceof Error ? error.message : String(error);
  }
}

async function tryCut(
  options: SimulationOptions,
  { check, checkEnd }: Pick<SweepOptions, "check" | "checkEnd">,
  cut: PowerCutPoint,
): Promise<string | undefined> {
  const faults = { ...options.faults, powerCutAtStep: cut.step };
  const run = await Run.start({ ...options, faults });
  while (run.cuts === 0 && run.hasMore) run.step();
  if (run.cuts === 0) run.shutDown();
  let failure: string | undefined = run.failures[0];
  // Mocks with a state of their own can make a run take another course.
  if (run.cuts === 0) failure ??= "the run did not reach the cut, though it did before";
  failure ??= await verdictOf(() => check?.(new Device(run), cut));
  while (failure === undefined && run.hasMore) run.step();
  run.finish();
  const report = run.report();
  return failure ?? report.failures[0] ?? verdictOf(() => checkEnd?.(report, cut));
}

export async function sweepPowerCuts(sweep: SweepOptions): Promise<SweepReport> {
  const aFunction = rule("a function", (value) => typeof value === "function");
  checkOptions(sweep, {
    check: aFunction,
    checkEnd: aFunction,
    every: rule('"write" or "step"', (value) => value === "write" || value === "step"),
    sample: rule("a whole number from 1 up", (value) => Number.isInteger(value) && value > 0),
  });
  const { check, checkEnd, every = "write", sample, ...options } = sweep;
  if (!check && !checkEnd) throw new UsageError("a sweep needs a function check or checkEnd");
  if ((options.faults?.powerCutAtByte ?? options.faults?.powerCutAtStep) !== undefined)
    throw new UsageError("a sweep makes its own power cuts: leave them out of faults");
  // Each run reads these anew, and an iterator could be read only once.
  if (options.incoming) options.incoming = [...options.incoming];
  if (options.sensor && "rows" in options.sensor && options.sensor.rows)
    options.sensor = { ...options.sensor, rows: [...options.sensor.rows] };

  const operations: FlashOperation[] = [];
  const whole = await Run.start(options, (operation) => operations.push(operation));
  while (whole.hasMore) whole.step();
  whole.finish();
  const all = operations.flatMap((operation) => cutsIn(operation, every));
  const failures = whole.report().failures.map((failure) => `with no power cut: ${failure}`);
  if (all.length === 0 && failures.length === 0)
    failures.push("the program never wrote to Storage, so there was nothing to cut");

  const result = { ok: false, failures, cuts: 0, possibleCuts: all.length };
  if (failures.length > 0) return result;
  for (const cut of draw(all, sample ?? all.length, options.seed ?? 1)) {
    result.cuts++;
    const failure = await tryCut(options, { check, checkEnd }, cut);
    if (failure === undefined) continue;
    failures.push(`after a power cut at step ${cut.step} (${cut.during}): ${failure}`);
    return { ...result, failedCut: cut };
  }
  return { ...result, ok: true };
}
