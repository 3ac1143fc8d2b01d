// What a column's name says of it. Whole words decide: "altimeter" holds no "time".

import { LONGEST_VALUE } from "./number";

const wordSet = (words: string): Set<string> => new Set(words.split(/\s+/));

const TIME = wordSet(`timestamp timestamps date datetime epoch millis micros uptime unixtime utc gmt
  stamp mjd jd tow itow datum fecha zeitstempel uhrzeit`);
/** These also name durations that are measured, as in "response time". */
const TIME_IF_ORDERED = wordSet("time elapsed clock runtime ts tick ticks zeit temps tiempo tijd");
const SECONDS_A_UNIT = new Map(
  Object.entries({
    "ns nanos nanoseconds": 1e-9,
    "us µs μs usec micros microseconds": 1e-6,
    "ms msec millis milliseconds": 1e-3,
    "s sec secs seconds": 1,
    "min mins minutes": 60,
    "h hrs hours": 3600,
    "days mjd jd": 86_400,
  }).flatMap(([words, seconds]) => words.split(" ").map((word) => [word, seconds] as const)),
);
/** Each with the highest value that it takes. */
const DATE_PARTS = new Map(
  Object.entries({
    "year yr yyyy yy jahr année annee año ano anno": 9999,
    "month mon mo monat mois mes mese": 12,
    "day dd dy doy jday yday tag jour día dia giorno": 366,
    "week weekday dow wday": 9999,
    "hour hh stunde heure hora ora": 2400,
    hr: 24,
    "minute min mm mn mi minuto": 1440,
    "second sec ss sekunde seconde segundo": 86_400,
    "millisecond msec ms": 1000,
    "hhmm hhmmss hms yymmdd ddmmyy yyyymmdd ymd": Infinity,
  }).flatMap(([words, most]) => words.split(" ").map((word) => [word, most] as const)),
);
const BESIDE_A_DATE_PART = wordSet("of the utc gmt lst local gps rtc julian start end obs");
const COUNTER = wordSet(`counter seq seqno sequence index idx record recno row line packet pkt frame
  number num nr`);
const CODE =
  wordSet(`id uid status state flag flags code mode error err fault fix quality qc qa type
  class label node addr address serial crc checksum version event alarm port mask bits zip station`);
const MEASUREMENT =
  wordSet(`temp temperature celsius humidity hum rh pressure press baro altitude alt
  altimeter elevation height depth distance speed velocity volt volts voltage amps current power
  battery rssi snr lux light accel acc acceleration gyro mag lat latitude lon longitude weight force
  flow azimuth heading angle direction phase level rain wind co adc bpm ecg ppg x y z`);
const UNIT = wordSet(`degc degf deg c f v mv uv ma ua kw hpa kpa pa mbar bar psi mm cm km kg ppm ppb
  db dbm hz rpm mph kmh percent pct`);

export interface NameHints {
  isTime: boolean;
  /** It is a time if its values are in order. */
  mayBeTime: boolean;
  secondsAUnit: number | undefined;
  /** If it names a part of a date or clock: the highest that such a part can be. */
  datePartLimit: number | undefined;
  isCounter: boolean;
  isCode: boolean;
  isMeasurement: boolean;
}

function wordsOf(text: string): string[] {
  const spaced = text.replace(/(?<=\p{Ll}{2})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/gu, " ");
  return spaced.toLowerCase().match(/\p{L}+/gu) ?? [];
}

/** `unit` is the one that the cells carry, if any. */
export function hintsOf(fullName: string, unit = ""): NameHints {
  const name = fullName.slice(0, LONGEST_VALUE);
  const [, title, bracketed = ""] = /^([^([]*)(?:[([]([^)\]]*))?/.exec(name)!;
  const words = wordsOf(title);
  const unitText = (unit || bracketed).trim().toLowerCase();
  const has = (set: Set<string>): boolean => words.some((word) => set.has(word));
  const isOnly = (...choices: string[]): boolean => choices.includes(words.join(" "));
  const timeUnit = [unitText, ...words.toReversed()].find((word) => SECONDS_A_UNIT.has(word));
  const hasOtherUnit = unitText !== "" && timeUnit !== unitText;
  const parts = words.filter((word) => !BESIDE_A_DATE_PART.has(word));
  const limits = parts.map((word) => DATE_PARTS.get(word) ?? DATE_PARTS.get(word.slice(0, -1)));
  const isMeasurement =
    has(MEASUREMENT) ||
    (hasOtherUnit && (unit !== "" || /[°%/]/.test(unitText) || unitText.length < 5)) ||
    words.slice(1).some((word) => UNIT.has(word));
  return {
    isTime: has(TIME) || isOnly("time", "zeit"),
    mayBeTime:
      has(TIME_IF_ORDERED) ||
      (!isMeasurement && (title.trim() === "t" || words.some((word) => SECONDS_A_UNIT.has(word)))),
    secondsAUnit: SECONDS_A_UNIT.get(timeUnit ?? ""),
    datePartLimit:
      limits.length > 0 && limits.every(Boolean) ? Math.max(...(limits as number[])) : undefined,
    isCounter: has(COUNTER) || name.trim() === "#" || (words.length > 1 && words.at(-1) === "no"),
    isCode: has(CODE) || /^(channel|sensor|device)$/i.test(name.trim()),
    isMeasurement,
  };
}
