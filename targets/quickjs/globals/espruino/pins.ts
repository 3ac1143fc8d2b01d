// Pins, `setWatch`, and the serial ports and buses. The pins' values are kept on the host.

import type { Kit } from "../base/kit";

interface Watch {
  id: number;
  pin: string;
  callback: unknown;
  repeats: boolean;
  /** 1 for rising, -1 for falling, 0 for both. */
  edge: number;
  lastTime?: number;
}

export function installPins(kit: Kit): void {
  const { port, firmware, globals, controls } = kit;
  const names = Object.entries(firmware.ports).flatMap(([letter, count]) =>
    Array.from({ length: count }, (_, number) => letter + number),
  );
  const modes: Record<string, string> = {};
  let watches: Watch[] = [];
  let lastId = 0;

  function nameOf(pin: unknown): string {
    const name = typeof pin === "number" ? names[pin] : `${pin}`;
    if (names.includes(name)) return name;
    throw new Error(`Invalid pin ${pin}`);
  }

  function digitalWrite(pin: unknown, value: unknown): void {
    if (Array.isArray(pin))
      return pin.forEach((each, at) =>
        digitalWrite(each, (Number(value) >> (pin.length - 1 - at)) & 1),
      );
    if (typeof pin === "object" && !(pin instanceof Pin)) return (pin as Pin).write(value);
    const name = nameOf(pin);
    const isWatched = watches.some((watch) => watch.pin === name);
    const level = value ? 1 : 0;
    if (isWatched && port.readPin(name) !== level)
      kit.queue(() => controls.pinChanged(name, level));
    port.writePin(name, level);
  }

  const digitalRead = (pin: unknown): number =>
    Array.isArray(pin)
      ? pin.reduce((bits, each) => 2 * bits + digitalRead(each), 0)
      : Math.round(port.readPin(nameOf(pin)));

  /** The pulses are counted, but take no time. */
  function digitalPulse(pin: unknown, value: unknown, times: number | number[]): void {
    const count = typeof times === "number" ? 1 : times.length;
    for (let at = 0; at <= count; at++) digitalWrite(pin, at % 2 ? !value : value);
  }

  const analogRead = (pin: unknown): number => port.readPin(nameOf(pin));
  const analogWrite = (pin: unknown, value: number): void =>
    port.writePin(nameOf(pin), Math.min(Math.max(+value || 0, 0), 1));
  const getPinMode = (pin: unknown): string => modes[nameOf(pin)] ?? "input";
  function pinMode(pin: unknown, mode = "auto"): void {
    if (
      !/^(auto|analog|input(_pull(up|down))?|output|opendrain(_pullup)?|af_(output|opendrain))$/.test(
        mode,
      )
    )
      throw new Error(`Unknown pin mode ${JSON.stringify(mode)}`);
    modes[nameOf(pin)] = mode;
    if (mode.startsWith("input_pull")) port.pullPin(nameOf(pin), +mode.endsWith("up"));
  }

  class Pin {
    private readonly name: string;

    constructor(pin: unknown) {
      this.name = nameOf(pin);
    }

    toString(): string {
      return this.name;
    }
    /** Joined to a string, a pin is its name. */
    [Symbol.toPrimitive](hint: string): string | number {
      return hint === "number" ? this.valueOf() : this.name;
    }
    toJSON(): string {
      return this.name;
    }
    valueOf(): number {
      return names.indexOf(this.name);
    }
    read(): boolean {
      return digitalRead(this) === 1;
    }
    write(value: unknown): void {
      digitalWrite(this, value);
    }
    set(): void {
      this.write(1);
    }
    reset(): void {
      this.write(0);
    }
    toggle(): boolean {
      this.write(!this.read());
      return this.read();
    }
    mode(mode: string): void {
      pinMode(this, mode);
    }
    getMode(): string {
      return getPinMode(this);
    }
    pulse(value: unknown, times: number): void {
      digitalPulse(this, value, times);
    }
    analog(): number {
      return analogRead(this);
    }
    pwm(value: number): void {
      analogWrite(this, value);
    }
  }

  function setWatch(callback: unknown, pin: unknown, options: unknown): number | undefined {
    // The firmware only complains on the console.
    if (pin === undefined) return void port.print("Invalid pin");
    if (typeof callback !== "function" && typeof callback !== "string")
      throw new Error("Function or String not supplied!");
    const name = nameOf(pin);
    const given =
      Object(options) === options ? (options as Record<string, unknown>) : { repeat: options };
    const edge = given.edge ?? (name === firmware.pinNames.BTN ? "rising" : "both");
    const sign = { rising: 1, falling: -1, both: 0 }[edge as string] ?? Math.sign(Number(edge));
    if (isNaN(sign))
      throw new TypeError("'edge' in setWatch should be 1, -1, 0, 'rising', 'falling' or 'both'");
    watches.push({ id: ++lastId, pin: name, callback, repeats: Boolean(given.repeat), edge: sign });
    return lastId;
  }

  function clearWatch(...ids: unknown[]): void {
    if (ids.length > 0 && ids[0] === undefined)
      throw new Error("clearWatch(undefined) not allowed. Use clearWatch() instead");
    if (ids.length > 0 && !watches.some(({ id }) => id === ids[0]))
      throw new Error(`Unknown Watch ${ids[0]}`);
    watches = watches.filter(({ id }) => ids.length > 0 && id !== ids[0]);
  }

  kit.waits.push(() => watches.some(({ pin }) => pin === firmware.pinNames.BTN));
  controls.pinChanged = (name, value) => {
    const time = Date.now() / 1000;
    for (const watch of watches.filter(({ pin }) => pin === name)) {
      const { lastTime } = watch;
      watch.lastTime = time;
      if (!watches.includes(watch) || watch.edge === (value ? -1 : 1)) continue;
      kit.invoke(watch.callback, globalThis, [
        { state: value > 0, time, lastTime, pin: globals[name] },
      ]);
      if (!watch.repeats) watches = watches.filter((each) => each !== watch);
    }
  };

  for (const name of names) kit.define(globals, { [name]: new Pin(name) });
  for (const [alias, name] of Object.entries(firmware.pinNames))
    kit.define(globals, { [alias]: globals[name] });
  kit.define(globals, {
    Pin,
    HIGH: 1,
    LOW: 0,
    digitalWrite,
    digitalRead,
    digitalPulse,
    analogRead,
    analogWrite,
    pinMode,
    getPinMode,
    setWatch,
    clearWatch,
  });

  // Nothing is wired to a port or a bus. What is written to a serial port is dropped.
  class Serial {
    write(...data: unknown[]): void {
      kit.toBytes(data);
    }
    print(text: unknown): void {
      this.write(`${text}`);
    }
    println(text: unknown = ""): void {
      this.write(`${text}\r\n`);
    }
    available(): number {
      return 0;
    }
    read(): string {
      return "";
    }
    isConnected(): boolean {
      return true;
    }
  }
  class I2C {}
  class SPI {}
  kit.accept(Serial.prototype, "setup unsetup flush setConsole");
  kit.accept(I2C.prototype, "setup");
  kit.accept(SPI.prototype, "setup");
  Object.setPrototypeOf(globals.Bluetooth, Serial.prototype);
  kit.define(globals, { Serial, I2C, SPI });
  for (const name of `${firmware.buses} LoopbackA LoopbackB`.split(" ")) {
    const Bus = name.startsWith("I2C") ? I2C : name.startsWith("SPI") ? SPI : Serial;
    kit.define(globals, { [name]: new Bus() });
  }
}
