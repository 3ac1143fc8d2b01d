// The public surface of `bitwring/simulator`. What is exported here is kept for ever.

export { type BoardName, type BoardProfile, BOARDS as boards } from "./boards";
export { createDevice, type Device, type LinkOptions } from "./device";
export type { Budgets, Faults, SimulationOptions } from "./options";
export type { SimulationReport } from "./report";
export type { SensorOptions } from "./hardware/sensor";
export { simulate } from "./simulate";
export { type SweepOptions, sweepPowerCuts, type SweepReport } from "./sweep";
export { storedLog } from "../host/log/read/stored-log";
