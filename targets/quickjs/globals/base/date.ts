// `Date` on the virtual clock. Its zone is the one that the program sets, and never the host's.

import type { Kit } from "./kit";

export function installDate(kit: Kit): void {
  const { port, firmware } = kit;
  const NativeDate = Date;
  const { UTC, parse: nativeParse, prototype } = NativeDate;
  const { toUTCString, toISOString } = prototype;
  const MINUTE = 60_000;
  /** How far `setTime` has moved the wall clock. Timers do not follow it. */
  let clockShift = 0;
  kit.zoneMinutes = 0;

  const now = (): number => port.now() + clockShift;
  const zoneShift = (): number => kit.zoneMinutes * MINUTE;
  const shifted = (date: Date): Date => new NativeDate(date.getTime() + zoneShift());
  const zoneText = (): string => {
    const minutes = Math.abs(kit.zoneMinutes);
    const digits = `${Math.floor(minutes / 60) * 100 + (minutes % 60)}`.padStart(4, "0");
    return (kit.zoneMinutes < 0 ? "-" : "+") + digits;
  };

  function parse(value: unknown): number {
    const text = `${value}`.trim();
    if (/(Z|GMT|UTC|:\d\d(\.\d+)? ?[+-]\d\d:?\d\d|GMT[+-]\d+)$|^\d{4}-\d\d-\d\d$/.test(text))
      return nativeParse(text);
    return nativeParse(text + (/\dT\d/.test(text) ? "Z" : " GMT")) - zoneShift();
  }

  function timeOf(values: unknown[]): number {
    if (values.length === 0) return now();
    if (values.length > 1) return UTC(...(values as [number, number])) - zoneShift();
    if (values[0] === undefined && firmware.isEspruino)
      throw new TypeError("Variables of type undefined are not supported in date constructor");
    return typeof values[0] === "string" ? parse(values[0]) : Number(values[0]);
  }

  function VirtualDate(...values: unknown[]): Date | string {
    const date = new NativeDate(timeOf(values));
    return new.target || firmware.isEspruino ? date : `${date}`;
  }
  Object.assign(VirtualDate, { prototype, parse, UTC, now });

  type Accessors = Record<string, (this: Date, ...values: number[]) => number>;
  for (const part of "FullYear Month Date Day Hours Minutes Seconds Milliseconds".split(" ")) {
    const { [`getUTC${part}`]: get, [`setUTC${part}`]: set } = prototype as unknown as Accessors;
    kit.define(prototype, {
      [`get${part}`](this: Date) {
        return get.call(shifted(this));
      },
    });
    if (!set) continue;
    kit.define(prototype, {
      [`set${part}`](this: Date, ...values: number[]) {
        return this.setTime(set.apply(shifted(this), values) - zoneShift());
      },
    });
  }
  kit.define(prototype, {
    constructor: VirtualDate,
    get ms() {
      return (this as unknown as Date).getTime();
    },
    getTimezoneOffset: () => 0 - kit.zoneMinutes,
    getIsDST: () => 0,
    toString(this: Date) {
      if (isNaN(this.getTime())) return "Invalid Date";
      const [weekday, day, month, year, time] = toUTCString.call(shifted(this)).split(/,? /);
      return `${weekday} ${month} ${firmware.isEspruino ? +day : day} ${year} ${time} GMT${zoneText()}`;
    },
    toLocalISOString(this: Date) {
      return toISOString.call(shifted(this)).slice(0, -1) + zoneText();
    },
  });
  const wordsOf = (from: number, to: number) =>
    function (this: Date): string {
      return `${this}`.split(" ").slice(from, to).join(" ");
    };
  const [toDateString, toTimeString] = [wordsOf(0, 4), wordsOf(4, 6)];
  kit.define(prototype, {
    toDateString,
    toTimeString,
    toLocaleDateString: toDateString,
    toLocaleTimeString: toTimeString,
    toLocaleString: wordsOf(0, 6),
  });

  kit.define(globalThis, { Date: VirtualDate });
  kit.define(kit.globals, {
    getTime: () => now() / 1000,
    setTime: (seconds: number) => void (clockShift = seconds * 1000 - port.now()),
  });
  kit.define(kit.globals.E as object, {
    setTimeZone: (hours: number) => void (kit.zoneMinutes = Math.round(hours * 60) || 0),
  });
}
