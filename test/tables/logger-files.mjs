// Made-up files in the manners of many loggers. Each function gives the line for a row's number.
import { seededRandom } from "../support/data.mjs";

export const linesOf = (count, line) =>
  `${Array.from({ length: count }, (_, row) => line(row)).join("\n")}\n`;

function makers(random) {
  const pick = (items) => items[random(items.length)];
  const skewed = (items) => items[Math.floor(items.length ** (random(1000) / 1000)) - 1];
  const listOf = (count, item) => Array.from({ length: count }, (_, at) => item(at));
  const hex = (digits) => listOf(digits, () => random(16).toString(16).toUpperCase()).join("");
  const byte = (value) => (value & 255).toString(16).toUpperCase().padStart(2, "0");
  const walk = (value, step) => () => (value += (step * (random(2001) - 1000)) / 1000);
  const [temp, humidity, pressure] = [walk(21, 0.05), walk(40, 0.2), walk(1013, 0.1)];
  const words = listOf(1500, () => listOf(3 + random(7), () => pick("etaoinshrdlucmfw")).join(""));
  const sentence = (count) => listOf(count, () => skewed(words)).join(" ");
  const messages = listOf(150, () => sentence(6 + random(12)));
  const frames = listOf(300, () => `${hex(3)}#${hex(16)}`);
  const [ids, devices] = [listOf(12, () => hex(3)), listOf(60, () => listOf(6, () => hex(2)))];
  const nodes = listOf(6, (node) => walk(100 * node, 0.1));
  let now = Date.UTC(2025, 2, 14);
  const later = (most) => (now += 1 + random(most));
  const iso = (time) => new Date(time).toISOString();
  const nmea = (body) => `$${body}*${byte([...body].reduce((sum, c) => sum ^ c.charCodeAt(0), 0))}`;
  const clock = (row) => iso(1000 * row).replace(/.*T(..):(..):(..).*/, "$1$2$3.00");
  const [north, east] = [walk(5222.3215, 0.002), walk(454.5778, 0.002)];
  const place = () => `${north().toFixed(4)},N,00${east().toFixed(4)},E`;
  const cycle = listOf(700, () => `${random(4096)},${random(4096)}`);
  return {
    "candump with payloads that recur": () =>
      `(${(later(3) / 1000).toFixed(3)}${random(900) + 100}) can0 ${pick(frames)}`,
    "candump with counters": (row) =>
      `  can0  ${ids[row % 12]}   [8]  ${listOf(8, (at) => byte(at < 2 ? (row / 12) >> (4 * at) : at * (row % 12))).join(" ")}`,
    "CAN as CSV": (row) =>
      `${later(9)},0x${pick(ids)},Rx,8,${listOf(8, (at) => byte(at < 5 ? at * 17 : at < 7 ? row >> at : random(256)))}`,
    NMEA: (row) =>
      nmea(
        [
          () =>
            `GPGGA,${clock(row >> 2)},${place()},1,0${7 + random(2)},0.9,${temp().toFixed(1)},M,47.0,M,,`,
          () => `GPGSA,A,3,16,23,13,29,,,,,,,,,3.11,2.95,0.99`,
          () => `GPGSV,3,1,12,${listOf(4, (at) => `1${at},4${at},12${at},${30 + random(4)}`)}`,
          () => `GPRMC,${clock(row >> 2)},A,${place()},0.${random(99)},251.34,030414,,,A`,
        ][row & 3](),
      ),
    "JSON lines": () =>
      JSON.stringify({
        at: iso(later(2000)),
        device: pick(devices).join(":"),
        temp: Number(temp().toFixed(2)),
        ...(random(3) === 0 && { tags: [pick(words), "indoor"], ok: true }),
      }),
    syslog: () =>
      `Mar 14 ${iso(later(5000)).slice(11, 19)} gateway ${skewed(words.slice(0, 9))}[${800 + random(4)}]: ${skewed(messages)}`,
    "coloured console": (row) =>
      `\x1b[0;32mI (${37 * row + random(9)}) ${pick(["wifi", "mqtt"])}: ${pick([`rssi -${random(90)}`, skewed(messages), `heap ${random(9999)}, min 512`])}\x1b[0m`,
    "key=value": () =>
      `ts=${later(999)} level=info temp=${temp().toFixed(2)} rh=${humidity().toFixed(1)}% p=${pressure().toFixed(1)}hPa state=${random(50) ? "idle" : "busy"} n=${random(9)}`,
    "serial monitor": () =>
      `${iso(later(999)).slice(11, 23)} -> Humidity: ${humidity().toFixed(2)} %\tTemperature: ${temp().toFixed(2)} *C`,
    "records of several lines": (row) =>
      [
        `Time = ${row}`,
        `Temperature = ${temp().toFixed(2)} *C`,
        `Pressure = ${pressure().toFixed(2)} hPa`,
        "",
      ][row & 3],
    "web server": () =>
      `10.0.${random(3)}.${random(40)} - - [14/Mar/2025:${iso(later(3000)).slice(11, 19)} +0000] "GET /${skewed(words)}/${skewed(words)} HTTP/1.1" ${pick([200, 200, 304, 404])} ${random(9000)} "-" "${skewed(messages.slice(0, 20))}"`,
    "sensors taking turns": () => {
      const node = random(6);
      return `${later(500)},${node},${nodes[node]().toFixed(2)}`;
    },
    "long notes": (row) => `${row},${temp().toFixed(1)},${sentence(10 + random(30))}`,
    "notes that recur": (row) =>
      `${row},${temp().toFixed(1)},"${pick(messages)}, ${pick(messages)}"`,
    "radio scan": () =>
      `${later(99)},${skewed(devices).join(":")},-${40 + random(50)} dBm,${hex(24)}`,
    "a waveform that repeats exactly": (row) => cycle[row % cycle.length],
    "floats of few values": () =>
      `${Math.fround(random(40) / 7)};${(random(9) / 3e5).toExponential(8)}`,
    "a fixed step": () => ((Math.round(100 * temp()) * 3.3) / 1023).toFixed(6),
  };
}

export const LOGGER_KINDS = Object.keys(makers(seededRandom(1)));

export const loggerFile = (kind, rows, seed = 1) => linesOf(rows, makers(seededRandom(seed))[kind]);
