// The kit's own tools, and `require`, `print`, `process` and `E`.

import type { Callback, Kit } from "./kit";

export function installCore(kit: Kit): void {
  const { port, firmware, settings, controls, globals, libraries } = kit;
  const runGlobally = eval;

  kit.define = (target, members) => {
    for (const [name, member] of Object.entries(Object.getOwnPropertyDescriptors(members)))
      Object.defineProperty(target, name, { ...member, enumerable: false });
    return target as never;
  };
  kit.inFlash = (work) => {
    port.openReserve();
    try {
      return work();
    } finally {
      port.closeReserve();
    }
  };
  kit.invoke = (callback, self, values) =>
    typeof callback === "string"
      ? runGlobally(callback)
      : (callback as Callback).apply(self, values);
  kit.toBytes = (data) => {
    if (typeof data === "string") {
      const bytes = new Uint8Array(data.length);
      for (let at = 0; at < data.length; at++) bytes[at] = data.charCodeAt(at);
      return bytes;
    }
    if (data instanceof ArrayBuffer) return new Uint8Array(data.slice(0));
    return new Uint8Array(typeof data === "number" ? [data] : (data as number[]));
  };
  kit.toText = (bytes) => {
    const ARGUMENTS = 128;
    const pieces = [];
    for (let at = 0; at < bytes.length; at += ARGUMENTS)
      pieces.push(String.fromCharCode.apply(null, bytes.subarray(at, at + ARGUMENTS) as never));
    return pieces.join("");
  };

  const factories = new Map<string, Callback>();
  const loaded: Record<string, { exports: unknown }> = Object.create(null);
  const require = (name: string): unknown => {
    if (!loaded[name] && !factories.has(name)) {
      if (libraries[name]) return libraries[name];
      kit.inFlash(() => {
        const source = port.source(`${name}`);
        if (source === undefined) throw new Error(`Module ${name} not found`);
        factories.set(name, new Function("exports", "module", source) as Callback);
      });
    }
    if (!loaded[name]) {
      const module = (loaded[name] = { exports: {} });
      factories.get(name)!.call(module.exports, module.exports, module);
    }
    return loaded[name].exports;
  };

  const show = (value: unknown): string =>
    typeof value === "object" && !(value instanceof Error) ? JSON.stringify(value) : String(value);
  const print = (...values: unknown[]): void => port.print(values.map(show).join(" "));

  kit.define(globals, {
    global: globalThis,
    require,
    print,
    console: { log: print, warn: print, error: print },
    process: {
      version: "2v29",
      env: { BOARD: firmware.id, VERSION: "2v29" },
      memory() {
        const total = Math.floor(settings.heapBytes / firmware.blockBytes);
        const usage = Math.min(total, Math.ceil(port.usedBytes() / firmware.blockBytes));
        return { free: total - usage, usage, total, blocksize: firmware.blockBytes };
      },
    },
    E: {
      CRC32: (data: unknown) => port.crc(kit.toBytes(data).buffer),
      toUint8Array: kit.toBytes,
      toString: (data: unknown) => kit.toText(kit.toBytes(data)),
      getBattery: () => port.battery(),
    },
    $bitwring: { start: () => port.capHeap() },
  });

  Object.assign(controls, {
    configure: (json: string) => void Object.assign(settings, JSON.parse(json)),
    addModule: (name: string, factory: Callback) => void factories.set(name, factory),
    runModule: (name: string) => void require(name),
    evaluate(code: string) {
      const plain = (_: string, value: unknown): unknown =>
        ArrayBuffer.isView(value) ? Array.from(value as Uint8Array) : value;
      try {
        const value = runGlobally(code);
        return kit.inFlash(() => JSON.stringify({ value }, plain));
      } catch (error) {
        return JSON.stringify({ error: `${error}` });
      }
    },
    initialise() {
      kit.fire(globals.E as object, "init");
      (globalThis as { onInit?: Callback }).onInit?.();
    },
    shutDown: () => kit.fire(globals.E as object, "kill"),
  });
}
