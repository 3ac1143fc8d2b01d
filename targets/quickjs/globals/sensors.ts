// `Device`, the link, and the board's own sensors.

import type { Kit } from "./kit";

export function installSensors(kit: Kit): void {
  const { port, settings, controls, globals, toBytes } = kit;
  const read = (kind: string): number[] => JSON.parse(port.reading(kind));
  const Device = {
    get packetSize() {
      return settings.packetBytes;
    },
    read: () => read("row"),
    send(data: unknown) {
      const bytes = toBytes(data);
      if (bytes.length > settings.packetBytes) {
        throw new Error(
          `a packet of ${bytes.length} bytes is over the link's ${settings.packetBytes}`,
        );
      }
      port.send(bytes.buffer);
    },
  };
  const Bluetooth = {
    write(data: unknown) {
      const bytes = toBytes(data);
      for (let at = 0; at < bytes.length; at += settings.packetBytes)
        Device.send(bytes.subarray(at, at + settings.packetBytes));
    },
  };
  const getAccel = (): object => {
    const [x, y, z] = read("accel").map((value) => value ?? NaN);
    return { x, y, z, mag: Math.hypot(x, y, z) };
  };
  const Bangle = { getAccel };
  kit.define(globals, { Device, Bluetooth, Bangle });
  kit.define(globals.E as object, { getTemperature: () => read("temperature")[0] ?? NaN });
  controls.sense = () => {
    if (kit.isHeard(Device, "sensor")) kit.fire(Device, "sensor", Device.read());
    if (kit.isHeard(Bangle, "accel")) kit.fire(Bangle, "accel", getAccel());
  };
  controls.receive = (packet) => {
    kit.fire(Device, "packet", new Uint8Array(packet));
    kit.fire(Bluetooth, "data", kit.toText(new Uint8Array(packet)));
  };
}
