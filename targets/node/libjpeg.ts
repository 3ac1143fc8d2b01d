// libjpeg-turbo as WebAssembly. It is loaded when the first file needs it.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { DataError } from "../host/errors";
import type { Libjpeg } from "../host/images/jpeg/jpeg-reader";

const PACKAGE = "@cornerstonejs/codec-libjpeg-turbo-8bit";

interface Decoder {
  getEncodedBuffer(length: number): Uint8Array;
  getDecodedBuffer(): Uint8ClampedArray;
  decode(): void;
  delete(): void;
}

interface Instance {
  HEAPU8: Uint8Array;
  JPEGDecoder: new () => Decoder;
}

/** The part of WebAssembly's interface that is used, which Node's types lack. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: object };
};

/** libjpeg's warnings. Any other message is an error, after which there is no picture. */
const WARNING = /^(Corrupt JPEG data|Premature end|Inconsistent progression|Invalid SOS param)/;
/** The decoder's state is allocated right after the file, and has its message this near. */
const STATE_BYTES = 4096;

let compiled: object | undefined;
let idle: Instance | undefined;

function instantiate(): Instance {
  const load = createRequire(import.meta.url);
  const module = (compiled ??= new WebAssembly.Module(
    readFileSync(load.resolve(`${PACKAGE}/decodewasm`)),
  ));
  // With this hook the package starts at once, and fills in the object that it is given.
  const instance = {
    printErr(): void {},
    instantiateWasm(imports: object, receive: (instance: object) => void): object {
      const started = new WebAssembly.Instance(module, imports);
      receive(started);
      return started.exports;
    },
  };
  load(`${PACKAGE}/decodewasmjs`)(instance);
  return instance as unknown as Instance;
}

/**
 * The package throws a bare number for a warning and an error alike. libjpeg's words are still in
 * the decoder's state, which is why the package's version is pinned.
 */
function messageAfter(fileEnd: number, { HEAPU8 }: Instance): string {
  const state = Buffer.from(HEAPU8.subarray(fileEnd, fileEnd + STATE_BYTES)).toString("latin1");
  return /[A-Za-z][ -~]{3,} [ -~]{4,}(?=\0)/.exec(state)?.[0] ?? "libjpeg gave no reason";
}

function run(instance: Instance, file: Uint8Array): { samples: Uint8Array; message?: string } {
  const decoder = new instance.JPEGDecoder();
  const input = decoder.getEncodedBuffer(file.length);
  input.set(file);
  const fileEnd = input.byteOffset + file.length;
  let message: string | undefined;
  try {
    decoder.decode();
  } catch (error) {
    message = error instanceof Error ? error.message : messageAfter(fileEnd, instance);
  }
  const samples = new Uint8Array(decoder.getDecodedBuffer());
  decoder.delete();
  return { samples, message };
}

export const libjpeg: Libjpeg = (file) => {
  if (idle) {
    const { samples, message } = run(idle, file);
    if (message === undefined) return { samples };
  }
  // Only in fresh memory is the message's place known.
  const instance = instantiate();
  const { samples, message } = run(instance, file);
  idle = message === undefined ? instance : undefined;
  if (message === undefined) return { samples };
  if (WARNING.test(message) && samples.length > 0) return { samples, warning: message };
  throw new DataError(message);
};
