// `E`'s helpers, Base64, heatshrink, and the calls that start another program.

import type { Callback, Kit } from "../base/kit";

type Numbers = number[];

export function installUtilities(kit: Kit): void {
  const { port, globals, toBytes, toText } = kit;
  const E = globals.E as { toString(...data: unknown[]): string };
  const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  const digitValues = new Int8Array(128).fill(-1);
  [...DIGITS].forEach((digit, value) => (digitValues[digit.charCodeAt(0)] = value));

  function decodeBase64(text: string): Uint8Array {
    const bytes = new Uint8Array(text.length);
    let count = 0;
    for (let at = 0, bits = 0, held = 0; at < text.length; at++) {
      const value = digitValues[text.charCodeAt(at)];
      if (!(value >= 0)) continue;
      held = (held << 6) | value;
      if ((bits += 6) >= 8) bytes[count++] = held >> (bits -= 8);
    }
    return bytes.subarray(0, count);
  }

  function btoa(data: unknown): string {
    const bytes = toBytes(data);
    const groups = [];
    for (let at = 0; at < bytes.length; at += 3) {
      const group = (bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2];
      const digits = [18, 12, 6, 0].map((shift) => DIGITS[(group >> shift) & 63]).join("");
      groups.push(digits.slice(0, bytes.length - at + 1).padEnd(4, "="));
    }
    return groups.join("");
  }

  function toJS(value: unknown): string {
    if (typeof value === "function" || value === undefined) return `${value}`;
    if (Array.isArray(value)) return `[${value.map(toJS)}]`;
    if (value?.constructor !== Object) return JSON.stringify(value);
    const members = Object.entries(value).filter(([, member]) => member !== undefined);
    const keyOf = (key: string): string =>
      /^[a-z_$][\w$]*$/i.test(key) ? key : JSON.stringify(key);
    return `{${members.map(([key, member]) => `${keyOf(key)}:${toJS(member)}`)}}`;
  }

  const total = (values: Numbers, term: (value: number, at: number) => number): number => {
    let sum = 0;
    for (let at = 0; at < values.length; at++) sum += term(+values[at], at);
    return sum;
  };

  /** In place. Forwards it divides by the length; with no `imaginary` it leaves the magnitudes. */
  function FFT(real: Numbers, imaginary?: Numbers, isInverse?: boolean): void {
    let size = 1;
    while (size < real.length) size *= 2;
    const [re, im] = kit.inFlash(() => [new Float64Array(size), new Float64Array(size)]);
    for (let at = 0, reversed = 0; at < size; at++) {
      re[reversed] = real[at] ?? 0;
      im[reversed] = imaginary?.[at] ?? 0;
      for (let bit = size >> 1; bit && !((reversed ^= bit) & bit);) bit >>= 1;
    }
    for (let half = 1; half < size; half *= 2) {
      for (let turn = 0; turn < half; turn++) {
        const angle = ((isInverse ? 1 : -1) * Math.PI * turn) / half;
        const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
        for (let a = turn, b = a + half; a < size; a += 2 * half, b += 2 * half) {
          const x = re[b] * cos - im[b] * sin;
          const y = re[b] * sin + im[b] * cos;
          re[b] = re[a] - x;
          im[b] = im[a] - y;
          re[a] += x;
          im[a] += y;
        }
      }
    }
    const scale = isInverse ? 1 : 1 / size;
    for (let at = 0; at < real.length; at++) {
      real[at] = scale * (imaginary ? re[at] : Math.sqrt(re[at] ** 2 + im[at] ** 2));
      if (imaginary) imaginary[at] = scale * im[at];
    }
  }

  function HSBtoRGB(
    hue: number,
    saturation: number,
    brightness: number,
    format?: unknown,
  ): unknown {
    const rgb = [5, 3, 1].map((phase) => {
      const sector = (phase + 6 * (hue - Math.floor(hue))) % 6;
      const shade = Math.max(0, Math.min(sector, 4 - sector, 1));
      return Math.floor(255 * brightness * (1 - saturation * shade));
    });
    const [red, green, blue] = rgb;
    if (format === 16) return ((red >> 3) << 11) | ((green >> 2) << 5) | (blue >> 3);
    return format && format !== 24 ? rgb : (blue << 16) | (green << 8) | red;
  }

  function mapInPlace(from: Uint8Array, to: Uint8Array, map?: Callback | Numbers, bits = 0): void {
    if (!from?.buffer || !to?.buffer) throw new Error("First 2 arguments should be array buffers");
    const elementBits = 8 * from.BYTES_PER_ELEMENT;
    const width = Math.abs(bits) || elementBits;
    for (let at = 0; at < to.length && (at + 1) * width <= from.length * elementBits; at++) {
      let value = bits ? 0 : from[at];
      for (let bit = 0; bits && bit < width; bit++) {
        const place = at * width + bit;
        const shift = bits > 0 ? elementBits - 1 - (place % elementBits) : place % elementBits;
        const one = (from[Math.floor(place / elementBits)] >> shift) & 1;
        value |= one << (bits > 0 ? width - 1 - bit : bit);
      }
      to[at] = typeof map === "function" ? (map(value, at) as number) : map ? map[value] : value;
    }
  }

  let flags = { deepSleep: 0, unsafeFlash: 0, unsyncFiles: 0, pretokenise: 0 };
  kit.define(E, {
    toJS,
    FFT,
    HSBtoRGB,
    mapInPlace,
    toFlatString: E.toString,
    toArrayBuffer: (text: string) => toBytes(text).buffer,
    clip: (value: number, least: number, most: number) => Math.min(Math.max(value, least), most),
    sum: (values: Numbers) => total(values, (value) => value),
    variance: (values: Numbers, mean: number) => total(values, (value) => (value - mean) ** 2),
    convolve: (a: Numbers, b: Numbers, offset: number) =>
      total(a, (value, at) => value * b[(((at + offset) % b.length) + b.length) % b.length]),
    reverseByte: (byte: number) =>
      total([0, 1, 2, 3, 4, 5, 6, 7], (bit) => ((byte >> bit) & 1) << (7 - bit)),
    lookupNoCase(object: Record<string, unknown>, name: string, wantsKey?: boolean) {
      const key = Object.keys(object).find((each) => each.toLowerCase() === name.toLowerCase());
      return wantsKey || key === undefined ? key : object[key];
    },
    hwRand: () => (Math.random() * 2 ** 32) | 0,
    getAnalogVRef: () => 3.3,
    getErrorFlags: () => [],
    getFlags: () => ({ ...flags }),
    setFlags: (changes: object) => void (flags = { ...flags, ...changes }),
    getPowerUsage: () => ({ device: {}, total: 0 }),
    getConsole: () => "Bluetooth",
    reboot: () => port.reboot(),
  });
  kit.accept(E, "defrag enableWatchdog kickWatchdog setConsole srand setPassword lockConsole");

  // Only the result counts against the heap: a board does this work without a copy.
  const isLong = (text: string): boolean => text.length > 1024;
  kit.define(globals, {
    atob: (text: string) =>
      toText(
        isLong(`${text}`) ? kit.inFlash(() => decodeBase64(`${text}`)) : decodeBase64(`${text}`),
      ),
    btoa,
    load: (file?: string) => port.load(file ? `${file}` : undefined, 0),
    reset: () => port.load(undefined, 1),
    getSerial: () => "00000000-00000000",
  });
  // Each boot runs the program again, which is what `save` is for.
  kit.accept(globals, "save echo setBusyIndicator setSleepIndicator setDeepSleep");
  kit.onConfigure.push(
    () => kit.settings.file && kit.define(globals, { __FILE__: kit.settings.file }),
  );

  const heatshrink = (isDecoding: number) => (data: unknown) =>
    kit.inFlash(() => port.heatshrink(toBytes(data).buffer, isDecoding)).slice(0);
  kit.libraries.heatshrink = { compress: heatshrink(0), decompress: heatshrink(1) };
}
