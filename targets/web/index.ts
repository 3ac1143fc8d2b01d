// The public surface of `bitwring/web`. What is exported here is kept for ever.

export { DataError, UsageError } from "../host/errors";
export { storedLog } from "../host/log/read/stored-log";
export type { LogInfo } from "../host/log/read/survey";
export { joinLogs, logInfo, readLog, unpack, type UnpackOptions } from "../host/log/unpack/library";
export type { LogData } from "../host/log/unpack/log-data";
export {
  type DecodedPacket,
  decodePacket,
  unpackPackets,
  type UnpackPacketsOptions,
} from "../host/packets/library";
