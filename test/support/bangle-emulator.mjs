// Runs the Bangle.js emulators of the Espruino Web IDE, which are the real firmware as JavaScript.
// BANGLE_EMULATOR names the IDE's `emu` folder. Time passes only in `advance`.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";

const FOLDER = process.env.BANGLE_EMULATOR;
export const hasBangleEmulator = Boolean(FOLDER);
export const BANGLE_MODELS = [1, 2];

const FLASH_SIZES = { 1: 4 << 20, 2: 8 << 20 };
const PAGE_SIZE = 4096;
const ERASED = 0xff;
const USB_CONSOLE = 21;
/** Buttons are pressed when low, and a watch that starts with one pressed skips its program. */
const BUTTON_PINS = { 1: [24, 22, 23], 2: [17] };
const START_TIME = Date.UTC(2025, 0, 1);
/** Well under the firmware's input buffer, which drops what does not fit. */
const TYPED_AT_ONCE = 32;
const STORED_AT_ONCE = 384;
/** The firmware is asked this often in a row before it counts as busy for ever. */
const MOST_BUSY_TURNS = 1000;
/** The longest sleep overflows to this on 2v29. */
const NO_TIMER = -(2 ** 31);

const programs = new Map();

function compile(folder, model) {
  const path = join(folder, `emulator_banglejs${model}.js`);
  if (!existsSync(path)) throw new Error(`BANGLE_EMULATOR has no ${path}`);
  if (!programs.has(path)) {
    const hooks =
      "Module, window, Date, jsHandleIO, hwSetPinValue, hwGetPinValue, hwFlashRead, hwFlashWritePtr";
    // Hiding these keeps the emulator from reaching Node or installing handlers in it.
    const hidden = "process, require, module, WebAssembly";
    programs.set(path, new Function(`{${hooks}}, ${hidden}`, readFileSync(path, "utf8")));
  }
  return programs.get(path);
}

/** Does to `flash` what `onFlash` reported. As on a chip, a write can only clear bits. */
export function applyFlashChange(flash, { kind, address, bytes }) {
  if (kind === "erase") flash.fill(ERASED, address, address + bytes.length);
  else for (let i = 0; i < bytes.length; i++) flash[address + i] &= bytes[i];
}

class Bangle {
  /** Called with `{kind: "write" | "erase", address, bytes}` before the flash changes. */
  onFlash;
  /** Called with the console's output as it comes. Without it, `type` and `advance` return that. */
  onOutput;
  /** The watch's clock, in milliseconds. The firmware's `setTime` does not move it. */
  now;
  /** The live flash image. Keep a `slice()` of it. */
  flash;

  #firmware = {};
  #pins = new Uint8Array(64);
  #memoryAtPowerOn;
  #output = "";

