import type { LogData } from "../../host/log/unpack/log-data";

export const counted = (count: number, thing: string): string =>
  `${count.toLocaleString("en")} ${thing}${count === 1 ? "" : "s"}`;

export const sentence = (message: string): string =>
  `${message.charAt(0).toUpperCase()}${message.slice(1)}.`;

/** Without the last digits, which are the arithmetic's and not the reading's. */
export const shortNumber = (value: number, digits = 12): string =>
  String(Number(value.toPrecision(digits)));

const UNITS: [string, number][] = [
  ["days", 86_400_000],
  ["hours", 3_600_000],
  ["minutes", 60_000],
  ["seconds", 1000],
];

export function durationText(milliseconds: number): string {
  const [unit, size] = UNITS.find(([, each]) => milliseconds >= 2 * each) ?? ["ms", 1];
  return `${shortNumber(milliseconds / size, 3)} ${unit}`;
}

export function timeText(time: number, clock: LogData["clock"]): string {
  if (Number.isNaN(time)) return "";
  const date = new Date(time);
  if (clock === "unitless") return shortNumber(time);
  if (clock === "elapsed" || Number.isNaN(date.getTime())) return `${shortNumber(time / 1000)} s`;
  const shift = clock === "utc" ? 60_000 * date.getTimezoneOffset() : 0;
  return new Date(time - shift)
    .toISOString()
    .slice(clock === "daytime" ? "1970-01-01T".length : 0)
    .replace("T", " ")
    .replace(/(\.000)?Z/, "");
}

export const columnName = ({ names }: LogData, column: number): string =>
  names[column].trim() || `column ${column + 1}`;

export function cellText({ values, texts }: LogData, column: number, row: number): string {
  const value = values[column][row];
  return texts[column]?.[row] ?? (Number.isNaN(value) ? "" : String(value));
}
