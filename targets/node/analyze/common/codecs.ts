// Tries the device codecs of the catalogue on some data.

import * as device from "../../../../src/index";
import { formats } from "../../../host/formats/catalogue";
import type { DeviceCodec, Format } from "../../../host/format";
import { moduleOf } from "../../../host/module-name";
import { transcode } from "../../../host/transcode";
import type { Candidate } from "./analysis";

interface CodecClass {
  new (options: object): device.Codec;
  tableBytes(options: object): number;
}

const classOf = (name: string): CodecClass =>
  (device as unknown as Record<string, CodecClass>)[name];

export function runDevice({ className, options }: DeviceCodec, bytes: Uint8Array): Uint8Array {
  return transcode(new (classOf(className))(options), bytes);
}

const usage = (module: string, { className, options }: DeviceCodec): string =>
  `var codec = require("${module}");
var encoder = new codec.${className}(${Object.keys(options).length > 0 ? JSON.stringify(options) : ""});
var input = new codec.Ring(256), output = new codec.Ring(256);
// Write to input, and close it at the end. Then, until it returns 0:
encoder.run(input, output); // 1: write more; 2: read from output`;

export function tryCodecs(
  input: Format["input"],
  bytes: Uint8Array,
  {
    width = 0,
    height = 0,
    ...options
  }: { width?: number; height?: number; [option: string]: unknown } = {},
): Candidate[] {
  return formats.flatMap((format) => {
    const usual = format.input === input ? format.device?.(width, height).encoder : undefined;
    if (!usual) return [];
    const encoder = { ...usual, options: { ...usual.options, ...options } };
    let tableBytes: number;
    try {
      tableBytes = classOf(encoder.className).tableBytes(encoder.options);
    } catch {
      // The data is outside this codec's limits.
      return [];
    }
    const module = moduleOf(encoder.className);
    const { name, lossy = false } = format;
    return {
      name,
      lossy,
      bytes: runDevice(encoder, bytes).length,
      tableBytes,
      module,
      code: usage(module, encoder),
    };
  });
}
