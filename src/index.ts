// The public surface, and the entry of the single bundle. What is exported here is kept for ever.

export type { Codec } from "./core/codec";
export { Ring } from "./core/ring";
export { DONE, NEED_INPUT, NEED_OUTPUT } from "./core/status";

export * from "./dictionary/exports";
export * from "./entropy/adaptive-exports";
export * from "./entropy/exports";
export * from "./image/bilevel-exports";
export * from "./image/grey-exports";
export * from "./image/jpeg-exports";
export * from "./sensor/exports";
export * from "./signal/exports";
