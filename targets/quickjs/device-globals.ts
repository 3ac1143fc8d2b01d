// What a program finds on the simulated device. These functions run inside QuickJS, from their
// text, so each may use nothing but its arguments and the language's own globals.

/** The only way out of the engine. Arguments and results are numbers, strings and ArrayBuffers. */
export interface Port {
  now(): number;
  random(): number;
  print(line: string): void;
  send(packet: ArrayBuffer): void;
  crc(bytes: ArrayBuffer): number;
  /** The text of a module that was not compiled beforehand. */
  source(name: string): string | undefined;
  read(name: string, offset: number, length: number): ArrayBuffer | undefined;
  write(name: string, bytes: ArrayBuffer, offset: number, size: number): void;
  erase(name: string): void;
  /** The names of the files, as JSON. */
  list(): string;
  free(): number;
}

export interface Settings {
  packetBytes: number;
  /** The sensor's row at the start. */
  reading: (number | null)[];
  axes: number[];
  temperature: number;
}

type Listener = (...values: unknown[]) => void;
type Factory = (exports: object, module: object) => void;

export interface Conversions {
  toBytes(data: unknown): Uint8Array<ArrayBuffer>;
  toText(bytes: Uint8Array): string;
}

/** How the host drives the device. */
export interface Controls {
  addModule(name: string, factory: Factory, runNow: number): void;
  /** Runs the timer that is due first. */
  runTimer(): void;
  nextTimer(): number;
  sense(json: string): void;
  receive(packet: ArrayBuffer): void;
  shutDown(): void;
}

export function createConversions(): Conversions {
  return {
    toBytes(data) {
      if (typeof data === "string")
        return new Uint8Array(data.length).map((_, at) => data.charCodeAt(at));
      if (data instanceof ArrayBuffer) return new Uint8Array(data.slice(0));
      return new Uint8Array(typeof data === "number" ? [data] : (data as number[]));
    },
    toText(bytes) {
      let text = "";
      for (let at = 0; at < bytes.length; at += 128)
        text += String.fromCharCode(...bytes.subarray(at, at + 128));
      return text;
    },
  };
}

export function installGlobals(
  port: Port,
  settings: Settings,
  { toBytes, toText }: Conversions,
  storage: object,
): Controls {
  const emitter = <T>(members: T): T & { emit(event: string, ...values: unknown[]): void } => {
    const listeners = new Map<string, Listener[]>();
    return {
      ...members,
      on: (event: string, listener: Listener) =>
        void listeners.set(event, [...(listeners.get(event) ?? []), listener]),
      removeListener: (event: string, listener: Listener) =>
        void listeners.set(event, listeners.get(event)?.filter((each) => each !== listener) ?? []),
      removeAllListeners: (event: string) => void listeners.delete(event),
      emit: (event, ...values) => listeners.get(event)?.forEach((listener) => listener(...values)),
    };
  };

  let timers: { id: number; due: number; period: number; run: () => void }[] = [];
  let lastId = 0;
  const firstTimer = (): (typeof timers)[0] | undefined =>
    timers.reduce((first, timer) => (timer.due < first.due ? timer : first), timers[0]);
  const startTimer =
    (repeats: boolean) =>
    (callback: Listener, milliseconds: number, ...values: unknown[]): number => {
      const delay = Math.max(1, +milliseconds || 0);
      timers.push({
        id: ++lastId,
        due: port.now() + delay,
        period: repeats ? delay : 0,
        run: () => callback(...values),
      });
      return lastId;
    };
  const clearTimer = (...ids: unknown[]): void => {
    timers = timers.filter(({ id }) => ids.length > 0 && id !== ids[0]);
  };

  const factories = new Map<string, Factory>();
  const loaded = new Map<string, { exports: object }>([["Storage", { exports: storage }]]);
  const require = (name: string): object => {
    if (!loaded.has(name)) {
      const source = factories.has(name) ? "" : port.source(`${name}`);
      if (source === undefined) throw new Error(`Module ${name} not found`);
      const module = { exports: {} };
      loaded.set(name, module);
      (factories.get(name) ?? new Function("exports", "module", source))(module.exports, module);
    }
    return loaded.get(name)!.exports;
  };

  const show = (value: unknown): string =>
    typeof value === "object" && !(value instanceof Error) ? JSON.stringify(value) : String(value);
  const print = (...values: unknown[]): void => port.print(values.map(show).join(" "));
  let { reading } = settings;
  const Device = emitter({
    packetSize: settings.packetBytes,
    read: () => reading,
    send(data: unknown) {
      const bytes = toBytes(data);
      if (bytes.length > settings.packetBytes) {
        throw new Error(
          `a packet of ${bytes.length} bytes is over the link's ${settings.packetBytes}`,
        );
      }
      port.send(bytes.buffer);
    },
  });
  const Bluetooth = emitter({
    write(data: unknown) {
      const bytes = toBytes(data);
      for (let at = 0; at < bytes.length; at += settings.packetBytes)
        Device.send(bytes.subarray(at, at + settings.packetBytes));
    },
  });
  const getAccel = (): object => {
    const [x, y, z] = settings.axes.map((column) => reading[column] ?? NaN);
    return { x, y, z, mag: Math.hypot(x, y, z) };
  };
  const Bangle = emitter({ getAccel });
  const E = emitter({
    CRC32: (data: unknown) => port.crc(toBytes(data).buffer),
    getTemperature: () => reading[settings.temperature] ?? NaN,
    toUint8Array: toBytes,
    toString: (data: unknown) => toText(toBytes(data)),
  });

  const RealDate = Date;
  const VirtualDate = function (...values: [number] | []): Date | string {
    const date =
      values.length > 0 ? new RealDate(...(values as [number])) : new RealDate(port.now());
    return new.target ? date : `${date}`;
  };
  Object.assign(VirtualDate, {
    prototype: RealDate.prototype,
    parse: RealDate.parse,
    UTC: RealDate.UTC,
    now: () => port.now(),
  });
  RealDate.prototype.constructor = VirtualDate;
  Math.random = () => port.random();
  Object.assign(globalThis, {
    global: globalThis,
    require,
    print,
    console: { log: print, warn: print, error: print },
    setTimeout: startTimer(false),
    setInterval: startTimer(true),
    clearTimeout: clearTimer,
    clearInterval: clearTimer,
    getTime: () => port.now() / 1000,
    Date: VirtualDate,
    Device,
    Bluetooth,
    Bangle,
    E,
  });

  return {
    addModule(name, factory, runNow) {
      factories.set(name, factory);
      if (runNow) require(name);
    },
    runTimer() {
      const timer = firstTimer();
      if (timer?.period) timer.due += timer.period;
      else clearTimer(timer?.id);
      timer?.run();
    },
    nextTimer: () => firstTimer()?.due ?? Infinity,
    sense(json) {
      reading = JSON.parse(json);
      Device.emit("sensor", reading);
      Bangle.emit("accel", getAccel());
    },
    receive(packet) {
      Device.emit("packet", new Uint8Array(packet));
      Bluetooth.emit("data", toText(new Uint8Array(packet)));
    },
    shutDown: () => E.emit("kill"),
  };
}