  async load(folder, model) {
    this.flash = new Uint8Array(FLASH_SIZES[model]).fill(ERASED);
    for (const pin of BUTTON_PINS[model]) this.#pins[pin] = 1;
    await new Promise((resolve) => {
      this.#firmware.onRuntimeInitialized = resolve;
      compile(
        folder,
        model,
      )({
        Module: this.#firmware,
        window: {},
        Date: { now: () => this.now },
        jsHandleIO: () => this.#drain(),
        hwSetPinValue: (pin, value) => (this.#pins[pin] = value),
        hwGetPinValue: (pin) => this.#pins[pin],
        hwFlashRead: (address) => this.flash[address],
        hwFlashWritePtr: (address, from, length) => this.#changeFlash(address, from, length),
      });
    });
    this.#memoryAtPowerOn = this.#firmware.HEAPU8.slice();
  }

  /** Cuts the power and starts again, from `flash` if given. Returns what the watch printed. */
  restart(flash) {
    if (flash && flash !== this.flash) this.flash.fill(ERASED, flash.length).set(flash);
    this.#firmware.HEAPU8.set(this.#memoryAtPowerOn);
    this.#output = "";
    this.#firmware._jsInit();
    this.#settle();
    return this.#takeOutput();
  }

  /** Types at the console, one byte a character, and returns what the watch printed. */
  type(text) {
    for (let i = 0; i < text.length; i++) {
      this.#firmware._jshPushIOCharEvent(USB_CONSOLE, text.charCodeAt(i));
      if (i % TYPED_AT_ONCE === TYPED_AT_ONCE - 1) this.#settle();
    }
    this.#settle();
    return this.#takeOutput();
  }

  /** The value of `code` (statements too), through JSON. Throws what the watch throws. */
  evaluate(code) {
    const source = `eval(atob("${Buffer.from(code, "latin1").toString("base64")}"))`;
    const reply = (key, value) => `print("<"+"<"+btoa(JSON.stringify({${key}:${value}}))+">>")`;
    const { onOutput } = this;
    this.onOutput = undefined;
    const output = this.type(
      `\x10try{${reply("value", source)}}catch(e){${reply("error", '""+e')}}\n`,
    );
    this.onOutput = onOutput;
    const found = /<<([\w+/=]+)>>/.exec(output);
    if (!found) throw new Error(`no answer to ${code.slice(0, 80)}: ${output}`);
    // Espruino's JSON has escapes that only JavaScript reads, such as \x00.
    const { value, error } = new Function(
      `return ${Buffer.from(found[1], "base64").toString("latin1")}`,
    )();
    if (error !== undefined) throw new Error(`the watch threw ${error}`);
    return value;
  }

  /** Puts text or bytes in Storage. */
  store(name, content) {
    const bytes = Buffer.from(content);
    for (let at = 0; at < bytes.length; at += STORED_AT_ONCE) {
      const piece = bytes.subarray(at, at + STORED_AT_ONCE).toString("base64");
      this.evaluate(
        `require("Storage").write(${JSON.stringify(name)},atob("${piece}"),${at},${bytes.length})`,
      );
    }
  }

  /** A file of Storage as bytes, or undefined. */
  read(name) {
    const file = `require("Storage").read(${JSON.stringify(name)}`;
    const size = this.evaluate(`(${file})||"").length`);
    if (size === 0) return undefined;
    const pieces = [];
    for (let at = 0; at < size; at += STORED_AT_ONCE) {
      pieces.push(Buffer.from(this.evaluate(`btoa(${file},${at},${STORED_AT_ONCE}))`), "base64"));
    }
    return new Uint8Array(Buffer.concat(pieces));
  }

  /** Lets time pass, running each timer when it is due. Returns what the watch printed. */
  advance(milliseconds) {
    const end = this.now + milliseconds;
    for (let sleep = this.#settle(); this.now < end; sleep = this.#settle()) {
      this.now = Math.min(end, this.now + Math.max(1, sleep));
    }
    return this.#takeOutput();
  }

  /** Runs the firmware until it wants to sleep, and returns for how many milliseconds. */
  #settle() {
    for (let turn = 0; turn < MOST_BUSY_TURNS; turn++) {
      const sleep = this.#firmware._jsIdle();
      this.#drain();
      if (sleep === NO_TIMER) return Infinity;
      if (sleep >= 0) return sleep;
    }
    return 0;
  }

  #drain() {
    let text = "";
    for (let device; (device = this.#firmware._jshGetDeviceToTransmit());) {
      const code = this.#firmware._jshGetCharToTransmit(device);
      if (code < 0) break;
      text += String.fromCharCode(code);
    }
    if (!this.onOutput) this.#output += text;
    else if (text) this.onOutput(text);
  }

  #takeOutput() {
    const output = this.#output;
    this.#output = "";
    return output;
  }

  #changeFlash(address, from, length) {
    const bytes = this.#firmware.HEAPU8.slice(from, from + length);
    // The emulator erases by writing a whole page of FF.
    const isErase =
      length === PAGE_SIZE && address % PAGE_SIZE === 0 && bytes.every((byte) => byte === ERASED);
    const change = { kind: isErase ? "erase" : "write", address, bytes };
    this.onFlash?.(change);
    applyFlashChange(this.flash, change);
  }
}

/**
 * Starts a Bangle.js 1 or 2. Without `flash`, its Storage is empty: the apps that a new Bangle.js 2
 * installs by itself are erased, unless `keepFactoryApps` is set.
 */
export async function bootBangle(options = {}) {
  const { model = 2, folder = FOLDER, flash, now = START_TIME, onFlash, keepFactoryApps } = options;
  const watch = new Bangle();
  watch.now = now;
  await watch.load(folder, model);
  if (flash) watch.onFlash = onFlash;
  watch.restart(flash);
  if (!flash && !keepFactoryApps) {
    // Storage that is wholly blank would get the factory's apps again.
    watch.evaluate('require("Storage").eraseAll();require("Storage").write("setting.json","{}")');
    watch.restart();
  }
  watch.onFlash = onFlash;
  return watch;
}
