import type { SimulationOptions } from "./options";
import type { SimulationReport } from "./report";
import { Run } from "./run";

/** Runs a device program on a virtual clock. It throws only for bad options; see `failures`. */
export async function simulate(options: SimulationOptions): Promise<SimulationReport> {
  const run = await Run.start(options);
  while (run.hasMore) run.step();
  run.finish();
  return run.report();
}
