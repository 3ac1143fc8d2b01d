// Runs a shipped logger module on Node, with just enough of Espruino for both of its writers.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../support/environment.mjs";
import { VARIABLE_BYTES } from "./native-process.mjs";

const STORAGE_BYTES = 1 << 24;

function flatten(data) {
  if (typeof data === "string") return [...Buffer.from(data, "latin1")];
  if (data.bytes) return [...data.bytes];
  if (Array.isArray(data)) return data.flatMap(flatten);
  return typeof data === "number" ? [data & 255] : Array(data.count).fill(data.data);
}

/** The code's base64 pieces come first, so what precedes the first list is the code. */
function toFlatString(pieces) {
  const bytes = Buffer.from(flatten(pieces));
  const codeBytes =
    pieces[0].codeBytes ?? flatten(pieces.slice(0, pieces.findIndex(Array.isArray))).length;
  return {
    bytes,
    codeBytes,
    length: bytes.length,
    substr: (at, count) => bytes.latin1Slice(at, at + count),
  };
}

function storageOn(files) {
  return {
    list: (part = "") => Object.keys(files).filter((name) => name.includes(part)),
    read: (name, at, count) =>
      files[name]?.subarray(at, count ? at + count : undefined).latin1Slice(),
    getFree: () => STORAGE_BYTES,
    erase: (name) => delete files[name],
    write(name, data, at, size) {
      const bytes = Buffer.from(data, "latin1");
      files[name] ??= Buffer.alloc(size, 255);
      const target = files[name].subarray(at, at + bytes.length);
      if (
        (at | bytes.length) & 3 ||
        target.length < bytes.length ||
        target.some((byte) => byte < 255)
      )
        files.misuse = Buffer.from(`${bytes.length} bytes at ${at} of ${name}`);
      bytes.copy(target);
    },
  };
}

/** Returns the module's `open`, and the files that it writes. `native` is a `NativeProcess`. */
export function mockBoard(module, native, env = {}) {
  const files = {};
  const globals = {
    exports: {},
    require: (name) => (name === "Storage" ? storageOn(files) : {}),
    process: {
      env: { VERSION: "2v29", EXPTR: native?.exportsAt, BOARD: "PUCKJS", ...env },
      memory: () => ({ blocksize: VARIABLE_BYTES }),
    },
    E: {
      on() {},
      removeListener() {},
      toFlatString,
      getAddressOf: (value) => (ArrayBuffer.isView(value) ? value : 0),
      nativeCall:
        (_, __, { bytes, codeBytes }) =>
        (...values) =>
          native.call(bytes, codeBytes, ...values),
    },
    setTimeout: () => 1,
    clearTimeout() {},
  };
  const text = readFileSync(join(ROOT, "dist", `${module}.js`), "utf8");
  new Function(...Object.keys(globals), text)(...Object.values(globals));
  return { open: globals.exports.open, files };
}
