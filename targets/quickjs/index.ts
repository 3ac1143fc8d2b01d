// The public surface of `bitwring/simulator`. What is exported here is kept for ever.

export { type BoardName, type BoardProfile, BOARDS as boards } from "./boards";
export type { Budgets, Faults, SimulationOptions } from "./options";
export type { SensorOptions } from "./sensor";
export { simulate, type SimulationReport } from "./simulate";
export { storedLog } from "../host/log/read/stored-log";
