// The sensors of a Puck.js.

import type { Kit, Reading } from "../base/kit";

export function installPuck(kit: Kit): void {
  /** The accelerometer gives raw counts. */
  const COUNTS_A_G = 8192;
  const HALF_LIT = 0.5;
  const isOn = { accel: false, mag: false };
  const E = kit.globals.E as { getTemperature(): number; getBattery(): number };

  const vector = ({ x = 0, y = 0, z = 0 }: Reading): object => ({ x, y, z });
  const motion = (reading: Reading): object => ({
    acc: vector({ z: COUNTS_A_G, ...reading }),
    gyro: vector(kit.reading("gyro")),
  });
  const Puck = {
    accel: () => motion(kit.reading("accel")),
    accelOn: () => void (isOn.accel = true),
    accelOff: () => void (isOn.accel = false),
    mag: () => vector(kit.reading("mag")),
    magOn: () => void (isOn.mag = true),
    magOff: () => void (isOn.mag = false),
    light: () => kit.reading("light").level ?? HALF_LIT,
    getTemperature: () => E.getTemperature(),
    getBatteryPercentage: () => E.getBattery(),
  };
  kit.accept(Puck, "IR");
  kit.feed(Puck, "accel", "accel", motion, () => isOn.accel);
  kit.feed(Puck, "mag", "mag", vector, () => isOn.mag);
  kit.define(kit.globals, { Puck });
}
