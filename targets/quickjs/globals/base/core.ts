// The kit's own tools, and `print`, `process`, `E` and the mocks.

import type { Callback, Kit, Settings } from "./kit";

export function installCore(kit: Kit): void {
  const { port, firmware, settings, controls, globals } = kit;
  const runGlobally = eval;
  const { isView } = ArrayBuffer;
  const unescapeText = unescape;
  const isNumber = (value: unknown): boolean => typeof value === "number";

  kit.define = (target, members) => {
    for (const [name, member] of Object.entries(Object.getOwnPropertyDescriptors(members)))
      Object.defineProperty(target, name, { ...member, enumerable: false });
    return target as never;
  };
  // The latest results are held, so that most are freed while the reserve is open. A gap that opens
  // in it at any other time is one that the program's own data could slip into.
  const latest: unknown[] = Array(4).fill(0);
  let turn = 0;
  kit.inFlash = (work) => {
    port.openReserve();
    try {
      return (latest[turn++ % latest.length] = work());
    } finally {
      port.closeReserve();
    }
  };
  kit.invoke = (callback, self, values) =>
    typeof callback === "string"
      ? runGlobally(callback)
      : (callback as Callback).apply(self, values);
  kit.accept = (target, names) => {
    for (const name of names.split(" ")) kit.define(target, { [name]() {} });
  };

  /** Espruino takes strings, numbers, arrays and `{ data, count }`, nested in any way, as bytes. */
  const addBytes = (data: unknown, bytes: number[]): number[] => {
    const { count, callback } = Object(data);
    if (Array.isArray(data)) for (const each of data) addBytes(each, bytes);
    else if (typeof callback === "function") addBytes(callback(), bytes);
    else if (count !== undefined)
      for (let turn = 0; turn < count; turn++) addBytes((data as { data: unknown }).data, bytes);
    else if (typeof data === "string" || data instanceof ArrayBuffer || isView(data))
      kit.toBytes(data).forEach((byte) => bytes.push(byte));
    else bytes.push(Number(data));
    return bytes;
  };
  kit.toBytes = (data) => {
    if (typeof data === "string") {
      const text = /[\u0100-\uffff]/.test(data) ? unescapeText(encodeURIComponent(data)) : data;
      const bytes = new Uint8Array(text.length);
      for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
      return bytes;
    }
    if (data instanceof ArrayBuffer) return new Uint8Array(data.slice(0));
    const isFlat = isView(data) || (Array.isArray(data) && data.every(isNumber));
    return new Uint8Array(isFlat ? (data as number[]) : addBytes(data ?? [], []));
  };
  kit.toText = (bytes) => {
    const ARGUMENTS = 128;
    const pieces = [];
    for (let at = 0; at < bytes.length; at += ARGUMENTS)
      pieces.push(String.fromCharCode.apply(null, bytes.subarray(at, at + ARGUMENTS) as never));
    return pieces.join("");
  };

  function show(value: unknown): string {
    if (typeof value !== "object" || value instanceof Error) return String(value);
    try {
      return JSON.stringify(value);
    } catch (error) {
      // An object that holds itself has no JSON, and a board prints it all the same.
      if (error instanceof TypeError) return "{ ... }";
      throw error;
    }
  }
  const print = (...values: unknown[]): void => port.print(values.map(show).join(" "));

  const E = {
    CRC32: (data: unknown) => port.crc(kit.toBytes(data).buffer),
    toUint8Array: (...data: unknown[]) => kit.toBytes(data.length === 1 ? data[0] : data),
    toString: (...data: unknown[]) => kit.toText(E.toUint8Array(...data)),
    getBattery: () => port.battery(),
  };
  const env = { BOARD: firmware.id, VERSION: "2v29" };
  kit.define(globals, {
    global: globalThis,
    print,
    console: { log: print, debug: print, info: print, warn: print, error: print },
    process: {
      version: env.VERSION,
      env,
      memory() {
        const total = Math.floor(settings.heapBytes / firmware.blockBytes);
        const usage = Math.min(total, Math.ceil(port.usedBytes() / firmware.blockBytes));
        const blocksize = firmware.blockBytes;
        return { free: total - usage, usage, total, history: 0, gc: 0, gctime: 0, blocksize };
      },
    },
    E,
    $bitwring: kit.helpers,
  });
  kit.helpers.start = () => port.capHeap();

  const plain = (_: string, value: unknown): unknown =>
    isView(value) ? [].slice.call(value) : value;

  /** Puts a mock in the place that its path names, such as `I2C1.readFrom`. */
  function addMock([path, ...value]: Settings["mocks"][0]): void {
    const names = path.split(".");
    const last = names.pop()!;
    type Holder = Record<string, never>;
    const owner = names.reduce(
      (holder, name) => (holder[name] ??= {} as never),
      globalThis as unknown as Holder,
    );
    const onHost = (...values: unknown[]): unknown => {
      const result = JSON.parse(port.callMock(path, JSON.stringify(values, plain)));
      if (result.error !== undefined) throw new Error(result.error);
      return result.bytes ? new Uint8Array(result.bytes) : result.value;
    };
    kit.define(owner, { [last]: value.length > 0 ? value[0] : onHost });
  }

  Object.assign(controls, {
    configure(json: string) {
      Object.assign(settings, JSON.parse(json));
      Object.assign(env, { STORAGE: settings.flashBytes, RAM: settings.heapBytes });
      kit.onConfigure.forEach((work) => work());
      settings.mocks.forEach(addMock);
    },
    evaluate(code: string) {
      try {
        const value = runGlobally(code);
        return kit.inFlash(() => JSON.stringify({ value }, plain));
      } catch (error) {
        return JSON.stringify({ error: `${error}` });
      }
    },
    isWaitingForUser: () => +kit.waits.some((waits) => waits()),
    pinChanged() {},
    choose: () => "this board has no menus",
    setConnected: () => "this board has no Bluetooth",
    writeCharacteristic: () => "this board has no Bluetooth",
    initialise() {
      kit.onInitialise.forEach((work) => work());
      kit.fire(E, "init");
      (globalThis as { onInit?: Callback }).onInit?.();
    },
    shutDown: () => kit.fire(E, "kill"),
  });
}
