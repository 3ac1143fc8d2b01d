// Builds driver.c, runs it, and calls it as `E.nativeCall` would call the native writer.
import { spawn } from "node:child_process";
import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT, runTool } from "../support/environment.mjs";

const DRIVER = join(ROOT, "test/thumb/driver.c");
export const VARIABLE_BYTES = 13;
/** Not the firmware's numbers: the writer must find them out. */
const TYPES = { integer: 21, float: 9, null: 3, array: 40, string: 33, boolean: 12, object: 5 };

export const TARGETS = {
  "C under the sanitizers": {
    tools: ["cc", "mkfifo"],
    compile:
      "cc -std=c99 -O1 -g -no-pie -fsanitize=address,undefined -fno-sanitize-recover=all -DWITH_MAX_ERROR -DWITH_BEST",
    run: [],
  },
  "Thumb code under qemu-arm": {
    tools: ["arm-none-eabi-gcc", "qemu-arm", "mkfifo"],
    compile:
      "arm-none-eabi-gcc -O1 -mcpu=cortex-m3 -mthumb -nostdlib -ffreestanding -fomit-frame-pointer",
    run: ["qemu-arm"],
  },
};

function variableOf(value) {
  const bytes = Buffer.alloc(VARIABLE_BYTES);
  const isInteger = Object.is(value, typeof value === "number" && value | 0);
  let type = Array.isArray(value) ? "array" : value === null ? "null" : typeof value;
  if (type === "number") type = isInteger ? "integer" : "float";
  if (type === "float") bytes.writeDoubleLE(value);
  else bytes.writeInt32LE(type === "array" ? value.length : type === "integer" ? value : 0);
  // The bits above the type are the firmware's own.
  bytes[VARIABLE_BYTES - 2] = 0x80 | (TYPES[type] ?? TYPES.object);
  bytes[VARIABLE_BYTES - 1] = value === undefined ? 1 : 0;
  return bytes;
}

export class NativeProcess {
  /** How many of the firmware's variables the writer holds locked. */
  locks = 0;
  /** Moves the code off the page boundary at which its state starts otherwise, which is quicker. */
  shift = 0;

  constructor({ compile, run }) {
    this.folder = mkdtempSync(join(tmpdir(), "bitwring-"));
    const [program, requests, answers] = ["driver", "in", "out"].map((name) =>
      join(this.folder, name),
    );
    const [compiler, ...flags] = compile.split(" ");
    runTool(compiler, [...flags, DRIVER, "-o", program]);
    runTool("mkfifo", [requests, answers]);
    this.isThumb = run.length > 0;
    const script = 'in=$1 out=$2; shift 2; exec "$@" <"$in" >"$out"';
    spawn("sh", ["-c", script, "sh", requests, answers, ...run, program], {
      stdio: "inherit",
      env: { ...process.env, ASAN_OPTIONS: "detect_leaks=0" },
    });
    this.requests = openSync(requests, "w");
    this.answers = openSync(answers, "r");
    this.exportsAt = this.read(Buffer.alloc(4)).readUInt32LE();
  }

  read(bytes) {
    for (let at = 0, got; at < bytes.length; at += got) {
      got = readSync(this.answers, bytes, at, bytes.length - at);
      if (got === 0) throw new Error("the native writer has crashed");
    }
    return bytes;
  }

  /** `number` is a typed array where the writer is given one's address. */
  call(memory, codeBytes, subject, command = 0, number = 0, length = 0) {
    const [code, state] = [memory.subarray(0, codeBytes), memory.subarray(codeBytes)];
    const fields = Array.from(
      { length: Math.min(subject?.length ?? 0, 2000) },
      (_, at) => subject[at],
    );
    const variables = [subject, subject?.length, ...fields].map(variableOf);
    const values = number.buffer
      ? Buffer.from(number.buffer, number.byteOffset, number.byteLength)
      : Buffer.alloc(0);
    const place = 16384 - codeBytes + this.shift;
    const head = [
      codeBytes,
      state.length,
      place,
      command,
      number.buffer ? 0 : number,
      length,
      variables.length,
      values.length,
    ];
    const bringsCode = memory !== this.memory || place !== this.place;
    Object.assign(this, { memory, place });
    const request = Buffer.concat([
      Buffer.from(Uint32Array.from(this.isThumb ? [...head, +bringsCode] : head).buffer),
      this.isThumb && bringsCode ? code : Buffer.alloc(0),
      state,
      ...variables,
      values,
    ]);
    for (let at = 0; at < request.length;) at += writeSync(this.requests, request, at);
    const answer = this.read(Buffer.alloc(8 + state.length));
    answer.copy(state, 0, 8);
    this.locks = answer.readInt32LE(4);
    return answer.readInt32LE(0);
  }

  stop() {
    [this.requests, this.answers].forEach((file) => closeSync(file));
    rmSync(this.folder, { recursive: true });
  }
}
