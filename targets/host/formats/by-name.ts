import { joinChunks } from "../chunks";
import { formatNamed } from "./catalogue";
import type { Settings } from "../format";
import { chooseFormat, createJob } from "./job";
import type { Limits } from "../pump";

export interface EncodeOptions {
  /** The codec's command-line flags, in camel case. */
  settings?: Settings;
  /** A file name whose extension chooses the container, as on the command line. */
  outputName?: string;
}

export interface DecodeOptions extends EncodeOptions, Limits {
  /** Needed only for data without a signature. */
  codec?: string;
}

/** Does what `bitwring encode -c codec` does, on a whole file in memory. */
export function encode(codec: string, bytes: Uint8Array, options: EncodeOptions = {}): Uint8Array {
  const format = formatNamed(codec);
  const job = createJob(format, "encode", options.settings ?? {}, {
    ...options,
    seekableInput: bytes,
  });
  return joinChunks(format.encode([bytes], job));
}

/** Does what `bitwring decode` does, on a whole file in memory. */
export function decode(bytes: Uint8Array, options: DecodeOptions = {}): Uint8Array {
  const { format, chunks } = chooseFormat(options.codec, [bytes]);
  const job = createJob(format, "decode", options.settings ?? {}, options);
  return joinChunks(format.decode(chunks, job));
}
