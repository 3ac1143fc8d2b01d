// `require("locale")`, as a watch has it before a language is installed.

import type { Kit } from "../base/kit";

export function installLocale(kit: Kit): void {
  const Storage = kit.libraries.Storage as { readJSON(name: string, isQuiet: boolean): never };
  const DAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");
  const MONTHS =
    "January February March April May June July August September October November December".split(
      " ",
    );
  const KM_A_MILE = 1.60934;

  const is12Hours = (): boolean => Boolean(Storage.readJSON("setting.json", true)?.["12hour"]);
  const two = (value: number, fill = "0"): string => `${value}`.padStart(2, fill);
  const name = (full: string, isShort?: unknown): string => (isShort ? full.slice(0, 3) : full);
  /** Each digit before the point, after the first, takes the place of a decimal. */
  const brief = (value: number, decimals = 1): string =>
    value.toFixed(decimals - (value >= 1 ? `${Math.floor(value)}`.length - 1 : 0));

  kit.libraries.locale = {
    name: "system",
    currencySym: "£",
    is12Hours,
    translate: (text: string) => text,
    dow: (date: Date, isShort?: unknown) => name(DAYS[date.getDay()], isShort),
    month: (date: Date, isShort?: unknown) => name(MONTHS[date.getMonth()], isShort),
    date: (date: Date, isShort?: unknown) =>
      isShort
        ? `${two(date.getDate())}/${two(date.getMonth() + 1)}/${date.getFullYear()}`
        : `${name(MONTHS[date.getMonth()], true)} ${date.getDate()} ${date.getFullYear()}`,
    time(date: Date, isShort?: unknown) {
      const hours = is12Hours() ? date.getHours() % 12 || 12 : date.getHours();
      return `${two(hours, " ")}:${two(date.getMinutes())}${isShort ? "" : `.${two(date.getSeconds())}`}`;
    },
    meridian: (date: Date, isForced?: unknown) =>
      isForced || is12Hours() ? (date.getHours() < 12 ? "am" : "pm") : "",
    number: (value: number, decimals?: number) =>
      value.toFixed(decimals ?? 2).replace(/\d+/, (whole) => whole.replace(/\B(?=(...)+$)/g, ",")),
    currency: (value: number) => `£${value.toFixed(2)}`,
    distance: (metres: number, decimals?: number) =>
      metres < 1000 ? `${brief(metres, decimals)}m` : `${brief(metres / 1000, decimals)}km`,
    speed: (kph: number, decimals?: number) => `${brief(kph / KM_A_MILE, decimals)}mph`,
    temp: (celsius: number, decimals?: number) => `${brief(celsius, decimals)}'C`,
  };

  // Every watch has its settings, and apps read them without asking whether they are there.
  const SETTINGS = {
    ble: true,
    blerepl: true,
    log: false,
    timeout: 10,
    vibrate: true,
    beep: "vib",
    timezone: 0,
    HID: false,
    clock: null,
    "12hour": false,
    brightness: 1,
    options: {},
    theme: (kit.globals.g as { theme: object }).theme,
  };
  const { readJSON } = Storage;
  Storage.readJSON = (file, isQuiet) =>
    readJSON(file, isQuiet) ??
    ((file === "setting.json" ? JSON.parse(JSON.stringify(SETTINGS)) : undefined) as never);
}
