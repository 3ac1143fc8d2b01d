// The sensors of a Bangle.js 2. Each gives an event for each row with news for it, while it is on.

import type { Kit, Reading } from "../base/kit";

export function installWatchSensors(kit: Kit): void {
  const Bangle = kit.globals.Bangle as object;
  const E = kit.globals.E as { getTemperature(): number };
  const SEA_LEVEL_HPA = 1013.25;
  const EARTH_RADIUS = 6378137;
  const HEALTH_PERIOD_MS = 600_000;
  const DAY_MS = 86_400_000;

  /** The apps that want each sensor on. */
  const users: Record<string, string[]> = {};
  const isOn = (sensor: string) => (): boolean => users[sensor].length > 0;
  for (const sensor of ["HRM", "GPS", "Compass", "Barometer"]) {
    users[sensor] = [];
    kit.define(Bangle, {
      [`is${sensor}On`]: isOn(sensor),
      [`set${sensor}Power`](wanted: unknown, app = "?") {
        users[sensor] = users[sensor].filter((each) => each !== app).concat(wanted ? [app] : []);
        return isOn(sensor)();
      },
    });
  }

  const heartRate = ({ bpm = 0, confidence = 100 }: Reading): object => ({
    bpm,
    confidence,
    raw: [],
  });
  const rawPulse = ({ raw = 0, bpm = 0, confidence = 0 }: Reading): object => ({
    raw,
    filt: raw,
    vcPPG: raw,
    bpm,
    confidence,
  });

  function fix({
    lat = NaN,
    lon = NaN,
    alt = NaN,
    speed = NaN,
    course = NaN,
    ...rest
  }: Reading): object {
    const hasPlace = !isNaN(lat + lon);
    // A file that gives only the place gets the figures of a good fix.
    const { fix = +hasPlace, satellites = hasPlace ? 8 : 0, hdop = hasPlace ? 1 : NaN } = rest;
    return { lat, lon, alt, speed, course, time: new Date(), satellites, fix, hdop };
  }

  /** The watch takes the middle of each axis's range so far for its zero. */
  let range: Record<string, number[]> = {};
  function compass({ x = 0, y = 0, z = 0, heading }: Reading): object {
    const [dx, dy, dz] = Object.entries({ x, y, z }).map(([axis, value]) => {
      const [least, most] = range[axis] ?? [value, value];
      if (!isNaN(value)) range[axis] = [Math.min(least, value), Math.max(most, value)];
      return value - (Math.min(least, value) + Math.max(most, value)) / 2;
    });
    const turn = dx || dy ? (360 - (Math.atan2(dx, dy) * 180) / Math.PI) % 360 : NaN;
    return { x, y, z, dx, dy, dz, heading: heading ?? turn };
  }

  function air({ pressure = SEA_LEVEL_HPA, altitude }: Reading): object {
    // The international barometric formula.
    altitude ??= 44330 * (1 - (pressure / SEA_LEVEL_HPA) ** 0.1903);
    return { temperature: E.getTemperature(), pressure, altitude };
  }

  let stepShift = 0;
  const stepsTaken = (): number => kit.reading("steps").total ?? 0;
  const periodOf = (length: number): number =>
    Math.floor((Date.now() + kit.zoneMinutes * 60_000) / length);
  /** The steps that had been taken when the day and the ten minutes began. */
  const marks = { day: { period: 0, steps: 0 }, current: { period: 0, steps: 0 } };
  let lastHealth = { movement: 0, steps: 0, activity: "UNKNOWN" };
  function health(span?: string): typeof lastHealth {
    if (span === "last") return lastHealth;
    const { bpm, confidence = 100 } = kit.reading("hrm");
    const steps = stepsTaken() - marks[span === "day" ? "day" : "current"].steps;
    return {
      movement: 0,
      steps,
      activity: "UNKNOWN",
      ...(bpm > 0 && { bpm, bpmConfidence: confidence }),
    };
  }
  kit.onConfigure.push(() => {
    const steps = kit.port.stepsSoFar();
    stepShift = -steps;
    marks.day = { period: periodOf(DAY_MS), steps };
    marks.current = { period: periodOf(HEALTH_PERIOD_MS), steps };
  });
  kit.onRow.push(() => {
    const period = periodOf(HEALTH_PERIOD_MS);
    if (period === marks.current.period) return;
    const steps = kit.port.stepsSoFar();
    lastHealth = kit.isHeard(Bangle, "health")
      ? health()
      : { ...lastHealth, steps: steps - marks.current.steps };
    marks.current = { period, steps };
    kit.fire(Bangle, "health", lastHealth);
    if (periodOf(DAY_MS) === marks.day.period) return;
    marks.day = { period: periodOf(DAY_MS), steps };
    kit.fire(Bangle, "midnight");
  });

  kit.feed(Bangle, "HRM", "hrm", heartRate, isOn("HRM"));
  kit.feed(
    Bangle,
    "HRM-raw",
    "pulse",
    (reading) => rawPulse({ ...kit.reading("hrm"), ...reading }),
    isOn("HRM"),
  );
  kit.feed(Bangle, "mag", "mag", compass, isOn("Compass"));
  kit.feed(Bangle, "pressure", "air", air, isOn("Barometer"));
  kit.feed(Bangle, "GPS", "gps", fix, isOn("GPS"));
  kit.feed(Bangle, "step", "steps", ({ total }) => total + stepShift);

  kit.define(Bangle, {
    getGPSFix: () => (isOn("GPS")() ? fix(kit.reading("gps")) : undefined),
    getCompass: () => compass(kit.reading("mag")),
    resetCompass: () => void (range = {}),
    getPressure: () => Promise.resolve(air(kit.reading("air"))),
    getStepCount: () => stepsTaken() + stepShift,
    setStepCount: (count: number) => void (stepShift = count - kit.port.stepsSoFar()),
    getHealthStatus: health,
    /** The Mercator projection, in metres. */
    project({ lat, lon }: Reading) {
      const sin = Math.sin((Math.min(Math.max(lat, -85.05112878), 85.05112878) * Math.PI) / 180);
      return {
        x: (EARTH_RADIUS * lon * Math.PI) / 180,
        y: (EARTH_RADIUS * Math.log((1 + sin) / (1 - sin))) / 2,
      };
    },
  });
  kit.accept(Bangle, "setPollInterval accelWr barometerWr compassWr hrmWr touchWr");
}
