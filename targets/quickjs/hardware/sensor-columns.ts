// Which column of a sensor file feeds which of a board's sensors. Names match by whole words.

import { UsageError } from "../../host/errors";

/** A name must be one of these, once its unit and any word for its sensor are taken off. */
const NAMES: Record<string, string> = {
  "mag.heading": "heading compass bearing",
  "hrm.bpm": "bpm hr hrm heartrate pulse",
  "hrm.confidence": "confidence conf hrmconfidence hrconfidence bpmconfidence",
  "pulse.raw": "ppg hrmraw vcppg",
  "gps.lat": "lat latitude",
  "gps.lon": "lon lng long longitude",
  "gps.alt": "alt altitude ele elevation",
  "gps.speed": "speed",
  "gps.course": "course",
  "gps.satellites": "satellites sats",
  "gps.fix": "fix",
  "gps.hdop": "hdop",
  "air.pressure": "pressure baro barometer airpressure",
  "air.altitude": "barometeraltitude baroaltitude baroalt",
  "steps.total": "steps stepcount totalsteps",
  "steps.new": "step newsteps",
  "light.level": "light",
  "battery.percent": "battery batt batterypercentage",
};
const SENSOR_WORDS = /^(gps|hrm|baro|barometer|compass|mag)$/;
const UNIT_WORDS = /^(g|mg|c|m|hpa|mbar|pa|deg|kph|kmh|bpm|pct|percent|raw|ut)$/;
const TEMPERATURE_WORDS = /^(temp|temperature|celsius|tempc|degc)\d*$/;
const AXIS_OWNERS: Record<string, RegExp> = {
  accel: /^(a|acc|accel|accl|acceleration|accelerometer)$/,
  mag: /^(m|mag|magn|magnetometer|compass)$/,
  gyro: /^(g|gyr|gyro|gyroscope)$/,
};
/** Known, but fed to nothing. */
const OTHER_NAMES = /^(accuracy|humidity|voltage)$/;
const PIN = /^[A-D]\d{1,2}$/;

const AXES = ["x", "y", "z"];
export const QUANTITIES = [
  ...Object.keys(AXIS_OWNERS).flatMap((owner) => AXES.map((axis) => `${owner}.${axis}`)),
  "temperature.celsius",
  ...Object.keys(NAMES),
];

function wordsOf(name: string): string[] {
  const bare = name.replace(/\s*[([].*/, "").replace(/([a-z])([A-Z])/g, "$1 $2");
  return (bare.toLowerCase().match(/[a-z]+\d*/g) ?? []).flatMap((word) => {
    const [, owner = "", axis] = /^(.+)([xyz])\d*$/.exec(word) ?? [];
    return Object.values(AXIS_OWNERS).some((words) => words.test(owner)) ? [owner, axis] : [word];
  });
}

/** `isSure` is false for a bare axis, which gives way to a column that names its sensor. */
function quantityOf(name: string): { quantity: string; isSure: boolean } | undefined {
  if (PIN.test(name)) return { quantity: `pin.${name}`, isSure: true };
  const words = wordsOf(name);
  const axis = words.find((word) => AXES.includes(word));
  if (axis) {
    // A single letter after the axis is a unit, as in `x_g`.
    const before = words.filter((word, at) => word.length > 1 || at < words.indexOf(axis));
    const owner = Object.keys(AXIS_OWNERS).find((key) =>
      before.some((word) => AXIS_OWNERS[key].test(word)),
    );
    return { quantity: `${owner ?? "accel"}.${axis}`, isSure: owner !== undefined };
  }
  if (words.some((word) => TEMPERATURE_WORDS.test(word)))
    return { quantity: "temperature.celsius", isSure: words.length === 1 };
  const withoutUnit = words.filter((word, at) => at === 0 || !UNIT_WORDS.test(word));
  const withoutSensor = withoutUnit.filter((word, at) => at > 0 || !SENSOR_WORDS.test(word));
  for (const form of [words, withoutUnit, withoutSensor]) {
    const quantity = Object.keys(NAMES).find((key) =>
      NAMES[key].split(" ").includes(form.join("")),
    );
    if (quantity) return { quantity, isSure: true };
  }
}

export interface Column {
  name: string;
  /** False for a time, a counter or text. */
  isMeasurement: boolean;
}

/** Returns the column for each quantity that has one. `stated` overrules, by the column's name. */
export function matchColumns(
  columns: Column[],
  stated: Record<string, string> = {},
): Map<string, number> {
  const names = columns.map(({ name }) => name);
  const matches = names.map(quantityOf);
  const found = new Map<string, number>();
  for (const [quantity, name] of Object.entries(stated)) {
    if (!QUANTITIES.includes(quantity) && !PIN.test(quantity.replace(/^pin\./, "")))
      throw new UsageError(
        `there is no quantity "${quantity}"; choose from ${QUANTITIES.join(", ")}`,
      );
    if (!names.includes(name))
      throw new UsageError(`the sensor has no column "${name}"; it has ${names.join(", ")}`);
    found.set(quantity, names.indexOf(name));
    matches[names.indexOf(name)] = undefined;
  }
  for (const wantsSure of [true, false]) {
    matches.forEach((match, column) => {
      if (match?.isSure === wantsSure && !found.has(match.quantity))
        found.set(match.quantity, column);
    });
  }
  if (found.size > 0 || names.some((name) => OTHER_NAMES.test(wordsOf(name)[0]))) return found;
  // Where no name says anything, the order does.
  const measured = columns.flatMap(({ isMeasurement }, column) => (isMeasurement ? [column] : []));
  measured.slice(0, AXES.length).forEach((column, at) => found.set(`accel.${AXES[at]}`, column));
  if (measured.length > 0) found.set("temperature.celsius", measured[0]);
  return found;
}
