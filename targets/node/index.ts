// The public surface of `bitwring/node`. What is exported here is kept for ever.

export { decode, type DecodeOptions, encode, type EncodeOptions } from "./by-name";
export { DataError, statusMessage, UsageError } from "./errors";
export { logInfo, pack, type PackOptions, unpack, type UnpackOptions } from "./log/library";
export type { LogInfo } from "./log/survey";
export type { Limits } from "./pump";
export { transcode } from "./transcode";
export { transcodeStream } from "./transcode-stream";

export * from "./training/exports";
