// The public surface of `bitwring/node`. What is exported here is kept for ever.

import { useLibjpeg } from "../host/images/jpeg/jpeg-reader";
import { useEncodings } from "../host/table/decode-text";
import { iconvDecoder } from "./encodings";
import { libjpeg } from "./libjpeg";

useEncodings(iconvDecoder);
useLibjpeg(libjpeg);

export { decode, type DecodeOptions, encode, type EncodeOptions } from "../host/formats/by-name";
export { DataError, statusMessage, UsageError } from "../host/errors";
export { pack, type PackOptions } from "../host/log/library";
export { joinLogs, logInfo, readLog, unpack, type UnpackOptions } from "../host/log/unpack/library";
export type { LogData } from "../host/log/unpack/log-data";
export type { LogInfo } from "../host/log/read/survey";
export {
  type DecodedPacket,
  decodePacket,
  unpackPackets,
  type UnpackPacketsOptions,
} from "../host/packets/library";
export type { Limits } from "../host/pump";
export { transcode } from "../host/transcode";
export { transcodeStream } from "./transcode-stream";

export * from "../host/training/exports";
