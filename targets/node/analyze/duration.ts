// How long a log took to record, from its time column.

const SECONDS_A_DAY = 86_400;
const CLOCK = /(\d{1,2}):(\d\d)(?::(\d\d(?:\.\d+)?))?/;

/** The unit of a numeric time: from its name, or from its size if it counts from 1970. */
function secondsAUnit(name: string, first: number): number | undefined {
  if (/\b(ms|millis\w*)\b|_ms/i.test(name)) return 1e-3;
  if (/\b(us|micros\w*)\b|_us|µs/i.test(name)) return 1e-6;
  if (/\b(s|secs?|seconds)\b|_s\b/i.test(name)) return 1;
  return [1, 1e-3, 1e-6, 1e-9].find((unit) => first * unit > 1e9 && first * unit < 1e10);
}

function clockSeconds(cell: string): number {
  const [, hours, minutes, seconds = "0"] = CLOCK.exec(cell) ?? [];
  return 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds);
}

/** The usual seconds between rows, which a pause in the recording does not change. */
export function usualInterval(name: string, cells: string[]): number | undefined {
  const isClock = CLOCK.test(cells[0] ?? "");
  const unit = isClock ? 1 : secondsAUnit(name, Number(cells[0]));
  if (unit === undefined) return undefined;
  const times = cells.map((cell) => (isClock ? clockSeconds(cell) : Number(cell) * unit));
  const intervals = times
    .slice(1)
    .map((time, at) =>
      isClock ? (time - times[at] + SECONDS_A_DAY) % SECONDS_A_DAY : time - times[at],
    )
    .filter((interval) => interval >= 0)
    .sort((a, b) => a - b);
  const usual = intervals.slice(0, Math.ceil(0.99 * intervals.length));
  return usual.reduce((sum, interval) => sum + interval, 0) / usual.length || undefined;
}
